package federation

import (
	"cmp"
	"context"
	"slices"
	"time"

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
	// First is true for the person's oldest link to that provider. Identities fills it in.
	First bool `gorm:"->"`
}

// RequiredOf reports whether its owner has to sign in by it, and so may not unlink it.
// Only their first link there counts, or a shared mailbox could stand in for the account that left.
func (i Identity) RequiredOf(u *account.User) bool {
	return u.Rechecked() && u.Origin.Name == i.ProviderName && i.First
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
		const required = "Your account came from %s, and you have to sign in through it from time to time. Only a superadmin can release it."
		if err := s.unlink(ctx, u, id, required); err != nil {
			return err
		}
		return s.Accounts.CheckCanSignIn(ctx, u.ID)
	})
}

// Revoke is Unlink for an administrator, who may take away someone's last way in.
func (s *Service) Revoke(ctx context.Context, by account.Actor, u *account.User, id string) error {
	if err := by.CheckNotSelf(u); err != nil {
		return err
	}
	return s.unlink(ctx, u, id, "Their account came from %s, and they have to sign in through it from time to time. Release the account first, or reset all their access.")
}

// unlink refuses a link that the person needs with the message required, which takes the provider's label.
func (s *Service) unlink(ctx context.Context, u *account.User, id, required string) error {
	return s.Store.Atomic(ctx, func(ctx context.Context) error {
		own, err := s.Store.Identities(ctx, u.ID)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(own, func(identity Identity) bool { return identity.ID == id })
		if i < 0 {
			return apperr.New(apperr.NotFound, "The account has no such link.")
		}
		if current, err := s.Accounts.Get(ctx, u.ID); err != nil || own[i].RequiredOf(current) {
			return cmp.Or(err, error(apperr.New(apperr.Conflict, required, own[i].ProviderLabel)))
		}
		// With the link gone, nothing would take its groups away.
		_, err = s.Accounts.SetOutsideGroups(ctx, u.ID, account.ProviderSource(own[i].ProviderName), nil)
		if err = cmp.Or(err, s.Store.DeleteIdentity(ctx, id)); err != nil {
			return err
		}
		return s.Audit.Record(ctx, audit.MethodRemove, own[i].ProviderName+" account "+own[i].Account, u.Target())
	})
}
