package store

import (
	"context"
	"encoding/json"

	"gorm.io/gorm"
)

// Installation identifies a database and the secret key that belongs to it.
type Installation struct{ ID, SecretFingerprint string }

// Installation returns nil until a server has run.
func (s *Store) Installation(ctx context.Context) (*Installation, error) {
	return one[Installation](ctx, s, "SELECT * FROM installation")
}

// SaveInstallation adds or replaces the one row.
func (s *Store) SaveInstallation(ctx context.Context, i Installation) error {
	return s.write(ctx, func(db *gorm.DB) error { return upsert(db, "installation", "id", &i) })
}

// LoadSetting implements settings.Store.
func (s *Store) LoadSetting(ctx context.Context, name string, into any) error {
	value, err := one[string](ctx, s, "SELECT value FROM settings WHERE name = ?", name)
	if value == nil || err != nil {
		return err
	}
	return json.Unmarshal([]byte(*value), into)
}

// SaveSetting implements settings.Store.
func (s *Store) SaveSetting(ctx context.Context, name string, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return s.exec(ctx, "INSERT INTO settings (name, value) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value", name, string(encoded))
}

// DeleteSetting implements directory.Store.
func (s *Store) DeleteSetting(ctx context.Context, name string) error {
	return s.exec(ctx, "DELETE FROM settings WHERE name = ?", name)
}
