package store

import (
	"context"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// AddTicket implements ticket.Store.
func (s *Store) AddTicket(ctx context.Context, t ticket.Ticket, room ticket.Room) error {
	return s.write(ctx, func(db *gorm.DB) error {
		err := db.Exec(`DELETE FROM tickets WHERE hash IN (SELECT hash FROM (SELECT hash, sum(size) OVER (ORDER BY expires_at DESC ROWS UNBOUNDED PRECEDING) AS held
			FROM tickets WHERE kind = ? AND holder = ?) newest WHERE held > ?)`, t.Kind, t.Holder, room.HolderBytes-t.Size).Error
		if err != nil {
			return err
		}
		whose, args := "user_id IS NULL", []any{t.Kind, room.Count - 1}
		if t.UserID != nil {
			whose, args = "user_id = ?", append([]any{*t.UserID}, args...)
		}
		err = db.Exec("DELETE FROM tickets WHERE hash IN (SELECT hash FROM tickets WHERE "+whose+" AND kind = ? ORDER BY expires_at DESC"+unlimited+" OFFSET ?)", args...).Error
		if err != nil {
			return err
		}
		return db.Table("tickets").Create(&t).Error
	})
}

// Ticket implements ticket.Store.
func (s *Store) Ticket(ctx context.Context, kind, hash string) (*ticket.Ticket, error) {
	return one[ticket.Ticket](ctx, s, "SELECT * FROM tickets WHERE hash = ? AND kind = ?", hash, kind)
}

// DeleteTicket implements ticket.Store.
func (s *Store) DeleteTicket(ctx context.Context, hash string) error {
	return s.exec(ctx, "DELETE FROM tickets WHERE hash = ?", hash)
}
