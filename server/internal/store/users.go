package store

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

type userRow struct {
	account.User
	NameKey, StageID string
}

// User implements account.Store.
func (s *Store) User(ctx context.Context, id string) (*account.User, error) {
	u, err := one[account.User](ctx, s, "SELECT * FROM users WHERE id = ? AND "+s.visible("users"), id)
	if u == nil || err != nil {
		return nil, err
	}
	return u, s.attachGroups(ctx, u)
}

// UsersByID implements account.Store.
func (s *Store) UsersByID(ctx context.Context, ids []string) ([]*account.User, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	return s.usersWithGroups(ctx, "SELECT * FROM users WHERE id IN ? AND "+s.visible("users"), ids)
}

// attachGroups fills in what is kept outside the table users.
func (s *Store) attachGroups(ctx context.Context, users ...*account.User) error {
	byID := map[string]*account.User{}
	for _, u := range users {
		u.Groups, byID[u.ID] = []string{}, u
	}
	rows, err := all[struct{ UserID, Name, Sources string }](ctx, s,
		"SELECT m.*, g.name FROM memberships m JOIN user_groups g ON g.id = m.group_id WHERE m.user_id IN ? AND "+s.visible("g"),
		slices.Collect(maps.Keys(byID)))
	for _, row := range rows {
		byID[row.UserID].AddMembership(row.Name, strings.Fields(row.Sources))
	}
	for _, u := range users {
		slices.Sort(u.Groups)
	}
	return errors.Join(err, s.attachOrigins(ctx, byID))
}

type loginName struct{ Name, UserID string }

// NameOwners implements account.Store.
func (s *Store) NameOwners(ctx context.Context, names []string) (map[string]string, error) {
	owners := map[string]string{}
	for some := range slices.Chunk(names, 500) {
		rows, err := all[loginName](ctx, s, "SELECT n.name, n.user_id FROM login_names n WHERE n.name IN ? AND "+s.visibleUser("n.user_id"), some)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			owners[row.Name] = row.UserID
		}
	}
	return owners, nil
}

// CountSuperadmins implements account.Store.
func (s *Store) CountSuperadmins(ctx context.Context) (int64, error) {
	query := "SELECT count(*) FROM users WHERE role = 'superadmin' AND active AND id <> ? AND " + s.visible("users")
	if s.format >= 8 {
		query += " AND expires_at IS NULL"
	}
	return s.count(ctx, query, account.DevID)
}

// UnnotedExpiries implements account.Store.
func (s *Store) UnnotedExpiries(ctx context.Context, now time.Time) ([]string, error) {
	return all[string](ctx, s, "SELECT id FROM users WHERE expires_at <= ? AND NOT expiry_noted LIMIT 10000", now)
}

// AddUsers implements account.Store. Their groups must exist.
func (s *Store) AddUsers(ctx context.Context, users []account.User) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		for i := range users {
			if err := s.releaseNames(ctx, &users[i]); err != nil {
				return err
			}
		}
		return s.run(ctx, func(db *gorm.DB) error { return insertUsers(db, users, "") })
	})
}

func insertUsers(db *gorm.DB, users []account.User, stage string) error {
	rows := make([]userRow, len(users))
	for i, u := range users {
		rows[i] = userRow{u, account.Fold(u.Username), stage}
	}
	if err := insert(db, "users", rows); err != nil {
		return err
	}
	return addLookups(db, users)
}

// SaveUser implements account.Store. The user's groups must exist.
func (s *Store) SaveUser(ctx context.Context, u *account.User) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		if err := s.releaseNames(ctx, u); err != nil {
			return err
		}
		return s.replaceUser(ctx, u)
	})
}

func (s *Store) replaceUser(ctx context.Context, u *account.User) error {
	return s.write(ctx, func(db *gorm.DB) error {
		if err := db.Table("users").Select("*").Omit("id").Updates(u).Error; err != nil {
			return err
		}
		for _, table := range []string{"login_names", "user_terms", "memberships"} {
			if err := db.Exec("DELETE FROM "+table+" WHERE user_id = ?", u.ID).Error; err != nil {
				return err
			}
		}
		return addLookups(db, []account.User{*u})
	})
}

// addLookups writes the rows by which users are found: their names, search terms and groups.
func addLookups(db *gorm.DB, users []account.User) error {
	type term struct{ Term, UserID string }
	var names []loginName
	var terms []term
	type membership struct{ group, sources string }
	members := map[membership][]string{}
	for _, u := range users {
		for _, name := range u.LoginNames() {
			names = append(names, loginName{name, u.ID})
		}
		for _, word := range u.SearchTerms() {
			terms = append(terms, term{word, u.ID})
		}
		for _, group := range u.Groups {
			m := membership{group, strings.Join(u.GroupSources[group], " ")}
			members[m] = append(members[m], u.ID)
		}
	}
	for m, ids := range members {
		err := db.Exec("INSERT INTO memberships (user_id, group_id, sources) SELECT u.id, g.id, ? FROM user_groups g CROSS JOIN users u WHERE g.name_key = ? AND u.id IN ?",
			m.sources, account.GroupKey(m.group), ids).Error
		if err != nil {
			return err
		}
	}
	if err := insert(db, "login_names", names); err != nil {
		return err
	}
	return insert(db, "user_terms", terms)
}

// DeleteUser implements account.Store.
func (s *Store) DeleteUser(ctx context.Context, id string) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		return errors.Join(s.endSignIns(ctx, "user_id = ?", id), s.revoke(ctx, "DELETE FROM users WHERE id = ?", id))
	})
}

// NoteLogin implements signin.Store.
func (s *Store) NoteLogin(ctx context.Context, userID string, at time.Time) error {
	return s.exec(ctx, "UPDATE users SET last_login_at = ? WHERE id = ?", at, userID)
}

// Rehash implements signin.Store.
func (s *Store) Rehash(ctx context.Context, userID, hash string) error {
	return s.exec(ctx, "UPDATE users SET password_hash = ? WHERE id = ?", hash, userID)
}

type avatarRow struct {
	UserID string
	Data   []byte
}

// Avatar implements account.Store.
func (s *Store) Avatar(ctx context.Context, userID string) ([]byte, error) {
	row, err := one[avatarRow](ctx, s, "SELECT * FROM avatars WHERE user_id = ?", userID)
	if row == nil {
		return nil, err
	}
	return row.Data, err
}

// SaveAvatar implements account.Store.
func (s *Store) SaveAvatar(ctx context.Context, userID string, data []byte) error {
	if data == nil {
		return s.exec(ctx, "DELETE FROM avatars WHERE user_id = ?", userID)
	}
	return s.write(ctx, func(db *gorm.DB) error { return upsert(db, "avatars", "user_id", &avatarRow{userID, data}) })
}
