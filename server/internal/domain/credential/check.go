package credential

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"log/slog"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/batch"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
)

// ErrDead is the answer to every key that does not sign anyone in, whatever the reason.
var ErrDead = apperr.New(apperr.InvalidToken, "Sign in, or send a live API key as \"Authorization: Bearer dbb_…\".")

// Service issues, checks and ends keys.
type Service struct {
	store    Store
	lease    *lease.Lease
	cache    *cache
	audit    *audit.Log
	now      func() time.Time
	limits   Limits
	dev      bool
	settings *settings.Service
	// These queue last-used times and new expiries, by key id. touches gathers for touchEvery; the other two write at once.
	touches, urgentTouches, renewals *batch.Queue[string, time.Time]
	// touchEvery is how often one key's use is queued, and how long the queue waits.
	touchEvery time.Duration
}

// New returns a Service, which must be closed. Unless dev is set, the dev user's keys are dead.
func New(store Store, l *lease.Lease, set *settings.Service, record *audit.Log, now func() time.Time, log *slog.Logger, limits Limits, dev bool) *Service {
	every := min(limits.Idle/8, 30*time.Second)
	return &Service{
		store: store, lease: l, cache: newCache(store, l), audit: record, now: now, limits: limits, dev: dev, touchEvery: every,
		settings:      set,
		touches:       batch.New(log.With("queue", "last used"), every, 2*maxCached, nil, store.TouchKeys),
		urgentTouches: batch.New(log.With("queue", "last used"), 0, 2*maxCached, nil, store.TouchKeys),
		renewals:      batch.New(log.With("queue", "renewals"), 0, 2*maxCached, nil, store.ExtendKeys),
	}
}

// Close writes the last-used times that are pending.
func (s *Service) Close(ctx context.Context) {
	s.urgentTouches.Close(ctx)
	s.renewals.Close(ctx)
	s.touches.Close(ctx)
}

type mode uint8

const (
	activity mode = 1 << iota // the check counts as use
	reread                    // the keys are read from the database
	userinfo                  // the key is presented as an OpenID access token
	inCookie                  // the key may have come in a cookie
)

func (m mode) needs(appID string) ability {
	switch {
	case m&userinfo != 0:
		return opensUserinfo
	case appID != "" && m&inCookie != 0:
		return opensApps | actsAsCookie
	case appID != "":
		return opensApps
	}
	return opensPortal
}

// Check says who a token signs in, and counts as activity. appID names the app
// that is being opened, and is empty for Stagedoor itself. The error is ErrDead
// only if the key is known to be dead, never because the database did not answer.
func (s *Service) Check(ctx context.Context, token, appID string) (Caller, error) {
	return s.checkToken(ctx, token, appID, activity)
}

// Checker returns Check as a function of the token alone, for trying the values of a cookie.
func (s *Service) Checker(ctx context.Context, appID string) func(token string) (Caller, error) {
	return func(token string) (Caller, error) { return s.checkToken(ctx, token, appID, activity|inCookie) }
}

// Peek is Check without the activity.
func (s *Service) Peek(ctx context.Context, token string) (Caller, error) {
	return s.checkToken(ctx, token, "", 0)
}

// Recheck repeats a Check, for a stream that is still open.
func (s *Service) Recheck(ctx context.Context, c Caller) (Caller, error) {
	return s.resolve(ctx, c.presented, c.appID, activity)
}

// Watch repeats a check without counting as activity. It still finds a session whose secret
// was rotated, so use its answer for notices and never to grant access. With exact set it
// reads the database, and so sees use on other instances.
func (s *Service) Watch(ctx context.Context, c Caller, exact bool) (Caller, error) {
	var m mode
	if exact {
		m = reread
	}
	now, err := s.resolve(ctx, c.presented, "", m)
	if !errors.Is(err, ErrDead) {
		return now, err
	}
	return s.byID(ctx, c.Key().ID, m)
}

// Session returns the caller behind a live session, for finishing what that session began.
func (s *Service) Session(ctx context.Context, id string) (Caller, error) { return s.byID(ctx, id, 0) }

func (s *Service) byID(ctx context.Context, id string, m mode) (Caller, error) {
	k, err := s.store.Key(ctx, id)
	if k == nil || err != nil {
		return Caller{}, cmp.Or(err, error(ErrDead))
	}
	return s.resolve(ctx, digestOf(k.KeyHash), "", m)
}

func (s *Service) checkToken(ctx context.Context, token, appID string, m mode) (Caller, error) {
	if len(token) != secretLength || !IsOurs(token) {
		return Caller{}, ErrDead
	}
	return s.resolve(ctx, digestOfToken(token), appID, m)
}

// digestOfToken allocates nothing. The token must have the right length.
func digestOfToken(token string) digest {
	var raw [secretLength]byte
	copy(raw[:], token)
	return sha256.Sum256(raw[:])
}

// resolve is the one meaning of "signed in": the key and those it descends from are live, and their owner is active, not expired and not paused.
func (s *Service) resolve(ctx context.Context, presented digest, appID string, m mode) (Caller, error) {
	if err := s.lease.Hold(ctx); err != nil {
		return Caller{}, err
	}
	now := s.now()
	c := Caller{checkedAt: now, presented: presented, appID: appID}
	// At the longest: an app cookie, its session, and the API key that opened that.
	chain := make([]*entry, 0, 3)
	for d := presented; ; {
		e, err := s.live(ctx, d, now, m)
		if err != nil {
			return Caller{}, err
		}
		if len(chain) == cap(chain) || !e.may(m.needs(appID)) || e.AppID != nil && *e.AppID != appID {
			return Caller{}, ErrDead
		}
		chain = append(chain, e)
		if d = e.parent; e.ParentHash == nil {
			break
		}
	}
	owner, err := s.cache.owner(ctx, chain[0].UserID)
	if err != nil {
		return Caller{}, err
	}
	if owner == nil || !s.admitsAt(&owner.User, now) || owner.Paused(now) {
		return Caller{}, ErrDead
	}
	c.User = owner

	var latest time.Time
	for _, e := range chain {
		switch {
		case e.Kind == AppCookie:
			continue
		case e.GrantID != nil:
			c.Token = &e.Key
		case e.KeyType == API:
			c.APIKey = &e.Key
		default:
			c.Session = &e.Key
		}
		unused, last := s.use(e, now, m&activity != 0)
		c.ExpiresAt, latest = earlier(c.ExpiresAt, unused), earlier(latest, last)
	}
	if owner.ExpiresAt != nil {
		c.ExpiresAt, latest = earlier(c.ExpiresAt, *owner.ExpiresAt), earlier(latest, *owner.ExpiresAt)
	}
	c.Extendable = c.ExpiresAt.Before(latest)
	if limit, limited := roleLimit(&owner.User, cmp.Or(c.Session, c.Token), c.APIKey); limited {
		return s.limitRole(ctx, c, limit)
	}
	return c, nil
}

// Admits reports whether the user's keys can be live at all.
func (s *Service) Admits(u *account.User) bool { return s.admitsAt(u, s.now()) }

func (s *Service) admitsAt(u *account.User, now time.Time) bool {
	return u.Active && !u.Expired(now) && (s.dev || u.ID != account.DevID)
}

func (s *Service) live(ctx context.Context, d digest, now time.Time, m mode) (*entry, error) {
	e, err := s.cache.key(ctx, d, m&reread != 0)
	if e != nil && e.Kind == Cookie && s.ended(e, now) {
		// What looks idle from here may be in use on another instance.
		e, err = s.cache.key(ctx, d, true)
	}
	if err != nil {
		return nil, err
	}
	if e == nil || e.Disabled || s.ended(e, now) {
		return nil, ErrDead
	}
	return e, nil
}

func (s *Service) ended(e *entry, now time.Time) bool {
	end, _ := s.ends(e)
	return !end.IsZero() && !now.Before(end)
}
