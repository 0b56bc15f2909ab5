package oauth

import (
	"fmt"
	"net/url"
	"strings"
	"time"
)

// Code is one of OAuth's and OpenID Connect's own error codes.
type Code string

// The codes that Stagedoor answers with.
const (
	InvalidRequest           Code = "invalid_request"
	InvalidClient            Code = "invalid_client"
	InvalidGrant             Code = "invalid_grant"
	InvalidScope             Code = "invalid_scope"
	InvalidTarget            Code = "invalid_target"
	InvalidToken             Code = "invalid_token"
	UnsupportedGrantType     Code = "unsupported_grant_type"
	UnsupportedResponseType  Code = "unsupported_response_type"
	AccessDenied             Code = "access_denied"
	LoginRequired            Code = "login_required"
	InteractionRequired      Code = "interaction_required"
	RequestNotSupported      Code = "request_not_supported"
	RequestURINotSupported   Code = "request_uri_not_supported"
	RegistrationNotSupported Code = "registration_not_supported"
	UnauthorizedClient       Code = "unauthorized_client"
	ConsentRequired          Code = "consent_required"
	InvalidRedirectURI       Code = "invalid_redirect_uri"
	InvalidClientMetadata    Code = "invalid_client_metadata"
	AuthorizationPending     Code = "authorization_pending"
	SlowDown                 Code = "slow_down"
	ExpiredToken             Code = "expired_token"
	ServerError              Code = "server_error"
	TemporarilyUnavailable   Code = "temporarily_unavailable"
)

// Error is a refusal for a client.
type Error struct {
	Code        Code
	Description string
	// RetryAfter is set if the client has also run into a limit.
	RetryAfter time.Duration
}

// NewError keeps the description to the characters that RFC 6749 allows in one.
func NewError(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Description: strings.Map(func(c rune) rune {
		switch {
		case c == '"':
			return '\''
		case c < ' ' || c > '~' || c == '\\':
			return '?'
		}
		return c
	}, fmt.Sprintf(format, args...))}
}

func (e *Error) Error() string { return string(e.Code) + ": " + e.Description }

func (e *Error) values() url.Values {
	return url.Values{"error": {string(e.Code)}, "error_description": {e.Description}}
}
