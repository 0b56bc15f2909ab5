package account

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Entry is a person as the directory has them, checked and in our spelling.
type Entry struct {
	DirectoryID, Username, Email, DisplayName string
	// Role is for a newcomer, and for everyone if RoleManaged.
	Role        role.Role
	RoleManaged bool
	// Groups are in the order in which they are kept if there are too many.
	Groups []string
	// Gone is true for someone who is disabled or missing there. Nothing else of theirs is then changed.
	Gone bool
}

// Following returns the person as the entry would make them, and the groups that do not fit. It is pure.
func (u *User) Following(e Entry) (next *User, left []string) {
	next = new(*u)
	if e.Gone {
		next.Active, next.DisabledBySync = false, u.Active || u.DisabledBySync
		return next, nil
	}
	next.Active, next.DisabledBySync = u.Active || u.DisabledBySync, false
	next.Email, next.EmailConfirmed, next.EmailSource, next.DisplayName = e.Email, e.Email != "", emailGiven, e.DisplayName
	if e.RoleManaged || u.Role == "" {
		next.Role = e.Role
	}
	return next, next.setGroups(Directory, e.Groups)
}

// Newcomer returns the account that an entry starts from.
func (e Entry) Newcomer() *User {
	return &User{DirectoryID: e.DirectoryID, Username: e.Username, Active: true}
}

// Differs reports whether a sync has anything to store.
func Differs(was, u *User) bool {
	return was.Active != u.Active || len(Changes(was, u)) > 0 || !sameGroups(was, u)
}

// Follow adds or changes an entry's account. It refuses a name that is taken before it writes anything, so the transaction can go on.
func (s *Service) Follow(ctx context.Context, e Entry) error {
	was, err := s.store.DirectoryUser(ctx, e.DirectoryID)
	if err != nil || was != nil && !was.Synced() || was == nil && e.Gone {
		return err
	}
	// A superadmin may have unmapped or deleted one since the sync began.
	e.Groups = slices.DeleteFunc(slices.Clone(e.Groups), func(name string) bool {
		g, failure := s.store.GroupByName(ctx, name)
		err = cmp.Or(err, failure)
		return g == nil || g.Name != name || !g.FilledBy(Directory)
	})
	u, _ := cmp.Or(was, e.Newcomer()).Following(e)
	if err = cmp.Or(err, s.checkNamesFree(ctx, u)); err != nil {
		return err
	}
	if was != nil {
		return s.save(ctx, was, u)
	}
	u.ID, u.CreatedAt, u.CreatedBy = uuid.NewString(), s.now(), "("+Directory+")"
	if err := s.store.AddUsers(ctx, []User{*u}); err != nil {
		return err
	}
	return s.audit.Record(ctx, audit.UserCreate, u.Describe(), u.Target())
}
