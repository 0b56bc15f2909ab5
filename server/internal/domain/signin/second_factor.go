package signin

import (
	"cmp"
	"context"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// pendingSignIn is a sign-in that has passed its first factor and waits for the second. A password change voids its ticket.
type pendingSignIn struct {
	UserID, Provider string
	Kind             credential.Kind
	// Browser is set if the challenge travels in a URL, and then only that browser can use it.
	Browser string
}

func errFactorRequired(ways account.Ways) *apperr.Error {
	demand := apperr.New(apperr.SecondFactorRequired, "Sign in with your passkey to finish.")
	if ways.Authenticator {
		demand.Message, demand.Methods = "Enter the code from your authenticator app, or a recovery code.", []string{"totp"}
	}
	if ways.Passkeys > 0 {
		demand.Methods = append(demand.Methods, providerPasskey)
	}
	return demand
}

func errWrongCode() error {
	return apperr.Field(apperr.InvalidCode, "code", "That code is not right, or has been used. Wait for the next one, and check that your device's clock is correct.")
}

func (s *Service) demandFactor(ctx context.Context, client Client, u *account.User, p proof, ways account.Ways) (_ *Opened, err error) {
	demand := errFactorRequired(ways)
	if ways.Authenticator {
		demand.Challenge, err = s.pendingSignIns.Issue(ctx, ticket.ForUser(u.ID), pendingSignIn{UserID: u.ID, Provider: p.provider, Kind: client.Kind, Browser: client.Browser})
	}
	return &Opened{Pending: demand}, err
}

func (s *Service) peekPending(ctx context.Context, client Client, challenge string) (*pendingSignIn, error) {
	pending, err := s.pendingSignIns.Peek(ctx, challenge)
	if err == nil && (pending == nil || pending.Browser != "" && !slices.Contains(client.Browsers, pending.Browser)) {
		err = apperr.New(apperr.InvalidChallenge, "That took too long. Sign in again.")
	}
	return pending, err
}

// SecondFactor finishes a sign-in with an authenticator's code or a recovery code. Wrong ones count as wrong passwords do.
// permit is asked first whether the caller may be given the kind of session that the first step chose.
func (s *Service) SecondFactor(ctx context.Context, client Client, challenge, code string, permit func(credential.Kind) error) (opened *Opened, err error) {
	pending, err := s.peekPending(ctx, client, challenge)
	if err != nil {
		return nil, err
	}
	client.Kind = pending.Kind
	u, err := s.Accounts.Get(ctx, pending.UserID)
	if err = cmp.Or(err, permit(pending.Kind)); err != nil {
		return nil, err
	}
	// Whoever knows the password can collect any number of device tokens, so wrong codes are also counted for the person.
	// The password's counters apply only after a password, or a stranger's wrong ones could lock out a provider's user.
	counters := []throttle.Counter{throttle.ForCodes(u.ID)}
	if pending.Provider == providerPassword {
		counters = append(counters, s.passwordCounters(client, u, "")...)
	}
	err = s.try(ctx, guess{
		user: u, counters: counters, action: audit.Login, wrong: "wrong code", refusal: errWrongCode(),
		confirm: func(ctx context.Context) (bool, error) {
			if _, err := s.peekPending(ctx, client, challenge); err != nil {
				return false, err
			}
			return s.Factors.Spend(audit.AsUser(ctx, u.ID, u.Username), u, code)
		},
	}, func(ctx context.Context) (settled bool, err error) {
		if _, err := s.pendingSignIns.Redeem(ctx, challenge); err != nil {
			return false, err
		}
		opened, err = s.open(ctx, client, u.ID, proof{provider: pending.Provider, complete: true})
		return true, err
	})
	return opened, err
}
