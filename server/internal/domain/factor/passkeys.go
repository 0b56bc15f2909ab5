package factor

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"
	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// Passkey is a registered WebAuthn credential.
type Passkey struct {
	ID, UserID string
	// CredentialHash stands in for the credential's id, which can be too long to index.
	CredentialHash string
	Credential     webauthn.Credential `gorm:"serializer:json"`
	Name           string
	CreatedAt      time.Time
	LastUsedAt     *time.Time
}

const (
	maxPasskeys = 50
	// maxRegistration is several times the size of a registration with a chain of certificates. The credential is stored with them.
	maxRegistration = 32 << 10
)

func errTooManyPasskeys() error {
	return apperr.New(apperr.Conflict, "One person can have %d passkeys. Remove one first.", maxPasskeys)
}

// Passkeys lists a person's, oldest first.
func (s *Service) Passkeys(ctx context.Context, userID string) ([]Passkey, error) {
	return s.Store.Passkeys(ctx, userID)
}

// BeginPasskey starts a registration.
func (s *Service) BeginPasskey(ctx context.Context, c credential.Caller) (*Challenge, error) {
	u := &c.User.User
	if err := s.checkMayChange(ctx, c); err != nil {
		return nil, err
	}
	party, err := s.relyingParty(ctx)
	if err != nil {
		return nil, err
	}
	existing, err := s.Store.Passkeys(ctx, u.ID)
	if err != nil {
		return nil, err
	}
	if len(existing) >= maxPasskeys {
		return nil, errTooManyPasskeys()
	}
	var exclude []protocol.CredentialDescriptor
	for _, p := range existing {
		exclude = append(exclude, p.Credential.Descriptor())
	}
	creation, session, err := party.BeginRegistration(webAuthnUser{User: u}, webauthn.WithExclusions(exclude))
	if err != nil {
		return nil, err
	}
	token, err := s.registrations.Issue(ctx, ticket.ForUser(u.ID), *session)
	return &Challenge{Token: token, Options: creation.Response}, err
}

// AddPasskey finishes a registration.
func (s *Service) AddPasskey(ctx context.Context, c credential.Caller, name string, answer Answer) (*Passkey, error) {
	name, err := text.Required("name", name, 100)
	if err != nil {
		return nil, err
	}
	if len(answer.Response) > maxRegistration {
		return nil, apperr.New(apperr.TooLarge, "That passkey's registration is too large. The limit is %d KiB.", maxRegistration>>10)
	}
	party, session, err := s.redeem(ctx, s.registrations, answer.Token)
	if err != nil {
		return nil, err
	}
	var made *webauthn.Credential
	parsed, err := protocol.ParseCredentialCreationResponseBytes(answer.Response)
	if err == nil {
		made, err = party.CreateCredential(webAuthnUser{User: &c.User.User}, *session, parsed)
	}
	if err != nil {
		return nil, apperr.New(apperr.InvalidRequest, "That passkey could not be verified. It has to ask for a PIN, face or fingerprint, and be made at %s.", s.Portal.Host).Because(err)
	}
	p := &Passkey{ID: uuid.NewString(), UserID: c.User.ID, CredentialHash: secret.Hash(string(made.ID)), Credential: *made, Name: name, CreatedAt: s.Now()}
	return p, s.Store.Atomic(ctx, func(ctx context.Context) error {
		if err := s.checkMayChange(ctx, c); err != nil {
			return err
		}
		if taken, err := s.Store.PasskeyByCredential(ctx, p.CredentialHash); err != nil {
			return err
		} else if taken != nil {
			return apperr.New(apperr.Conflict, "That passkey is already registered.")
		}
		// Counted again, as many registrations can be begun before one is finished.
		if existing, err := s.Store.Passkeys(ctx, p.UserID); err != nil || len(existing) >= maxPasskeys {
			return cmp.Or(err, errTooManyPasskeys())
		}
		if err := s.Store.SavePasskey(ctx, p); err != nil {
			return err
		}
		return s.added(ctx, c, "passkey "+name)
	})
}

// RenamePasskey renames one of a person's passkeys.
func (s *Service) RenamePasskey(ctx context.Context, u *account.User, id, name string) error {
	return s.withPasskey(ctx, u, id, func(ctx context.Context, p *Passkey) (err error) {
		was := p.Name
		if p.Name, err = text.Required("name", name, 100); err != nil {
			return err
		}
		if err := s.Store.SavePasskey(ctx, p); err != nil {
			return err
		}
		return s.Audit.Record(ctx, audit.MethodUpdate, "passkey "+was+" → "+p.Name, u.Target())
	})
}

// RemovePasskey removes one of a person's passkeys.
func (s *Service) RemovePasskey(ctx context.Context, c credential.Caller, id string) error {
	u := &c.User.User
	return s.withPasskey(ctx, u, id, func(ctx context.Context, p *Passkey) error {
		if err := s.checkMayChange(ctx, c); err != nil {
			return err
		}
		if err := s.Store.DeletePasskey(ctx, id); err != nil {
			return err
		}
		return s.removed(ctx, u, "passkey "+p.Name)
	})
}

func (s *Service) withPasskey(ctx context.Context, u *account.User, id string, fn func(context.Context, *Passkey) error) error {
	return s.Store.Atomic(ctx, func(ctx context.Context) error {
		own, err := s.Store.Passkeys(ctx, u.ID)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(own, func(p Passkey) bool { return p.ID == id })
		if i < 0 {
			return apperr.New(apperr.NotFound, "The account has no such passkey.")
		}
		return fn(ctx, &own[i])
	})
}
