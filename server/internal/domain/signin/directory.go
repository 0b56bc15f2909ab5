package signin

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/ldap"
)

// directoryGuess prepares the check of a password by a bind, under the same limits as any other.
func (s *Service) directoryGuess(client Client, u *account.User, typed string) guess {
	var verdict ldap.Verdict
	return guess{
		user: u, counters: s.passwordCounters(client, u, ""), why: func() string { return string(verdict) },
		verify: func(ctx context.Context) (_ bool, err error) {
			// The work of a local password, or a quick refusal would show that the name is in the directory.
			if _, _, err := s.Hasher.Verify(ctx, typed, ""); err != nil {
				return false, err
			}
			if verdict, err = s.Directory.Verify(ctx, u, typed); verdict == ldap.Expired {
				if err := s.Audit.CountFailure(ctx, audit.Login, string(verdict), u.Target()); err != nil {
					return false, err
				}
				return false, apperr.New(apperr.InvalidCredentials, "Your directory password has expired, or has to be changed before its first use. Change it there, as at a company computer, and try again.")
			}
			return verdict == ldap.Right, err
		},
		confirm: func(ctx context.Context) (bool, error) {
			current, err := s.Store.User(ctx, u.ID)
			return current != nil && current.InDirectory(), err
		},
	}
}
