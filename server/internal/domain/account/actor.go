package account

import (
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Actor is who is acting, for the rules that depend on it. It is always an argument, and never
// read from the context, so a caller cannot leave it out. The zero Actor has an API key's limits.
type Actor struct {
	// userID is empty unless a person is acting.
	userID string
	// unrestricted is false for an API key.
	unrestricted bool
}

// PersonActor is someone who signed in as themselves.
func PersonActor(userID string) Actor { return Actor{userID: userID, unrestricted: true} }

// KeyActor is one of a user's API keys, or a session that was opened with one.
func KeyActor(userID string) Actor { return Actor{userID: userID} }

// SystemActor is the command line, or Stagedoor itself.
func SystemActor() Actor { return Actor{unrestricted: true} }

// UserID returns the id of the person who is acting, or "".
func (a Actor) UserID() string { return a.userID }

// CheckNotSelf keeps administrators to the rules for their own ways in, which stop them from locking themselves out.
func (a Actor) CheckNotSelf(u *User) error {
	if a.userID == u.ID {
		return apperr.New(apperr.Conflict, "That is your own. Remove it under Account.")
	}
	return nil
}

// checkManages refuses unless the actor may add, change or delete someone with this role.
func (a Actor) checkManages(r role.Role) error {
	if !a.unrestricted && r.AtLeast(role.Admin) {
		return apperr.New(apperr.Forbidden, "An API key can only manage people below admin. Sign in to do this.")
	}
	return nil
}

// checkPatch refuses the changes that an API key may not make to anyone.
func (a Actor) checkPatch(p Patch) error {
	if !a.unrestricted && (p.Email != nil || p.DisplayName != nil || p.Role != nil || p.Active != nil && *p.Active) {
		return apperr.New(apperr.Forbidden, "An API key can only change a person's groups, disable them or make them expire sooner. Sign in to change the rest.")
	}
	return nil
}
