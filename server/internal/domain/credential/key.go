// Package credential issues web_ sessions and dbb_ API keys, and decides who is signed in.
package credential

import (
	"context"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Values of Key.KeyType.
const (
	Web = "web"
	API = "api"
)

// Key is a row of api_keys: a session, an API key or an access token, without its secret.
type Key struct {
	ID, UserID string
	KeyType    string
	Kind       Kind
	KeyHash    string
	Prefix     string
	Name       string
	// ParentHash names the key that this one ends with: an app cookie's session, or a session's API key.
	ParentHash *string
	AppID      *string
	// GrantID and Scope are an access token's.
	GrantID *string
	Scope   string

	Disabled, ReadOnly, Manage bool
	// Device marks an API key that was given by the device grant.
	Device bool
	// AppIDs keeps the ids of deleted apps, as an empty list would open every app.
	AppIDs []string `gorm:"column:app_ids;serializer:json"`

	Provider, IPAddress, UserAgent string

	CreatedAt  time.Time
	CreatedBy  string
	ExpiresAt  *time.Time
	LastUsedAt *time.Time
	// VerifiedAt is when the session's owner last proved who they are, and VerifiedBy names the way.
	VerifiedAt *time.Time
	VerifiedBy string
	// NeedsFactor marks a session that can do little until its owner enrols a second factor.
	NeedsFactor bool
	// FactorShown is true once the session's owner has given a second factor in it. An API key has it from the session that made it.
	FactorShown bool
	// RoleLimit, if set, is the role that the session keeps after a promotion, until it shows a factor.
	RoleLimit role.Role
	// ReauthWithFactor is true for a browser's session opened since format 3. Others reauthenticate as their programs expect.
	ReauthWithFactor bool
}

const (
	webPrefix    = "web_"
	apiPrefix    = "dbb_"
	tokenPrefix  = "sdt_"
	randomLength = 32
	secretLength = len(webPrefix) + randomLength
	shownLength  = len(webPrefix) + 6
)

// IsOurs reports whether a token is meant for Stagedoor, well-formed or not.
// An OpenID access token is not: the gate leaves it to the app, which may send it to its own backend.
func IsOurs(token string) bool {
	return strings.HasPrefix(token, webPrefix) || strings.HasPrefix(token, apiPrefix)
}

// HasFactor reports whether the key opens apps that need a second factor. Whoever can run a command needs none.
func (k *Key) HasFactor() bool {
	return k.FactorShown || k.KeyType == API && k.CreatedBy == audit.CLICreator
}

// mint gives the key a new secret and returns it.
func (k *Key) mint() string {
	prefix := webPrefix
	if k.KeyType == API {
		prefix = apiPrefix
	} else if k.Kind == OpenIDToken {
		prefix = tokenPrefix
	}
	token := prefix + secret.Token(randomLength)
	k.KeyHash, k.Prefix = secret.Hash(token), token[:shownLength]
	return token
}

// Store keeps keys. Methods that fetch one thing return nil if it is absent.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	// InBatches repeats step until it is done, in transactions that are each short.
	InBatches(ctx context.Context, step func(context.Context) (done bool, err error)) error
	User(ctx context.Context, id string) (*account.User, error)
	// MissingApps returns those of the ids that are no app's.
	MissingApps(ctx context.Context, ids []string) ([]string, error)

	Key(ctx context.Context, id string) (*Key, error)
	KeyByHash(ctx context.Context, hash string) (*Key, error)
	// Keys returns a user's keys of one type, newest first, leaving out app cookies and access tokens.
	Keys(ctx context.Context, userID, keyType string) ([]Key, error)
	CountKeys(ctx context.Context, userID, keyType string) (int64, error)
	AddKeys(ctx context.Context, keys ...Key) error
	// UpdateKey writes the named fields.
	UpdateKey(ctx context.Context, k *Key, fields ...string) error
	// DeleteKey also deletes the keys that descend from it, and signs a session out of the apps that it signed in to.
	DeleteKey(ctx context.Context, id string) error
	// TrimSessions keeps only the user's most recently used sessions.
	TrimSessions(ctx context.Context, userID string, keep int) error
	// TrimAppCookies keeps only the user's newest app cookies.
	TrimAppCookies(ctx context.Context, userID string, keep int) error
	// TrimChildren keeps only the newest keys that descend from a key: those for one app, or all if appID is empty.
	TrimChildren(ctx context.Context, parentHash, appID string, keep int) error
	// TrimTokens keeps only the newest access tokens of a grant, and of its user.
	TrimTokens(ctx context.Context, userID, grantID string, perGrant, perUser int) error
	// TouchKeys moves last-used times forwards, never back, and is not a logged change.
	TouchKeys(ctx context.Context, usedAt map[string]time.Time) error
	// ExtendKeys moves expiry times forwards, never back.
	ExtendKeys(ctx context.Context, until map[string]time.Time) error
	// NoteFactorShown lifts the role limits of a session and of its user's API keys.
	NoteFactorShown(ctx context.Context, userID, sessionID string) error
	// EndSomeSessions ends a few of everyone's sessions or, after those, of their sign-ins to apps. It reports whether they were the last.
	EndSomeSessions(ctx context.Context, openedBy time.Time, exceptID string) (last bool, err error)
	// DeleteExpiredSessions deletes expired access tokens too.
	DeleteExpiredSessions(ctx context.Context, now, idleSince time.Time) error
}
