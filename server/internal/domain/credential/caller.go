package credential

import (
	"cmp"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/headers"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Owner is a user as held in memory: shared, never modified, and without the password hash.
type Owner struct {
	account.User
	Remote      headers.Identity
	HasPassword bool
}

// NewOwner prepares a user for the request path.
func NewOwner(u *account.User) *Owner {
	email := ""
	if u.EmailConfirmed {
		email = u.Email
	}
	o := &Owner{User: *u, Remote: headers.New(u.Username, u.ID, email, u.DisplayName, u.Groups, string(u.Role))}
	o.PasswordHash, o.HasPassword = "", u.PasswordHash != "" || u.InDirectory()
	return o
}

// Caller is someone who is signed in. Its keys are shared and must not be modified.
type Caller struct {
	User *Owner
	// Session is nil for a bare API key. For an app cookie it is the parent.
	Session *Key
	// APIKey is the key that was presented or that opened the session; its limits apply.
	APIKey *Key
	// Token is set, in place of those two, for an access token.
	Token *Key
	// PendingRole is set while a promotion waits for a second factor. User.Role is then the role from before it.
	PendingRole role.Role
	// ExpiresAt is when the caller is signed out if they do nothing more; zero means never.
	ExpiresAt time.Time
	// Extendable says whether activity can still move ExpiresAt.
	Extendable bool

	checkedAt time.Time
	presented digest
	appID     string
}

// Key returns the session, or else the API key or the access token.
func (c Caller) Key() *Key { return cmp.Or(c.Session, c.APIKey, c.Token) }

// HasShownFactor reports whether a second factor stands behind the caller. A session that an API key opened has only what that key has.
func (c Caller) HasShownFactor() bool {
	k := cmp.Or(c.APIKey, c.Session, c.Token)
	return k != nil && k.HasFactor()
}

// The errors for a session that must finish a step before it can do anything else.
var (
	ErrMustChangePassword = apperr.New(apperr.PasswordChangeRequired, "Change your temporary password first.")
	ErrMustEnrol          = apperr.New(apperr.FactorEnrolmentRequired, "Set up an authenticator app or a passkey first.")
)

// Unfinished says what the session has to do before anything else, or returns nil.
// A bare API key has no such step, and works on after a password reset.
func (c Caller) Unfinished() *apperr.Error {
	switch {
	case c.Session == nil:
		return nil
	case c.User.MustChangePassword:
		return ErrMustChangePassword
	case c.Session.NeedsFactor:
		return ErrMustEnrol
	}
	return nil
}

// ByPassword is the name of the way in that a password gives.
const ByPassword = "password"

// SkipsCurrentPassword reports whether the caller may set a password without giving the current one:
// they have just signed in with a temporary one, or in another way.
func (c Caller) SkipsCurrentPassword() bool {
	return c.Fresh() && (c.User.MustChangePassword || c.Session.VerifiedBy != ByPassword)
}

// Fresh reports whether the caller proved their identity recently.
func (c Caller) Fresh() bool {
	if c.Session == nil || c.Session.VerifiedAt == nil {
		return false
	}
	// The dev user has no password to prove anything with.
	return c.checkedAt.Sub(*c.Session.VerifiedAt) < FreshFor || c.User.ID == account.DevID
}

// Actor returns the caller's authority, for the rules that depend on it.
func (c Caller) Actor() account.Actor {
	if c.APIKey != nil {
		return account.KeyActor(c.User.ID)
	}
	return account.PersonActor(c.User.ID)
}

// AuditActor describes the caller to the audit log.
func (c Caller) AuditActor(ip string) audit.Actor {
	actor := audit.Actor{Type: audit.ByUser, ID: c.User.ID, Name: c.User.Username, IP: ip}
	if c.APIKey != nil {
		actor.Type, actor.KeyID, actor.KeyName = audit.ByKey, c.APIKey.ID, c.APIKey.Name
	} else if c.Token != nil {
		actor.Type, actor.KeyID, actor.KeyName = audit.ByProgram, *c.Token.GrantID, c.Token.Name
	}
	return actor
}
