package store

import (
	"context"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
)

// DeviceCode implements oauth.DeviceStore.
func (s *Store) DeviceCode(ctx context.Context, hash string) (*oauth.DeviceCode, error) {
	return one[oauth.DeviceCode](ctx, s, "SELECT * FROM device_codes WHERE hash = ?", hash)
}

// DeviceCodeByUserCode implements oauth.DeviceStore.
func (s *Store) DeviceCodeByUserCode(ctx context.Context, hash string) (*oauth.DeviceCode, error) {
	return one[oauth.DeviceCode](ctx, s, "SELECT * FROM device_codes WHERE user_code_hash = ?", hash)
}

// SaveDeviceCode implements oauth.DeviceStore.
func (s *Store) SaveDeviceCode(ctx context.Context, d *oauth.DeviceCode, keep int) error {
	whose, args := "user_id IS NULL", []any{}
	if d.UserID != nil {
		whose, args = "user_id = ?", []any{*d.UserID}
	}
	return s.Atomic(ctx, func(ctx context.Context) error {
		if err := s.keepNewest(ctx, "device_codes", "hash", "expires_at", keep-1, whose, args...); err != nil {
			return err
		}
		return s.run(ctx, func(db *gorm.DB) error { return upsert(db, "device_codes", "hash", d) })
	})
}

// DeleteDeviceCode implements oauth.DeviceStore.
func (s *Store) DeleteDeviceCode(ctx context.Context, hash string) error {
	return s.exec(ctx, "DELETE FROM device_codes WHERE hash = ?", hash)
}
