package credential

import (
	"cmp"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/remote"
)

// Owner is a user as held in memory: shared, never modified, and without the password hash.
type Owner struct {
	account.User
	Remote remote.Identity
}

// NewOwner prepares a user for the request path.
func NewOwner(u *account.User) *Owner {
	email := ""
	if u.EmailConfirmed {
		email = u.Email
	}
	o := &Owner{User: *u, Remote: remote.New(u.Username, u.ID, email, u.DisplayName, u.Groups, string(u.Role))}
	o.PasswordHash = ""
	return o
}

// Caller is someone who is signed in. Its keys are shared and must not be modified.
type Caller struct {
	User *Owner
	// Session is nil for a bare API key. For an app cookie it is the parent.
	Session *Key
	// APIKey is the key that was presented or that opened the session; its limits apply.
	APIKey *Key
	// ExpiresAt is when the caller is signed out if they do nothing more; zero means never.
	ExpiresAt time.Time
	// Extendable says whether activity can still move ExpiresAt.
	Extendable bool

	presented digest
	appID     string
}

// Key returns the session, or else the API key.
func (c Caller) Key() *Key { return cmp.Or(c.Session, c.APIKey) }

// MustChangePassword reports whether the caller may do little else. API keys outlive a reset.
func (c Caller) MustChangePassword() bool { return c.Session != nil && c.User.MustChangePassword }

// Fresh reports whether the caller proved their identity recently.
func (c Caller) Fresh(now time.Time) bool {
	if c.Session == nil || c.Session.VerifiedAt == nil {
		return false
	}
	// The dev user has no password to prove anything with.
	return now.Sub(*c.Session.VerifiedAt) < FreshFor || c.User.ID == account.DevID
}

// Actor describes the caller to the audit log.
func (c Caller) Actor(ip string) audit.Actor {
	actor := audit.Actor{Type: audit.ByUser, ID: c.User.ID, Name: c.User.Username, IP: ip}
	if c.APIKey != nil {
		actor.Type, actor.KeyID, actor.KeyName = audit.ByKey, c.APIKey.ID, c.APIKey.Name
	}
	return actor
}
