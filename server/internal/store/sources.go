package store

import (
	"cmp"
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// attachOrigins finds the provider that each account came from: the one that is named as its creator.
// A later provider of the same name counts only once they have linked it.
func (s *Store) attachOrigins(ctx context.Context, users map[string]*account.User) error {
	var ids []string
	for id, u := range users {
		if u.CreatingProvider() != "" {
			ids = append(ids, id)
		}
	}
	if len(ids) == 0 || s.format < 7 {
		return nil
	}
	origins, err := all[struct {
		UserID, Name, Label string
		Linked              bool
		RecheckDays         int
		RecheckSince        *time.Time
		CreatedAt           time.Time
	}](ctx, s, `SELECT u.id AS user_id, p.name, p.label, p.recheck_days, p.recheck_since, p.created_at,
		EXISTS (SELECT 1 FROM identities i WHERE i.user_id = u.id AND i.provider_id = p.id) AS linked
		FROM users u JOIN providers p ON u.created_by = '(' || p.name || ')' WHERE u.id IN ?`, ids)
	for _, o := range origins {
		if u := users[o.UserID]; o.Linked || !o.CreatedAt.After(*cmp.Or(u.RecheckedAt, &u.CreatedAt)) {
			u.SetOrigin(account.Origin{Name: o.Name, Label: o.Label, Linked: o.Linked}, o.RecheckDays, o.RecheckSince)
		}
	}
	return err
}

// ProvidersRoles implements account.Store.
func (s *Store) ProvidersRoles(ctx context.Context, u *account.User) ([]role.Role, error) {
	return all[role.Role](ctx, s, "SELECT role FROM providers WHERE '(' || name || ')' = ? OR id IN (SELECT provider_id FROM identities WHERE user_id = ?)", u.CreatedBy, u.ID)
}

// UsersCreatedBy implements account.Store.
func (s *Store) UsersCreatedBy(ctx context.Context, creator, afterID string) ([]*account.User, error) {
	return s.usersWithGroups(ctx, "SELECT * FROM users WHERE created_by = ? AND id > ? ORDER BY id LIMIT 100", creator, afterID)
}

// DeleteIdleGroup implements account.GroupStore. It does nothing during an import, which finds groups by name.
func (s *Store) DeleteIdleGroup(ctx context.Context, g *account.Group) error {
	busy, err := all[int](ctx, s, "SELECT 1 FROM memberships WHERE group_id = ? UNION ALL SELECT 1 FROM stages WHERE abandoned = '' LIMIT 1", g.ID)
	if len(busy) > 0 || err != nil {
		return err
	}
	providers, err := s.Providers(ctx, false)
	if err != nil || slices.ContainsFunc(providers, func(p federation.Provider) bool { return slices.Contains(p.Groups, g.Name) }) {
		return err
	}
	return s.discardGroup(ctx, g)
}

// SaveGroupSources implements account.GroupStore.
func (s *Store) SaveGroupSources(ctx context.Context, g *account.Group) error {
	return s.exec(ctx, "UPDATE user_groups SET source = ?, sources = ?, directory_id = ? WHERE id = ?", g.Source, g.Sources, g.DirectoryID, g.ID)
}

// MembersBySource implements account.GroupStore.
func (s *Store) MembersBySource(ctx context.Context, groupID, source, afterID string) ([]string, error) {
	return all[string](ctx, s, "SELECT user_id FROM memberships WHERE group_id = ? AND user_id > ? AND ' ' || sources || ' ' LIKE ? ORDER BY user_id LIMIT ?",
		groupID, afterID, "% "+source+" %", batchRows)
}

// DirectoryUser implements account.Store.
func (s *Store) DirectoryUser(ctx context.Context, directoryID string) (*account.User, error) {
	users, err := s.usersWithGroups(ctx, "SELECT * FROM users WHERE directory_id <> '' AND directory_id = ?", directoryID)
	if len(users) == 0 || err != nil {
		return nil, err
	}
	return users[0], nil
}

// DirectoryUsers implements directory.Store.
func (s *Store) DirectoryUsers(ctx context.Context, afterDirectoryID string) ([]*account.User, error) {
	return s.usersWithGroups(ctx, "SELECT * FROM users WHERE directory_id <> '' AND directory_id > ? ORDER BY directory_id LIMIT 500", afterDirectoryID)
}

// GroupsInUse implements account.GroupStore.
func (s *Store) GroupsInUse(ctx context.Context) (map[string]bool, error) {
	apps, err := s.Apps(ctx)
	used := map[string]bool{}
	for _, app := range apps {
		for _, list := range app.GroupLists() {
			for _, name := range *list {
				used[name] = true
			}
		}
	}
	return used, err
}

// SyncState implements directory.Store.
func (s *Store) SyncState(ctx context.Context) (directory.SyncState, error) {
	state, err := one[directory.SyncState](ctx, s, "SELECT * FROM directory_sync")
	if state == nil {
		return directory.SyncState{ID: 1}, err
	}
	return *state, err
}

// SyncClaim implements directory.Store.
func (s *Store) SyncClaim(ctx context.Context) (string, time.Time, error) {
	state, err := one[directory.SyncState](ctx, s, "SELECT claim, claimed_until FROM directory_sync")
	if state == nil {
		return "", time.Time{}, err
	}
	return state.Claim, state.ClaimedUntil, err
}

// SaveSyncState implements directory.Store.
func (s *Store) SaveSyncState(ctx context.Context, state directory.SyncState) error {
	return s.write(ctx, func(db *gorm.DB) error { return upsert(db, "directory_sync", "id", &state) })
}
