package credential

import (
	"cmp"
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

const (
	maxSessions = 1000
	// One API key must not be able to crowd out its owner's other sessions.
	maxKeySessions = 20
	// Tabs that sign in to one app together each get a cookie, and the browser keeps any one of them.
	maxAppCookies = 20
	// maxUserAppCookies keeps the removal of a person short, however many sessions and apps they have.
	maxUserAppCookies = 2000
)

// Opening describes a session to open.
type Opening struct {
	Kind                           Kind
	Provider, IPAddress, UserAgent string
	// Parent is the API key that was used to sign in, if one was. Such a session is never fresh.
	Parent      *Key
	NeedsFactor bool
	// FactorShown is true if the sign-in included a second factor.
	FactorShown bool
}

// Open stores a session and returns its secret. Only package signin calls it, inside its transaction.
func (s *Service) Open(ctx context.Context, u *account.User, o Opening) (string, error) {
	now := s.now()
	k := Key{
		ID: uuid.NewString(), UserID: u.ID, KeyType: Web, Kind: o.Kind,
		Provider: o.Provider, VerifiedBy: o.Provider, NeedsFactor: o.NeedsFactor, IPAddress: o.IPAddress, UserAgent: text.Force(o.UserAgent, 512),
		CreatedAt: now, CreatedBy: u.Username, LastUsedAt: &now, VerifiedAt: &now, ExpiresAt: new(now.Add(s.limits.life(o.Kind))),
		FactorShown: o.FactorShown, ReauthWithFactor: o.Kind != Bearer,
	}
	if o.Parent != nil {
		k.ParentHash, k.VerifiedAt = &o.Parent.KeyHash, nil
		if err := s.store.TrimChildren(ctx, o.Parent.KeyHash, "", maxKeySessions-1); err != nil {
			return "", err
		}
	}
	token := k.mint()
	n, err := s.store.CountKeys(ctx, u.ID, Web)
	if err == nil && n >= maxSessions {
		err = s.store.TrimSessions(ctx, u.ID, maxSessions-1)
	}
	if err == nil && o.FactorShown {
		err = s.store.NoteFactorShown(ctx, u.ID, k.ID)
	}
	if err != nil {
		return "", err
	}
	return token, s.store.AddKeys(ctx, k)
}

// OpenApp gives the session with this hash a cookie for one app, and says which kind of session that is.
func (s *Service) OpenApp(ctx context.Context, sessionHash, appID string) (token string, kind Kind, err error) {
	err = s.store.Atomic(ctx, func(ctx context.Context) error {
		parent, err := s.store.KeyByHash(ctx, sessionHash)
		if parent == nil || err != nil {
			return cmp.Or(err, error(ErrDead))
		}
		k := Key{
			ID: uuid.NewString(), UserID: parent.UserID, KeyType: Web, Kind: AppCookie,
			ParentHash: &sessionHash, AppID: &appID, CreatedAt: s.now(), CreatedBy: parent.CreatedBy,
		}
		token, kind = k.mint(), parent.Kind
		if err := errors.Join(s.store.TrimChildren(ctx, sessionHash, appID, maxAppCookies-1), s.store.TrimAppCookies(ctx, k.UserID, maxUserAppCookies-1)); err != nil {
			return err
		}
		return s.store.AddKeys(ctx, k)
	})
	return token, kind, err
}

// Sessions lists a user's live sessions, each with ExpiresAt set to when it ends if left alone.
func (s *Service) Sessions(ctx context.Context, userID string) ([]Key, error) {
	s.flush(ctx)
	all, err := s.store.Keys(ctx, userID, Web)
	live := all[:0]
	for _, k := range all {
		if end, _ := s.limits.ends(&k, *k.LastUsedAt); s.now().Before(end) {
			k.ExpiresAt = &end
			live = append(live, k)
		}
	}
	return live, err
}

// Logout ends the caller's own session.
func (s *Service) Logout(ctx context.Context, c Caller) error {
	if c.Session == nil {
		return apperr.New(apperr.Forbidden, "An API key is not a session. Disable or delete it on the API keys page.")
	}
	return s.store.Atomic(ctx, func(ctx context.Context) error {
		if err := s.store.DeleteKey(ctx, c.Session.ID); err != nil {
			return err
		}
		return s.audit.Record(ctx, audit.Logout, "", c.User.Target())
	})
}

// EndSession ends one of the owner's sessions.
func (s *Service) EndSession(ctx context.Context, owner *account.User, id string) error {
	return s.withOwn(ctx, owner.ID, id, Web, func(ctx context.Context, k *Key) error {
		if err := s.store.DeleteKey(ctx, id); err != nil {
			return err
		}
		return s.audit.Record(ctx, audit.SessionEnd, "the session opened from "+k.IPAddress, owner.Target())
	})
}

// EndEveryonesSessions ends every session that is open now, except the one with the id keep. API keys go on working.
func (s *Service) EndEveryonesSessions(ctx context.Context, keep string) error {
	detail, now := "everyone's sessions ended", s.now()
	if keep != "" {
		detail = "everyone else's sessions ended"
	}
	recorded := false
	// Hanging up must not leave the job half done.
	return s.store.InBatches(context.WithoutCancel(ctx), func(ctx context.Context) (bool, error) {
		// The event comes first, so that a job that is stopped midway still has one.
		if !recorded {
			recorded = true
			return false, s.audit.Record(ctx, audit.SessionEnd, detail, audit.Target{Type: "user"})
		}
		return s.store.EndSomeSessions(ctx, now, keep)
	})
}

// withOwn runs fn on a key in one transaction. Someone else's key gives not_found.
func (s *Service) withOwn(ctx context.Context, userID, id, keyType string, fn func(context.Context, *Key) error) error {
	return s.store.Atomic(ctx, func(ctx context.Context) error {
		k, err := s.store.Key(ctx, id)
		if err != nil {
			return err
		}
		if k == nil || k.UserID != userID || k.KeyType != keyType || !k.may(opensPortal) {
			return apperr.New(apperr.NotFound, "The account has no such key or session.")
		}
		return fn(ctx, k)
	})
}
