package signin

import (
	"context"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// SetupCode is the same on every instance, as they share the secret key.
func (s *Service) SetupCode() string { return s.Secret.Sign("setup")[:20] }

// Setup creates the first superadmin and signs them in. Of racing calls, one wins.
func (s *Service) Setup(ctx context.Context, client Client, code string, d account.Draft, chosen string) (opened *Opened, err error) {
	if err := s.checkSetupOpen(ctx); err != nil {
		return nil, err
	}
	if !s.OpenSetup && !secret.Equal(strings.ToLower(strings.TrimSpace(code)), s.SetupCode()) {
		return nil, apperr.Field(apperr.SetupCodeRequired, "code", "Open the setup link that Stagedoor printed when it started, or enter the code at its end.")
	}
	d.Role = role.Superadmin
	u, err := s.Accounts.Prepare(ctx, account.SystemActor(), d)
	if err != nil {
		return nil, err
	}
	if u.PasswordHash, err = s.Accounts.HashChosen(ctx, "password", chosen, u); err != nil {
		return nil, err
	}
	err = s.Store.Atomic(audit.AsUser(ctx, u.ID, u.Username), func(ctx context.Context) error {
		if err := s.checkSetupOpen(ctx); err != nil {
			return err
		}
		if err := s.Audit.Record(ctx, audit.Setup, "", u.Target()); err != nil {
			return err
		}
		if err := s.Accounts.Add(ctx, u); err != nil {
			return err
		}
		opened, err = s.open(ctx, client, u.ID, proof{provider: providerPassword})
		return err
	})
	return opened, err
}

func (s *Service) checkSetupOpen(ctx context.Context) error {
	done, err := s.Accounts.HasSuperadmin(ctx)
	if done {
		return apperr.New(apperr.SetupComplete, "Stagedoor is already set up. Sign in.")
	}
	return err
}
