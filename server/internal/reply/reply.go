// Package reply writes refusals, as JSON or as a small page.
package reply

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/fault"
)

// Status is the one table from error codes to HTTP statuses.
func Status(code fault.Code) int {
	switch code {
	case fault.InvalidRequest, fault.WeakPassword:
		return http.StatusBadRequest
	case fault.InvalidToken, fault.InvalidCredentials, fault.InvalidPassword, fault.InvalidCode, fault.InvalidPasskey,
		fault.InvalidChallenge, fault.SecondFactorRequired, fault.NotLinked, fault.AccountExists, fault.ProviderCancelled:
		return http.StatusUnauthorized
	case fault.Forbidden, fault.CSRF, fault.SetupCodeRequired, fault.ReauthenticationRequired, fault.PasswordChangeRequired,
		fault.FactorEnrolmentRequired, fault.MethodDisabled, fault.UnknownApp:
		return http.StatusForbidden
	case fault.NotFound:
		return http.StatusNotFound
	case fault.MethodNotAllowed:
		return http.StatusMethodNotAllowed
	case fault.Conflict, fault.SetupComplete, fault.LastSuperadmin:
		return http.StatusConflict
	case fault.TooLarge:
		return http.StatusRequestEntityTooLarge
	case fault.UnsupportedMediaType:
		return http.StatusUnsupportedMediaType
	case fault.TooManyAttempts:
		return http.StatusTooManyRequests
	case fault.BadGateway:
		return http.StatusBadGateway
	case fault.Unavailable:
		return http.StatusServiceUnavailable
	case fault.Loop:
		return http.StatusLoopDetected
	default:
		return http.StatusInternalServerError
	}
}

// Public returns what a caller may be told of an error.
func Public(err error) *fault.Error {
	if f, ok := errors.AsType[*fault.Error](err); ok {
		return f
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return fault.New(fault.Unavailable, "The request was cut short. Try again.")
	}
	return fault.New(fault.Internal, "Something went wrong in Stagedoor. Its log has the cause.").Because(err)
}

// Body returns an error's JSON form.
func Body(f *fault.Error) api.Error {
	body := api.Error{Error: string(f.Code), Message: f.Message}
	if len(f.Fields) > 0 {
		body.Fields = &f.Fields
	}
	if f.Challenge != "" {
		body.Challenge = &f.Challenge
	}
	if len(f.Methods) > 0 {
		body.Methods = &f.Methods
	}
	return body
}

// Error writes a refusal as JSON.
func Error(w http.ResponseWriter, f *fault.Error) { WithLogin(w, f, "") }

// WithLogin is Error with the place where a person can sign in.
func WithLogin(w http.ResponseWriter, f *fault.Error, loginURL string) {
	body := Body(f)
	if loginURL != "" {
		body.LoginURL = &loginURL
	}
	if f.Code == fault.InvalidToken {
		w.Header().Set("WWW-Authenticate", `Bearer realm="Stagedoor"`)
	}
	begin(w, f, "application/json")
	_ = json.NewEncoder(w).Encode(body)
}

// Redirect sends 303 with the location exactly as given; http.Redirect would clean its path.
func Redirect(w http.ResponseWriter, location string) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Location", location)
	w.WriteHeader(http.StatusSeeOther)
}

func begin(w http.ResponseWriter, f *fault.Error, contentType string) {
	h := w.Header()
	h.Set("Content-Type", contentType)
	h.Set("Cache-Control", "no-store")
	h.Set("X-Content-Type-Options", "nosniff")
	if f.RetryAfter > 0 {
		h.Set("Retry-After", strconv.Itoa(int((f.RetryAfter+time.Second-1)/time.Second)))
	}
	w.WriteHeader(Status(f.Code))
}
