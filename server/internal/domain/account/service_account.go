package account

import (
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// CheckIsPerson refuses to give a service account a way to sign in.
func (u *User) CheckIsPerson() error {
	if u.Service {
		return apperr.New(apperr.Conflict, "%s is a service account, which has API keys and cannot sign in. Make it a key, or delete the ones that it has.", u.Username)
	}
	return nil
}

func (u *User) checkRole() error {
	if err := u.Role.Check("role"); err != nil {
		return err
	}
	if u.Service && u.Role.AtLeast(role.Admin) {
		return apperr.Invalid("role", "A service account's role is readonly or user.")
	}
	return nil
}
