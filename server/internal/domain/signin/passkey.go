package signin

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/factor"
)

const providerPasskey = "passkey"

// BeginPasskey starts a sign-in or a reauthentication by passkey.
func (s *Service) BeginPasskey(ctx context.Context, client Client) (*factor.Challenge, error) {
	if err := s.limitStarts(ctx, client); err != nil {
		return nil, err
	}
	return s.Factors.BeginAssertion(ctx, client.stranger())
}

// Passkey signs in with both factors at once. A passkey cannot be guessed, so no lock applies.
func (s *Service) Passkey(ctx context.Context, client Client, answer factor.Answer) (opened *Opened, err error) {
	var owner string
	err = s.Factors.Assert(ctx, answer, func(ctx context.Context, userID string) (err error) {
		owner = userID
		opened, err = s.open(ctx, client, userID, proof{provider: providerPasskey, complete: true})
		return err
	})
	// Record only refusals that spent a challenge: those are rate-limited, so they cannot keep the writer busy.
	if apperr.Is(err, apperr.InvalidPasskey) || apperr.Is(err, apperr.InvalidCredentials) || apperr.Is(err, apperr.RecheckRequired) {
		err = s.noteRefusal(ctx, owner, providerPasskey, err)
	}
	return opened, err
}
