package store

import (
	"context"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
)

// attachOrigins finds the provider that each account came from: the one that is named as its creator, for as long as they are linked.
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
	links, err := all[struct {
		UserID, Name, Label      string
		RecheckDays              int
		RecheckSince, SignedInAt *time.Time
	}](ctx, s, `SELECT i.user_id, i.signed_in_at, p.name, p.label, p.recheck_days, p.recheck_since
		FROM identities i JOIN providers p ON p.id = i.provider_id WHERE i.user_id IN ?`, ids)
	for _, link := range links {
		if u := users[link.UserID]; link.Name == u.CreatingProvider() {
			u.NoteOrigin(link.Name, link.Label, link.RecheckDays, link.RecheckSince, link.SignedInAt)
		}
	}
	return err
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
