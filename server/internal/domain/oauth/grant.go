package oauth

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

const (
	codeLife  = time.Minute
	tokenLife = time.Hour
	// A grant with offline_access lasts offlineIdle unused, and offlineLife in all.
	offlineIdle = 30 * 24 * time.Hour
	offlineLife = 90 * 24 * time.Hour
)

// Grant is one sign-in to one app, or one program's access to one. It begins as a code, and goes on as a refresh token once that is redeemed.
type Grant struct {
	ID, UserID, AppID, SessionID string
	Scope                        Scope
	// ClientID is set in a grant for a resource, which has no scope. AppID is then the app that its tokens open.
	ClientID, ClientName string
	// Offline grants outlast their session's sign-out.
	Offline bool
	// PublicClient is what the client was then. Tokens that were bound to a secret must never work without one.
	PublicClient bool

	// These are copied from the session and its browser.
	AuthTime    time.Time
	VerifiedBy  string
	FactorShown bool
	RoleLimit   role.Role
	IPAddress   string
	BrowserHash string

	CodeHash, RedirectURI, CodeChallenge, Nonce string
	// FamilyHash is that of the part that all its refresh tokens share. Both hashes are empty until the code is redeemed.
	FamilyHash, RefreshHash string

	CreatedAt time.Time
	// RefreshedAt is when it last gave tokens for its code or its current refresh token.
	RefreshedAt time.Time
	// ExpiresAt is when it ends if it is not used, and EndsAt when at the latest.
	ExpiresAt, EndsAt time.Time
	// LastUsedAt is when one of its tokens last opened its resource.
	LastUsedAt *time.Time
}

// Room bounds one person's grants: those that are still codes, and the others.
type Room struct{ Codes, PerApp, PerUser int }

// GrantStore keeps grants. Methods that fetch one return nil if it is absent.
type GrantStore interface {
	Grant(ctx context.Context, id string) (*Grant, error)
	GrantByCode(ctx context.Context, hash string) (*Grant, error)
	GrantByFamily(ctx context.Context, hash string) (*Grant, error)
	// AddGrant first deletes the person's least recently used ones that leave it no room.
	AddGrant(ctx context.Context, g *Grant, room Room) error
	// SaveRefresh writes the fields that change when tokens are given.
	SaveRefresh(ctx context.Context, g *Grant) error
	// DeleteGrant also deletes its access tokens.
	DeleteGrant(ctx context.Context, id string) error
	DeleteExpiredGrants(ctx context.Context, now time.Time) error
}

func (g *Grant) isFor(c *Client) bool {
	return cmp.Or(g.ClientID, g.AppID) == c.ID && g.PublicClient == c.public()
}

func (g *Grant) forResource() bool { return g.ClientID != "" }

func (g *Grant) redeemed() bool { return g.RefreshHash != "" }

func (g *Grant) noteUse(now time.Time) {
	if g.RefreshedAt, g.ExpiresAt = now, g.EndsAt; g.Offline {
		g.ExpiresAt = earlier(now.Add(offlineIdle), g.EndsAt)
	}
}

func earlier(a, b time.Time) time.Time {
	if a.Before(b) {
		return a
	}
	return b
}

// person returns whom a grant stands for as they are now or, if its client or its resource no longer admits them, says why not.
// The apps too are read from the database: in memory they could still name a group that has just been renamed.
func (s *SignIns) person(ctx context.Context, g *Grant) (u *account.User, refusal string, err error) {
	proof := Proof{UserID: g.UserID, FactorShown: g.FactorShown, RoleLimit: g.RoleLimit}
	if !program.IsID(g.ClientID) {
		isClient := func(app *gate.App) bool { return app.IsClient() && app.PublicClient == g.PublicClient }
		if u, refusal, err = s.admitTo(ctx, cmp.Or(g.ClientID, g.AppID), proof, isClient); u == nil || !g.forResource() {
			return u, refusal, err
		}
	}
	return s.admitTo(ctx, g.AppID, proof, (*gate.App).HasSite)
}

func (s *SignIns) admitTo(ctx context.Context, appID string, proof Proof, fits func(*gate.App) bool) (u *account.User, refusal string, err error) {
	switch app, err := s.apps.Reread(ctx, appID); {
	case err != nil:
		return nil, "", err
	case app != nil && app.Damage() != nil:
		return nil, "", app.Damage()
	case app == nil || !fits(app):
		return nil, "The app's settings have changed. Sign in again.", nil
	default:
		return admit(ctx, s.credentials, app, proof)
	}
}

// Proof is what a sign-in showed of a person.
type Proof struct {
	UserID      string
	FactorShown bool
	RoleLimit   role.Role
}

// admit returns the person, or a refusal. Networks are not judged, as no browser is asking.
func admit(ctx context.Context, credentials *credential.Service, app *gate.App, proof Proof) (u *account.User, refusal string, err error) {
	u, err = credentials.Person(ctx, proof.UserID, proof.RoleLimit)
	switch {
	case errors.Is(err, credential.ErrDead):
		return nil, "The person's account is disabled or has expired.", nil
	case err != nil:
		return nil, "", err
	case !admits(app, u):
		return nil, "The person no longer has access to this app.", nil
	case app.SecondFactor && !proof.FactorShown:
		return nil, "The app needs a second factor, which this sign-in lacks. Sign in again.", nil
	}
	return u, "", nil
}

func entry(app *gate.App, u *account.User) gate.Reason {
	return gate.Entry(app, &gate.Caller{Role: u.Role, Groups: u.Groups})
}

func admits(app *gate.App, u *account.User) bool { return entry(app, u) == gate.Admitted }
