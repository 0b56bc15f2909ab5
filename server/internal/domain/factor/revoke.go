package factor

import (
	"context"
	"errors"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// RevokeAuthenticator removes someone else's authenticator app and recovery codes.
func (s *Service) RevokeAuthenticator(ctx context.Context, by account.Actor, u *account.User) error {
	return s.Store.Atomic(ctx, func(ctx context.Context) error {
		switch a, err := s.Store.Authenticator(ctx, u.ID); {
		case err != nil:
			return err
		case a == nil || !a.Confirmed:
			return apperr.New(apperr.NotFound, "%s has no authenticator app.", u.Username)
		}
		return errors.Join(s.Store.DeleteAuthenticator(ctx, u.ID), s.revoked(ctx, by, u, "authenticator app"))
	})
}

// RevokePasskey removes one of someone else's passkeys.
func (s *Service) RevokePasskey(ctx context.Context, by account.Actor, u *account.User, id string) error {
	return s.withPasskey(ctx, u, id, func(ctx context.Context, p *Passkey) error {
		return errors.Join(s.Store.DeletePasskey(ctx, id), s.revoked(ctx, by, u, "passkey "+p.Name))
	})
}

// revoked allows taking someone's last factor, as it may have been stolen. If they need one, their next sign-in asks for it.
func (s *Service) revoked(ctx context.Context, by account.Actor, u *account.User, what string) error {
	if err := by.CheckNotSelf(u); err != nil {
		return err
	}
	return errors.Join(s.Store.ForgetFactorsShown(ctx, u.ID), s.Audit.Record(ctx, audit.MethodRemove, what, u.Target()))
}
