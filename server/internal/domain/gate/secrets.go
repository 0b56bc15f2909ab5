package gate

import (
	"context"
	"encoding/base64"
	"slices"
	"strings"
	"unicode"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
)

// UpstreamPassword names the password of the app's own login among its secrets. No header has such a name.
const UpstreamPassword = "the upstream password"

// SetHeaders replaces the headers. A secret that comes with no value keeps the one that is stored under its name.
func (a *App) SetHeaders(sent []Header) {
	for i := range sent {
		h := &sent[i]
		j := slices.IndexFunc(a.Headers, func(was Header) bool { return strings.EqualFold(was.Name, strings.TrimSpace(h.Name)) })
		if h.Sealed = ""; h.Secret && j >= 0 {
			h.Sealed = a.Headers[j].Sealed
		}
	}
	a.Headers = sent
}

// SetUpstreamAuth sets the app's own login, and removes it if both are empty. With no password, the same username keeps the stored one.
func (a *App) SetUpstreamAuth(username, password string) {
	if username != a.UpstreamUsername {
		a.SealedUpstreamPassword = ""
	}
	a.UpstreamUsername, a.newPassword = username, password
}

func (a *App) checkUpstreamAuth() error {
	switch login := a.UpstreamUsername + a.newPassword; {
	case a.UpstreamUsername == "" && a.newPassword != "":
		return apperr.Invalid("upstream_auth", "Give the username too.")
	case strings.Contains(a.UpstreamUsername, ":"):
		return apperr.Invalid("upstream_auth", "A Basic username cannot have a colon. Give the password in its own field.")
	case strings.ContainsFunc(login, unicode.IsControl) || len(login) > 2048:
		return apperr.Invalid("upstream_auth", "The username and password must each be one line, of up to 2,048 bytes together.")
	}
	return nil
}

// HasSecrets reports whether the upstream expects any.
func (a *App) HasSecrets() bool {
	return a.UpstreamUsername != "" || slices.ContainsFunc(a.Headers, func(h Header) bool { return h.Secret })
}

// LostSecrets names the secrets that have to be entered again, as --upstream or the secret key has changed.
func (a *App) LostSecrets() []string { return a.lostSecrets }

// recipient is what decides which server receives the secrets. They are sealed to it, so that no change to it can redirect them.
func (a *App) recipient() string {
	return strings.Join([]string{"app secret", a.ID, a.Upstream, a.UpstreamFingerprint, a.UpstreamCA}, "\x00")
}

func (a *App) sealPlace(name string) string { return a.recipient() + "\x00" + strings.ToLower(name) }

// sealSecrets encrypts those that were just entered, and refuses to keep the others for another recipient.
func (a *App) sealSecrets(key *secret.Key, was *App) error {
	seal := func(field, name string, entered, sealed *string, known bool) error {
		switch {
		case *entered != "":
			*sealed, *entered = key.Seal(a.sealPlace(name), *entered), ""
		case !known:
			return apperr.Invalid(field, "Enter a value for %s.", name)
		case a.recipient() != was.recipient():
			return apperr.Invalid(field, "The upstream or the trust in it is changing, so enter %s again, or remove it.", name)
		}
		return nil
	}
	a.Headers = slices.Clone(a.Headers)
	for i := range a.Headers {
		h := &a.Headers[i]
		known := slices.ContainsFunc(was.Headers, func(old Header) bool { return old.Secret && strings.EqualFold(old.Name, h.Name) })
		if !h.Secret {
			continue
		}
		if err := seal("headers", h.Name, &h.Value, &h.Sealed, known); err != nil {
			return err
		}
	}
	if a.UpstreamUsername != "" {
		if err := seal("upstream_auth", UpstreamPassword, &a.newPassword, &a.SealedUpstreamPassword, a.UpstreamUsername == was.UpstreamUsername); err != nil {
			return err
		}
	}
	a.openSecrets(key)
	return nil
}

// openSecrets prepares the headers for sending. With no key, the secrets are left out, and count as lost only if they were cleared.
func (a *App) openSecrets(key *secret.Key) {
	a.outgoing, a.lostSecrets = nil, nil
	open := func(name, sealed string) (value string) {
		if key != nil {
			value, _ = key.Open(a.sealPlace(name), sealed)
		}
		if sealed == "" || key != nil && value == "" {
			a.lostSecrets = append(a.lostSecrets, name)
		}
		return value
	}
	for _, h := range a.Headers {
		if h.Secret {
			h.Value = open(h.Name, h.Sealed)
		}
		a.outgoing = append(a.outgoing, newOutgoingHeader(h.Name, h.Value, h.Secret))
	}
	if a.UpstreamUsername == "" {
		return
	}
	if password := open(UpstreamPassword, a.SealedUpstreamPassword); password != "" {
		login := base64.StdEncoding.EncodeToString([]byte(a.UpstreamUsername + ":" + password))
		a.outgoing = append(a.outgoing, newOutgoingHeader("Authorization", "Basic "+login, true))
	}
}

// ClearSecrets forgets what a lost key encrypted. Call it inside a transaction.
func (s *Service) ClearSecrets(ctx context.Context) error {
	stored, err := s.store.Apps(ctx)
	for i := 0; i < len(stored) && err == nil; i++ {
		if app := &stored[i]; app.HasSecrets() {
			for j := range app.Headers {
				app.Headers[j].Sealed = ""
			}
			app.SealedUpstreamPassword = ""
			err = s.store.SaveApp(ctx, app.row())
		}
	}
	return err
}
