package store

import (
	"context"
	"slices"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// Apps implements gate.Store.
func (s *Store) Apps(ctx context.Context) ([]gate.App, error) { return s.apps(ctx, "true") }

// App implements gate.Store.
func (s *Store) App(ctx context.Context, id string) (*gate.App, error) {
	apps, err := s.apps(ctx, "id = ?", id)
	if len(apps) == 0 || err != nil {
		return nil, err
	}
	return &apps[0], nil
}

func (s *Store) apps(ctx context.Context, where string, args ...any) (apps []gate.App, err error) {
	err = s.run(ctx, func(db *gorm.DB) error {
		rows, err := db.Raw(s.selectApps(where), args...).Rows()
		if err != nil {
			return err
		}
		defer rows.Close()
		for apps = nil; rows.Next(); {
			app, err := scanApp(rows)
			if err != nil {
				return err
			}
			apps = append(apps, app)
		}
		return rows.Err()
	})
	return apps, err
}

// SaveApp implements gate.Store.
func (s *Store) SaveApp(ctx context.Context, app *gate.App) error {
	return s.write(ctx, func(db *gorm.DB) error { return upsert(db.Omit(unreadableColumns(app)...), "apps", "id", app) })
}

// DeleteApp implements gate.Store.
func (s *Store) DeleteApp(ctx context.Context, id string) error {
	return s.exec(ctx, "DELETE FROM apps WHERE id = ?", id)
}

// DeleteAppCookies implements gate.Store.
func (s *Store) DeleteAppCookies(ctx context.Context, id string) error {
	return s.deleteInBatches(ctx, "api_keys", "id", "app_id = ?", id)
}

// MissingApps implements credential.Store.
func (s *Store) MissingApps(ctx context.Context, ids []string) ([]string, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	found, err := all[string](ctx, s, "SELECT id FROM apps WHERE id IN ?", ids)
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return slices.Contains(found, id) }), err
}

// writeForApps runs fn in a transaction, with the ids of the apps that exist.
func (s *Store) writeForApps(ctx context.Context, fn func(db *gorm.DB, ids []string) error) error {
	return s.write(ctx, func(db *gorm.DB) error {
		var ids []string
		if err := db.Raw("SELECT id FROM apps").Scan(&ids).Error; err != nil {
			return err
		}
		return fn(db, ids)
	})
}

// SaveContacts implements gate.Store.
func (s *Store) SaveContacts(ctx context.Context, contacts []gate.Contact) error {
	return s.writeForApps(ctx, func(db *gorm.DB, ids []string) error {
		for _, c := range contacts {
			if !slices.Contains(ids, c.AppID) {
				continue
			}
			if err := upsert(db, "contacts", "app_id", &c); err != nil {
				return err
			}
		}
		return nil
	})
}

// DeleteContact implements gate.Store.
func (s *Store) DeleteContact(ctx context.Context, appID string) error {
	return s.exec(ctx, "DELETE FROM contacts WHERE app_id = ?", appID)
}

// Contact implements gate.Store.
func (s *Store) Contact(ctx context.Context, appID string) (*gate.Contact, error) {
	return one[gate.Contact](ctx, s, "SELECT * FROM contacts WHERE app_id = ?", appID)
}

// Contacts implements gate.Store.
func (s *Store) Contacts(ctx context.Context) ([]gate.Contact, error) {
	return all[gate.Contact](ctx, s, "SELECT * FROM contacts")
}
