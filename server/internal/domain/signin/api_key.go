package signin

import (
	"context"
	"errors"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
)

const providerKey = "api_key"

// Key signs in with an API key. The session has the key's limits and ends with it.
func (s *Service) Key(ctx context.Context, client Client, token string) (opened *Opened, err error) {
	current, err := s.Settings.Get(ctx)
	if err != nil {
		return nil, err
	}
	if !current.KeyLogin {
		return nil, apperr.New(apperr.MethodDisabled, "Signing in with an API key is turned off. Use another way.")
	}
	var c credential.Caller
	err = s.try(ctx, guess{
		counters: []throttle.Counter{throttle.ForAddress(client.IP)}, action: audit.Login, wrong: "unknown API key",
		refusal: apperr.Field(apperr.InvalidCredentials, "key", "That is not a live API key."),
		verify: func(ctx context.Context) (_ bool, err error) {
			if c, err = s.Credentials.Check(ctx, strings.TrimSpace(token), ""); errors.Is(err, credential.ErrDead) {
				return false, nil
			}
			return c.Session == nil, err
		},
		confirm: func(ctx context.Context) (bool, error) {
			k, err := s.Store.Key(ctx, c.APIKey.ID)
			return k != nil && !k.Disabled, err
		},
	}, func(ctx context.Context) (settled bool, err error) {
		opened, err = s.open(ctx, client, c.User.ID, proof{provider: providerKey, key: c.APIKey})
		return true, err
	})
	return opened, err
}
