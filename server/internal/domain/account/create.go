package account

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Draft describes a person to add.
type Draft struct {
	Username, Email, DisplayName string
	Role                         role.Role
	Groups                       []string
	Service                      bool
	// ExpiresAt is zero for never.
	ExpiresAt time.Time
}

// Prepare checks a draft and returns the user that Add would store, as yet with no password.
func (s *Service) Prepare(ctx context.Context, by Actor, d Draft) (*User, error) {
	u := &User{ID: uuid.NewString(), Role: d.Role, Active: true, Service: d.Service, CreatedAt: s.now(), CreatedBy: audit.Creator(ctx)}
	var err error
	if u.Email, err = CleanEmail(d.Email); err != nil {
		return nil, err
	}
	u.EmailConfirmed, u.EmailSource = u.Email != "", emailGiven
	name := cmp.Or(strings.TrimSpace(d.Username), u.Email)
	if name == "" {
		return nil, apperr.Invalid("username", "Enter a username or an email.")
	}
	if u.Username, err = CleanUsername(name); err != nil {
		return nil, err
	}
	if u.DisplayName, err = cleanDisplayName(d.DisplayName); err != nil {
		return nil, err
	}
	if u.Groups, err = CleanGroups(d.Groups); err != nil {
		return nil, err
	}
	if err := cmp.Or(u.checkRole(), u.setExpiry(by, d.ExpiresAt)); err != nil {
		return nil, err
	}
	if u.Expired(s.now()) {
		return nil, apperr.Invalid("expires_at", "That time has passed. Choose a later one, or none.")
	}
	return u, by.checkManages(d.Role)
}

// Add stores a prepared user.
func (s *Service) Add(ctx context.Context, u *User) error {
	return s.store.Atomic(ctx, func(ctx context.Context) (err error) {
		if err := s.checkNamesFree(ctx, u); err != nil {
			return err
		}
		if u.Groups, err = s.EnsureGroups(ctx, u.Groups); err != nil {
			return err
		}
		if err := s.store.AddUsers(ctx, []User{*u}); err != nil {
			return err
		}
		return s.audit.Record(ctx, audit.UserCreate, u.Describe(), u.Target())
	})
}

// Describe lists what a new person was given, for the audit log.
func (u *User) Describe() string {
	detail := fmt.Sprintf("role: %s; groups: %s", u.Role, audit.Show(u.Groups))
	if u.Service {
		detail += "; service: true"
	}
	if u.Email != "" {
		detail += "; email: " + audit.Show(u.Email)
	}
	if u.DisplayName != "" {
		detail += "; display_name: " + audit.Show(u.DisplayName)
	}
	if u.ExpiresAt != nil {
		detail += "; expires_at: " + showExpiry(u.ExpiresAt)
	}
	return detail
}

// Create adds a person. Without a chosen password it returns a temporary one, which they must change. A service account gets neither.
func (s *Service) Create(ctx context.Context, by Actor, d Draft, chosen string) (u *User, temporary string, err error) {
	if u, err = s.Prepare(ctx, by, d); err != nil {
		return nil, "", err
	}
	switch {
	case u.Service && chosen != "":
		err = u.CheckIsPerson()
	case u.Service:
	case chosen == "":
		s.markTemporary(u, true)
		temporary, u.PasswordHash, err = s.temporaryPassword(ctx)
	default:
		u.PasswordHash, err = s.HashChosen(ctx, "password", chosen, u)
	}
	if err != nil {
		return nil, "", err
	}
	return u, temporary, s.Add(ctx, u)
}

// EnsureDev returns the dev user, whom it adds the first time.
func (s *Service) EnsureDev(ctx context.Context) (u *User, err error) {
	err = s.store.Atomic(ctx, func(ctx context.Context) error {
		if u, err = s.store.User(ctx, DevID); u != nil || err != nil {
			return err
		}
		if u, err = s.Prepare(ctx, SystemActor(), Draft{Username: "dev", DisplayName: "Developer", Role: role.Superadmin}); err != nil {
			return err
		}
		u.ID = DevID
		return s.Add(ctx, u)
	})
	return u, err
}
