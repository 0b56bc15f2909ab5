package store

import (
	"context"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// AddTicket implements ticket.Store.
func (s *Store) AddTicket(ctx context.Context, t ticket.Ticket) error {
	return s.write(ctx, func(db *gorm.DB) error { return db.Table("tickets").Create(&t).Error })
}

// Ticket implements ticket.Store.
func (s *Store) Ticket(ctx context.Context, kind, hash string) (*ticket.Ticket, error) {
	return one[ticket.Ticket](ctx, s, "SELECT * FROM tickets WHERE hash = ? AND kind = ?", hash, kind)
}

// DeleteTicket implements ticket.Store.
func (s *Store) DeleteTicket(ctx context.Context, hash string) error {
	return s.exec(ctx, "DELETE FROM tickets WHERE hash = ?", hash)
}
