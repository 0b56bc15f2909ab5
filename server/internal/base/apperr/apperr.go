// Package apperr defines the errors that callers may see: a stable code, a
// sentence for a person, and a private cause that only the log receives.
package apperr

import (
	"errors"
	"fmt"
	"time"
)

// Code is the machine-readable name of a failure. Codes are public API.
type Code string

// The codes that Stagedoor answers with.
const (
	InvalidRequest           Code = "invalid_request"
	WeakPassword             Code = "weak_password"
	InvalidToken             Code = "invalid_token"
	InvalidCredentials       Code = "invalid_credentials" //nolint:gosec // A name, not a credential.
	InvalidPassword          Code = "invalid_password"
	InvalidCode              Code = "invalid_code"
	InvalidPasskey           Code = "invalid_passkey"
	InvalidChallenge         Code = "invalid_challenge"
	SecondFactorRequired     Code = "second_factor_required"
	FactorEnrolmentRequired  Code = "factor_enrolment_required"
	StepUpRequired           Code = "step_up_required"
	RecheckRequired          Code = "recheck_required"
	MethodDisabled           Code = "method_disabled"
	NotLinked                Code = "not_linked"
	AccountExists            Code = "account_exists"
	ProviderCancelled        Code = "provider_cancelled"
	Forbidden                Code = "forbidden"
	CSRF                     Code = "csrf"
	SetupCodeRequired        Code = "setup_code_required"
	ReauthenticationRequired Code = "reauthentication_required"
	PasswordChangeRequired   Code = "password_change_required"
	NotFound                 Code = "not_found"
	MethodNotAllowed         Code = "method_not_allowed"
	Conflict                 Code = "conflict"
	SetupComplete            Code = "setup_complete"
	LastSuperadmin           Code = "last_superadmin"
	TooLarge                 Code = "too_large"
	UnsupportedMediaType     Code = "unsupported_media_type"
	TooManyAttempts          Code = "too_many_attempts"
	Internal                 Code = "internal"
	BadGateway               Code = "bad_gateway"
	UnknownApp               Code = "unknown_app"
	Loop                     Code = "loop_detected"
	Unavailable              Code = "unavailable"
)

// Error is a failure whose Code, Message and Fields are safe to show.
type Error struct {
	Code    Code
	Message string
	// Fields maps the name of an input to what is wrong with it.
	Fields map[string]string
	// RetryAfter is how long the caller should wait, if that is known.
	RetryAfter time.Duration
	// Challenge and Methods say how to finish a sign-in that needs a second factor.
	Challenge string
	Methods   []string
	// Cause is for the log and never reaches a caller.
	Cause error
}

// New returns an Error with a formatted message.
func New(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Field returns an Error about one input; the message is also that field's problem.
func Field(code Code, field, format string, args ...any) *Error {
	e := New(code, format, args...)
	e.Fields = map[string]string{field: e.Message}
	return e
}

// Invalid returns an invalid_request Error about one input.
func Invalid(field, format string, args ...any) *Error {
	return Field(InvalidRequest, field, format, args...)
}

// Because attaches the private cause.
func (e *Error) Because(cause error) *Error {
	e.Cause = cause
	return e
}

func (e *Error) Error() string {
	if e.Cause != nil {
		return e.Message + " (" + e.Cause.Error() + ")"
	}
	return e.Message
}

func (e *Error) Unwrap() error { return e.Cause }

// Is reports whether err is an Error with the given code.
func Is(err error, code Code) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && e.Code == code
}
