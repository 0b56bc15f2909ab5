package guard

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// Role is a person's standing in Stagedoor. Each includes those before it.
type Role string

// The roles, from least to most.
const (
	RoleReadonly   Role = "readonly"
	RoleUser       Role = "user"
	RoleAdmin      Role = "admin"
	RoleSuperadmin Role = "superadmin"
)

// rank is -1 for a role that this version does not know.
func (r Role) rank() int {
	return slices.Index([]Role{RoleReadonly, RoleUser, RoleAdmin, RoleSuperadmin}, r)
}

// User is who is asking. ID and Username never change; Email and Name may be empty.
type User struct {
	ID, Username, Email, Name string
	Groups                    []string
	Role                      Role
}

// HasRole reports whether the user has that role or a higher one.
func (u User) HasRole(least Role) bool { return least.rank() >= 0 && u.Role.rank() >= least.rank() }

// InGroup reports whether the user is in the group.
func (u User) InGroup(name string) bool { return slices.Contains(u.Groups, name) }

type userKey struct{}

// CurrentUser returns who is signed in. Behind RequireAuth and RequireRole there always is someone.
func CurrentUser(ctx context.Context) (User, bool) {
	if user, _ := ctx.Value(userKey{}).(*User); user != nil {
		return *user, true
	}
	return User{}, false
}

// WithUser returns a context for testing a handler without Stagedoor. The middleware takes no notice of it.
func WithUser(ctx context.Context, user User) context.Context {
	return context.WithValue(ctx, userKey{}, &user)
}

func identityFields() [6]string { return [6]string{"User", "Id", "Email", "Name", "Groups", "Role"} }

// readUser returns nil for nobody. Stagedoor always sends all six headers,
// so their absence exposes some other server that says 200 to everything.
func readUser(h http.Header) (*User, error) {
	var values [6]string
	for i, field := range identityFields() {
		raw := h.Get("Remote-" + field)
		value, err := url.PathUnescape(raw)
		if raw == "" || err != nil {
			return nil, fmt.Errorf("the reply has no valid Remote-%s; is Config.Stagedoor right?", field)
		}
		if raw != "-" {
			values[i] = value
		}
	}
	if values[0] == "" {
		return nil, nil
	}
	user := &User{Username: values[0], ID: values[1], Email: values[2], Name: values[3], Role: Role(values[5])}
	if values[4] != "" {
		user.Groups = strings.Split(values[4], ",")
	}
	return user, nil
}
