package signin

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// emailLink is what a link in a message stands for. It lapses if the address changes.
type emailLink struct{ UserID, Email string }

func errDeadLink() error {
	return apperr.New(apperr.InvalidChallenge, "This link has been used or has expired. Ask for a new one.")
}

// mailLink puts the token in the link's fragment, which reaches no log. Only a POST spends it, so a mail scanner cannot.
func (s *Service) mailLink(ctx context.Context, issuer *ticket.Issuer[emailLink], u *account.User, path, subject, text string) error {
	if _, err := s.Mail.Ready(ctx); err != nil {
		return err
	}
	token, err := issuer.Issue(ctx, ticket.ForUser(u.ID), emailLink{UserID: u.ID, Email: u.Email})
	if err != nil {
		return err
	}
	return s.Mail.Send(ctx, u.Email, subject, fmt.Sprintf(text, u.Username, s.Link(path)+"#token="+token))
}

// RequestReset mails a reset link if the name is someone's with a password and a confirmed address.
// The name is looked up in the background, so that neither the reply nor its timing shows whether it exists.
func (s *Service) RequestReset(ctx context.Context, client Client, name, next string) error {
	if err := ticket.CheckLink("next", next); err != nil {
		return err
	}
	if _, err := s.Mail.Ready(ctx); err != nil {
		return err
	}
	if err := s.limiter.RateLimit(ctx, "reset:"+throttle.ForAddress(client.IP).Key, 10, 15*time.Minute); err != nil {
		return err
	}
	s.Mail.Later(ctx, func(ctx context.Context) error {
		u, err := s.Accounts.Find(ctx, name)
		// Someone with no password signs in through a provider, and must not get back in by mail once it drops them.
		if err != nil || u == nil || !s.Credentials.Admits(u) || !u.EmailConfirmed || u.PasswordHash == "" {
			return err
		}
		if err := s.limiter.RateLimit(ctx, "reset:"+u.ID, 3, time.Hour); err != nil {
			return err
		}
		if err := s.Audit.Record(ctx, audit.ResetLink, "", u.Target()); err != nil {
			return err
		}
		path := "/reset"
		if next != "" {
			path += "?next=" + url.QueryEscape(next)
		}
		return s.mailLink(ctx, s.resets, u, path, "Reset your password for {name}",
			"Someone asked to reset the password of %s at {name}. To choose a new one, open this link within 30 minutes:\n\n%s\n\n"+
				"If that was not you, ignore this message. Your password stays as it is.\n")
	})
	return nil
}

// ResetLinkOwner returns whose password a live link sets.
func (s *Service) ResetLinkOwner(ctx context.Context, token string) (*account.User, error) {
	for _, issuer := range []*ticket.Issuer[emailLink]{s.resets, s.invitations} {
		link, err := issuer.Peek(ctx, token)
		if err != nil {
			return nil, err
		}
		if link == nil {
			continue
		}
		if u, err := s.Store.User(ctx, link.UserID); err != nil || u != nil && s.Credentials.Admits(u) && u.Email == link.Email {
			return u, err
		}
	}
	return nil, errDeadLink()
}

// ConfirmReset sets a password by a mailed link, and goes on as a sign-in with that password would.
func (s *Service) ConfirmReset(ctx context.Context, client Client, token, chosen string) (opened *Opened, err error) {
	u, err := s.ResetLinkOwner(ctx, token)
	if err != nil {
		return nil, err
	}
	hash, err := s.Accounts.HashChosen(ctx, "new_password", chosen, u)
	if err != nil {
		return nil, err
	}
	err = s.Store.Atomic(audit.AsUser(ctx, u.ID, u.Username), func(ctx context.Context) error {
		if _, err := s.ResetLinkOwner(ctx, token); err != nil {
			return err
		}
		// Ending the person's sessions also voids their tickets, this link among them.
		if err := s.Accounts.SetPassword(ctx, u.ID, account.NewPassword{Hash: hash, Action: audit.PasswordReset}); err != nil {
			return err
		}
		opened, err = s.open(ctx, client, u.ID, proof{provider: providerPassword})
		return err
	})
	return opened, err
}

// SendConfirmation mails a link that confirms the address which a person set for themselves.
func (s *Service) SendConfirmation(ctx context.Context, u *account.User) error {
	if u.Email == "" || u.EmailConfirmed {
		return apperr.New(apperr.Conflict, "You have no email address that needs confirming.")
	}
	if err := s.limiter.RateLimit(ctx, "confirm:"+u.ID, 5, time.Hour); err != nil {
		return err
	}
	return s.mailLink(ctx, s.confirmations, u, "/confirm-email", "Confirm your email address for {name}",
		"%s at {name} gave this address as their own. If that is you, open this link within a day:\n\n%s\n\nOtherwise, ignore this message.\n")
}

// OfferConfirmation is SendConfirmation in the background, if there is anything to confirm and mail is set up.
func (s *Service) OfferConfirmation(ctx context.Context, u *account.User) {
	if _, err := s.Mail.Ready(ctx); err == nil && u.Email != "" && !u.EmailConfirmed {
		s.Mail.Later(ctx, func(ctx context.Context) error { return s.SendConfirmation(ctx, u) })
	}
}

// ConfirmEmail needs the link and the account together, so the mailbox's real owner cannot be tricked into confirming it for someone else.
func (s *Service) ConfirmEmail(ctx context.Context, userID, token string) error {
	return s.Store.Atomic(ctx, func(ctx context.Context) error {
		link, err := s.confirmations.Redeem(ctx, token)
		if link == nil || err != nil {
			return cmp.Or(err, errDeadLink())
		}
		if link.UserID != userID {
			return apperr.New(apperr.InvalidChallenge, "This link is for another account. Sign in to that one and open it again.")
		}
		if current, err := s.Accounts.ConfirmEmail(ctx, userID, link.Email); !current || err != nil {
			return cmp.Or(err, errDeadLink())
		}
		return nil
	})
}
