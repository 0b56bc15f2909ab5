package signin

import (
	"cmp"
	"context"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

// halfway is a sign-in that has had its first proof. A password change voids its ticket.
type halfway struct {
	UserID, Provider string
	Kind             credential.Kind
	// Browser is set if the challenge travels in a URL, and then only that browser can use it.
	Browser string
}

func (s *Service) demandFactor(ctx context.Context, client Client, u *account.User, p proof, ways account.Ways) (_ *Opened, err error) {
	demand := apperr.New(apperr.SecondFactorRequired, "Sign in with your passkey to finish.")
	if ways.Authenticator {
		demand.Message, demand.Methods = "Enter the code from your authenticator app, or a recovery code.", []string{"totp"}
		demand.Challenge, err = s.halfways.Issue(ctx, u.ID, halfway{UserID: u.ID, Provider: p.provider, Kind: client.Kind, Browser: client.Browser})
	}
	if ways.Passkeys > 0 {
		demand.Methods = append(demand.Methods, providerPasskey)
	}
	return &Opened{Pending: demand}, err
}

func (s *Service) peekHalfway(ctx context.Context, client Client, challenge string) (*halfway, error) {
	h, err := s.halfways.Peek(ctx, challenge)
	if err == nil && (h == nil || h.Browser != "" && !slices.Contains(client.Browsers, h.Browser)) {
		err = apperr.New(apperr.InvalidChallenge, "That took too long. Sign in again.")
	}
	return h, err
}

// SecondFactor finishes a sign-in with an authenticator's code or a recovery code. Wrong ones count as wrong passwords do.
// permit is asked first whether the caller may be given the kind of session that the first step chose.
func (s *Service) SecondFactor(ctx context.Context, client Client, challenge, code string, permit func(credential.Kind) error) (opened *Opened, err error) {
	h, err := s.peekHalfway(ctx, client, challenge)
	if err != nil {
		return nil, err
	}
	client.Kind = h.Kind
	u, err := s.Accounts.Get(ctx, h.UserID)
	if err = cmp.Or(err, permit(h.Kind)); err != nil {
		return nil, err
	}
	// Whoever knows the password can collect any number of browser marks, so codes also have one count for the person.
	// A stranger cannot reach that one, nor lock a provider's user out with wrong passwords.
	counters := []Throttle{{Key: "code:" + u.ID, UserID: &u.ID}}
	if h.Provider == providerPassword {
		counters = append(counters, s.counters(client, u, "")...)
	}
	err = s.try(ctx, guess{
		user: u, counters: counters, action: audit.Login, wrong: "wrong code",
		refusal: apperr.Field(apperr.InvalidCode, "code", "That code is not right, or has been used. Wait for the next one."),
		confirm: func(ctx context.Context) (bool, error) {
			if _, err := s.peekHalfway(ctx, client, challenge); err != nil {
				return false, err
			}
			return s.Factors.Spend(audit.AsUser(ctx, u.ID, u.Username), u, code)
		},
	}, func(ctx context.Context) (settled bool, err error) {
		if _, err := s.halfways.Redeem(ctx, challenge); err != nil {
			return false, err
		}
		opened, err = s.open(ctx, client, u.ID, proof{provider: h.Provider, complete: true})
		return true, err
	})
	return opened, err
}
