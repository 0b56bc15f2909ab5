// Package reply writes refusals, as JSON or as a small page.
package reply

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Status is the one table from error codes to HTTP statuses.
func Status(code apperr.Code) int {
	switch code {
	case apperr.InvalidRequest, apperr.WeakPassword:
		return http.StatusBadRequest
	case apperr.InvalidToken, apperr.InvalidCredentials, apperr.InvalidPassword, apperr.InvalidCode, apperr.InvalidPasskey,
		apperr.InvalidChallenge, apperr.SecondFactorRequired, apperr.NotLinked, apperr.AccountExists, apperr.ProviderCancelled:
		return http.StatusUnauthorized
	case apperr.Forbidden, apperr.CSRF, apperr.SetupCodeRequired, apperr.ReauthenticationRequired, apperr.PasswordChangeRequired,
		apperr.FactorEnrolmentRequired, apperr.StepUpRequired, apperr.RecheckRequired, apperr.MethodDisabled, apperr.UnknownApp:
		return http.StatusForbidden
	case apperr.NotFound:
		return http.StatusNotFound
	case apperr.MethodNotAllowed:
		return http.StatusMethodNotAllowed
	case apperr.Conflict, apperr.SetupComplete, apperr.LastSuperadmin:
		return http.StatusConflict
	case apperr.TooLarge:
		return http.StatusRequestEntityTooLarge
	case apperr.UnsupportedMediaType:
		return http.StatusUnsupportedMediaType
	case apperr.TooManyAttempts:
		return http.StatusTooManyRequests
	case apperr.BadGateway:
		return http.StatusBadGateway
	case apperr.Unavailable:
		return http.StatusServiceUnavailable
	case apperr.Loop:
		return http.StatusLoopDetected
	default:
		return http.StatusInternalServerError
	}
}

// Public returns what a caller may be told of an error.
func Public(err error) *apperr.Error {
	if f, ok := errors.AsType[*apperr.Error](err); ok {
		return f
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return apperr.New(apperr.Unavailable, "The request was cut short. Try again.")
	}
	return apperr.New(apperr.Internal, "Something went wrong in Stagedoor. Its log has the cause.").Because(err)
}

// Body returns an error's JSON form.
func Body(f *apperr.Error) api.Error {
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

// BearerChallenge is the WWW-Authenticate of a 401.
const BearerChallenge = `Bearer realm="Stagedoor"` //nolint:gosec // A challenge, not a credential.

// Error writes a refusal as JSON.
func Error(w http.ResponseWriter, f *apperr.Error) { WithLogin(w, f, "") }

// WithLogin is Error with the place where a person can sign in.
func WithLogin(w http.ResponseWriter, f *apperr.Error, loginURL string) {
	body := Body(f)
	if loginURL != "" {
		body.LoginURL = &loginURL
	}
	if f.Code == apperr.InvalidToken && !strings.HasPrefix(w.Header().Get("WWW-Authenticate"), "Bearer ") {
		// First, where programs have always found it.
		w.Header()["Www-Authenticate"] = append([]string{BearerChallenge}, w.Header()["Www-Authenticate"]...)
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

// DescribeBody sets the headers that every body of ours has.
func DescribeBody(h http.Header, contentType string) {
	h.Set("Content-Type", contentType)
	h.Set("Cache-Control", "no-store")
	h.Set("X-Content-Type-Options", "nosniff")
}

func begin(w http.ResponseWriter, f *apperr.Error, contentType string) {
	h := w.Header()
	DescribeBody(h, contentType)
	SetRetryAfter(h, f.RetryAfter)
	w.WriteHeader(Status(f.Code))
}

// SetRetryAfter rounds up, and sets nothing for no wait.
func SetRetryAfter(h http.Header, wait time.Duration) {
	if wait > 0 {
		h.Set("Retry-After", strconv.Itoa(int((wait+time.Second-1)/time.Second)))
	}
}
