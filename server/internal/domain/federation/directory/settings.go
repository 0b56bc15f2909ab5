package directory

import (
	"cmp"
	"context"
	"errors"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/ldap"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Document names the stored settings, which exist only while a directory is set up.
const Document = "directory"

const maxRoleGroups = 50

// Settings is what a superadmin says of the directory.
type Settings struct {
	ldap.Config
	// SealedPassword is empty after the secret key was reset.
	SealedPassword string `json:"sealed_password"`
	// RoleGroups lists, by name or DN, the groups that give each role.
	RoleGroups  map[role.Role][]string `json:"role_groups"`
	DefaultRole role.Role              `json:"default_role"`
	// RoleGroupIDs has the id of the group that each of those names first found, so that no other can take a role by taking the name.
	RoleGroupIDs map[string]string `json:"role_group_ids"`
}

// Configured reports whether there is a directory.
func (s *Settings) Configured() bool { return s.URL != "" }

// Get returns the settings, without the password.
func (s *Service) Get(ctx context.Context) (Settings, error) {
	current := Settings{Config: ldap.Config{Kind: ldap.ActiveDirectory}, DefaultRole: role.User}
	err := s.Store.LoadSetting(ctx, Document, &current)
	return current, err
}

// ManagesRoles reports whether the directory's groups decide its people's roles.
func (s *Service) ManagesRoles(ctx context.Context) (bool, error) {
	current, err := s.Get(ctx)
	return len(current.RoleGroups) > 0, err
}

func errNotConfigured() error {
	return apperr.New(apperr.Conflict, "No directory is set up. A superadmin adds one under Settings.")
}

func (s *Service) open(current Settings) (config ldap.Config, err error) {
	switch config = current.Config; {
	case !current.Configured():
		return config, errNotConfigured()
	case current.SealedPassword == "":
		return config, apperr.New(apperr.Conflict, "Stagedoor no longer has the directory's bind password. A superadmin can enter it again under Settings.")
	}
	config.BindPassword, err = s.key.Open(Document, current.SealedPassword)
	return config, err
}

// edited returns the stored settings, and those that edit makes of them. edit sets BindPassword to change it.
func (s *Service) edited(ctx context.Context, edit func(*Settings)) (was, next Settings, err error) {
	if was, err = s.Get(ctx); err != nil {
		return was, next, err
	}
	next = was
	edit(&next)
	if err := cmp.Or(next.Check(), next.checkRoles()); err != nil {
		return was, next, err
	}
	switch {
	case next.BindPassword != "":
		next.SealedPassword, next.BindPassword = s.key.Seal(Document, next.BindPassword), ""
	case was.SealedPassword == "":
		err = apperr.Invalid("bind_password", "Enter the password of the bind DN. An empty one would bind as nobody.")
	case next.URL != was.URL || next.StartTLS != was.StartTLS || next.CA != was.CA || next.BindDN != was.BindDN:
		// Otherwise the password could be read by pointing Stagedoor at another server.
		err = apperr.Invalid("bind_password", "Enter the password again, as the server or the account has changed.")
	}
	return was, next, err
}

func (s *Settings) checkRoles() error {
	below := func(field string, r role.Role) error {
		if r == role.Superadmin {
			return apperr.Invalid(field, "The directory cannot make superadmins. Give a lower role, and promote people under People.")
		}
		return r.Check(field)
	}
	cleaned, ids := map[role.Role][]string{}, map[string]string{}
	for r, names := range s.RoleGroups {
		if err := below("role_groups", r); err != nil {
			return err
		}
		if len(names) > maxRoleGroups {
			return apperr.Invalid("role_groups", "A role can come from up to %d groups.", maxRoleGroups)
		}
		for _, name := range names {
			if name, err := text.Clean("role_groups", name, 1000); err != nil {
				return err
			} else if name != "" {
				if cleaned[r] = append(cleaned[r], name); s.RoleGroupIDs[name] != "" {
					ids[name] = s.RoleGroupIDs[name]
				}
			}
		}
	}
	s.RoleGroups, s.RoleGroupIDs = cleaned, ids
	return below("default_role", s.DefaultRole)
}

// Update stores the settings. It stops a sync that runs by the old ones, and leaves time to preview the next.
func (s *Service) Update(ctx context.Context, edit func(*Settings)) error {
	return s.Store.Atomic(ctx, func(ctx context.Context) error {
		was, next, err := s.edited(ctx, edit)
		if err != nil {
			return err
		}
		state, err := s.Store.SyncState(ctx)
		state.Claim, state.DueAt = "", s.Now().Add(SyncEvery)
		return errors.Join(err, s.Store.SaveSyncState(ctx, state), s.Store.SaveSetting(ctx, Document, next), s.record(ctx, describeChange(&was, &next)))
	})
}

// TurnOff forgets the settings. Its people keep their ids, so that setting it up again finds them.
func (s *Service) TurnOff(ctx context.Context, by account.Actor) error {
	return s.Store.Atomic(ctx, func(ctx context.Context) error {
		if err := errors.Join(s.Store.DeleteSetting(ctx, Document), s.Store.SaveSyncState(ctx, SyncState{ID: 1})); err != nil {
			return err
		}
		return cmp.Or(s.Accounts.CheckNotLockedOut(ctx, by), s.record(ctx, "directory turned off"))
	})
}

// ForgetPassword is for a secret key that has been lost.
func (s *Service) ForgetPassword(ctx context.Context) error {
	current, err := s.Get(ctx)
	if current.SealedPassword == "" || err != nil {
		return err
	}
	current.SealedPassword = ""
	return s.Store.SaveSetting(ctx, Document, current)
}

func (s *Service) keepRoleGroupIDs(ctx context.Context, ids map[string]string) error {
	current, err := s.Get(ctx)
	if err != nil {
		return err
	}
	current.RoleGroupIDs = ids
	return s.Store.SaveSetting(ctx, Document, current)
}

func (s *Service) record(ctx context.Context, detail string) error {
	return s.Audit.Record(ctx, audit.SettingsUpdate, detail, audit.Target{Type: "settings"})
}

func describeChange(was, next *Settings) string {
	diff := audit.Diff{"directory at " + next.URL + " (" + next.Kind + ")"}
	diff.Note("start_tls", was.StartTLS, next.StartTLS)
	diff.Note("bind_dn", was.BindDN, next.BindDN)
	diff.Note("base_dn", was.BaseDN, next.BaseDN)
	diff.Note("group_base_dn", was.GroupBaseDN, next.GroupBaseDN)
	for i, field := range next.Fields() {
		diff.Note(field.Name, *was.Fields()[i].Value, *field.Value)
	}
	for _, r := range role.Admin.Implied() {
		diff.Note("role_groups."+string(r), was.RoleGroups[r], next.RoleGroups[r])
	}
	diff.Note("default_role", was.DefaultRole, next.DefaultRole)
	if was.CA != next.CA {
		diff = append(diff, "ca changed")
	}
	if was.SealedPassword != next.SealedPassword {
		diff = append(diff, "password set")
	}
	return diff.String()
}
