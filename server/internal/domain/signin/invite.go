package signin

import (
	"context"
	"fmt"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

const (
	invitationLife = 72 * time.Hour
	invitationPath = "/reset?invited=1"
)

func (s *Service) invitee(ctx context.Context, id string) (*account.User, error) {
	u, err := s.Accounts.Get(ctx, id)
	if err != nil {
		return nil, err
	}
	if err := u.CheckTakesPassword(); err != nil {
		return nil, err
	}
	if !s.Credentials.Admits(u) {
		return nil, apperr.New(apperr.Conflict, "%s needs to be active to be invited. Enable them, or give them a later expiry.", u.Username)
	}
	return u, nil
}

// Invite mails a person a link by which they choose their password.
func (s *Service) Invite(ctx context.Context, id string) error {
	u, err := s.invitee(ctx, id)
	if err != nil {
		return err
	}
	if !u.EmailConfirmed {
		return apperr.New(apperr.Conflict, "%s needs a confirmed email address to be invited by mail. An invitation link needs none.", u.Username)
	}
	err = s.mailLink(ctx, s.invitations, u, invitationPath, "Your account at {name}",
		"You have an account at {name}, with the username %s. To choose your password, open this link within three days:\n\n%s\n")
	if err != nil {
		return err
	}
	return s.Audit.Record(ctx, audit.UserInvite, u.Email, u.Target())
}

// Invitation is a link for an administrator to pass on.
type Invitation struct {
	URL, Message string
	ExpiresAt    time.Time
}

// InviteByLink ends the person's earlier invitations, so that one that went astray can be taken back.
func (s *Service) InviteByLink(ctx context.Context, id string) (made Invitation, err error) {
	current, err := s.Settings.Get(ctx)
	if err != nil {
		return made, err
	}
	err = s.Store.Atomic(ctx, func(ctx context.Context) error {
		u, err := s.invitee(ctx, id)
		if err != nil {
			return err
		}
		token, err := s.invitations.Replace(ctx, ticket.ForUser(u.ID), emailLink{UserID: u.ID, Email: u.Email})
		if err != nil {
			return err
		}
		made.URL, made.ExpiresAt = s.Link(invitationPath)+"#token="+token, s.Now().Add(invitationLife)
		made.Message = fmt.Sprintf("You have an account at %s, with the username %s.\n\n"+
			"To choose your password, open this link within three days. It works once:\n%s\n\nAfter that, sign in at %s\n",
			current.Name, u.Username, made.URL, s.Link("/"))
		return s.Audit.Record(ctx, audit.UserInvite, "link", u.Target())
	})
	return made, err
}
