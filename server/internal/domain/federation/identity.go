package federation

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
)

// Identity links a user to a provider's stable subject. An email never identifies anyone.
type Identity struct {
	ID, ProviderID, Subject, UserID string
	// Account is what the provider called the person, for display.
	Account   string
	CreatedAt time.Time
	// The provider's, filled in by Identities.
	ProviderName, ProviderLabel string `gorm:"->"`
	Enabled                     bool   `gorm:"->"`
}

const maxIdentities = 50

// Identities lists a person's links.
func (s *Service) Identities(ctx context.Context, userID string) ([]Identity, error) {
	return s.Store.Identities(ctx, userID)
}

// Owner returns the id of the user who has linked a profile, or "".
func (s *Service) Owner(ctx context.Context, p *Provider, profile idp.Profile) (string, error) {
	identity, err := s.Store.Identity(ctx, p.ID, profile.Subject)
	if identity == nil {
		return "", err
	}
	return identity.UserID, err
}

// Link ties a profile to a user. Call it inside a transaction.
func (s *Service) Link(ctx context.Context, u *account.User, p *Provider, profile idp.Profile) error {
	switch owner, err := s.Owner(ctx, p, profile); {
	case err != nil || owner == u.ID:
		return err
	case owner != "":
		return apperr.New(apperr.Conflict, "That %s account is linked to someone else here.", p.Label)
	}
	if own, err := s.Store.Identities(ctx, u.ID); err != nil || len(own) >= maxIdentities {
		return cmp.Or(err, error(apperr.New(apperr.Conflict, "One person can link %d accounts. Unlink one first.", maxIdentities)))
	}
	identity := &Identity{
		ID: uuid.NewString(), ProviderID: p.ID, Subject: profile.Subject, UserID: u.ID, CreatedAt: s.Now(),
		Account: text.Force(cmp.Or(profile.Email, profile.Login, profile.Name, profile.Subject), 254),
	}
	if err := s.Store.AddIdentity(ctx, identity); err != nil {
		return err
	}
	return s.Audit.Record(ctx, audit.MethodAdd, p.Name+" account "+identity.Account, u.Target())
}

// Unlink removes one of a person's links.
func (s *Service) Unlink(ctx context.Context, u *account.User, id string) error {
	return s.Store.Atomic(ctx, func(ctx context.Context) error {
		own, err := s.Store.Identities(ctx, u.ID)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(own, func(identity Identity) bool { return identity.ID == id })
		if i < 0 {
			return apperr.New(apperr.NotFound, "You have no such link.")
		}
		if err := s.Store.DeleteIdentity(ctx, id); err != nil {
			return err
		}
		if err := s.Accounts.CheckCanSignIn(ctx, u.ID); err != nil {
			return err
		}
		return s.Audit.Record(ctx, audit.MethodRemove, own[i].ProviderName+" account "+own[i].Account, u.Target())
	})
}

// Admit gives a stranger an account if the provider's settings allow it. Call it inside a transaction.
func (s *Service) Admit(ctx context.Context, p *Provider, profile idp.Profile) (userID string, err error) {
	email := profile.Email
	i := slices.IndexFunc(profile.VerifiedEmails, func(address string) bool {
		return slices.Contains(p.AllowedDomains, lowerASCII(address[strings.LastIndex(address, "@")+1:]))
	})
	if i >= 0 {
		email = profile.VerifiedEmails[i]
	} else if len(profile.Orgs) == 0 {
		return "", apperr.New(apperr.NotLinked, "Nobody here has linked that %s account. Sign in another way and link it under Account, or ask your administrator.", p.Label)
	}
	// Anyone can pick their login at a provider, so add the provider's name: a bare "admin" might be trusted by an app.
	draft := account.Draft{
		Username: cmp.Or(email, cmp.Or(profile.Login, profile.Subject)+"@"+p.Name), Email: email,
		DisplayName: text.Force(profile.Name, 100), Role: p.Role, Groups: p.Groups,
	}
	ctx = audit.WithActor(ctx, audit.Actor{Name: "(" + p.Name + ")", IP: audit.ActorOf(ctx).IP})
	u, err := s.Accounts.Prepare(ctx, account.SystemActor(), draft)
	if err == nil {
		err = s.Accounts.Add(ctx, u)
	}
	if apperr.Is(err, apperr.Conflict) {
		return "", apperr.New(apperr.AccountExists, "An account with that email exists. Sign in to it another way, then link %s under Account.", p.Label)
	} else if err != nil {
		return "", err
	}
	return u.ID, s.Link(ctx, u, p, profile)
}

// lowerASCII leaves other letters alone: the Kelvin sign must not pass for a k.
func lowerASCII(text string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return r
		}
		return unicode.ToLower(r)
	}, text)
}
