// Package role orders the four roles.
package role

import (
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Role is what a person may do. Each includes those below it.
type Role string

// The roles, lowest first.
const (
	Readonly   Role = "readonly"
	User       Role = "user"
	Admin      Role = "admin"
	Superadmin Role = "superadmin"
)

func (r Role) rank() int {
	switch r {
	case Readonly:
		return 1
	case User:
		return 2
	case Admin:
		return 3
	case Superadmin:
		return 4
	}
	return 0
}

// AtLeast reports whether r includes minimum. An empty minimum asks for nothing.
func (r Role) AtLeast(minimum Role) bool { return r.rank() >= minimum.rank() }

// Implied lists r and the roles below it, lowest first.
func (r Role) Implied() []Role { return []Role{Readonly, User, Admin, Superadmin}[:r.rank()] }

// Check refuses anything but the four roles, blaming the named field.
func (r Role) Check(field string) error {
	if r.rank() == 0 {
		return apperr.Invalid(field, "%.40q is not a role. Use readonly, user, admin or superadmin.", string(r))
	}
	return nil
}
