// Package ticket issues short-lived, single-use secrets that any instance can redeem.
package ticket

import (
	"context"
	"encoding/json"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
)

// Ticket is the stored form. Only the secret's hash is kept.
type Ticket struct {
	Hash, Kind string
	UserID     *string
	Payload    string
	ExpiresAt  time.Time
}

// Store keeps tickets.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	AddTicket(ctx context.Context, t Ticket) error
	// Ticket returns nil if there is none.
	Ticket(ctx context.Context, kind, hash string) (*Ticket, error)
	DeleteTicket(ctx context.Context, hash string) error
}

// Booth issues and redeems tickets of one kind, each carrying a T.
type Booth[T any] struct {
	store Store
	now   func() time.Time
	kind  string
	life  time.Duration
}

// NewBooth returns a Booth whose tickets last for life.
func NewBooth[T any](store Store, now func() time.Time, kind string, life time.Duration) *Booth[T] {
	return &Booth[T]{store: store, now: now, kind: kind, life: life}
}

// Issue returns a new ticket's secret. The ticket ends with its user's sessions.
func (b *Booth[T]) Issue(ctx context.Context, userID string, payload T) (string, error) {
	encoded, err := json.Marshal(payload)
	if err != nil {
		return "", err
	}
	code := secret.Token(32)
	t := Ticket{Hash: secret.Hash(code), Kind: b.kind, Payload: string(encoded), ExpiresAt: b.now().Add(b.life)}
	if userID != "" {
		t.UserID = &userID
	}
	return code, b.store.AddTicket(ctx, t)
}

// Peek returns a live ticket's payload without spending it, or nil.
func (b *Booth[T]) Peek(ctx context.Context, code string) (*T, error) {
	t, err := b.store.Ticket(ctx, b.kind, secret.Hash(code))
	if err != nil || t == nil || !b.now().Before(t.ExpiresAt) {
		return nil, err
	}
	var payload T
	return &payload, json.Unmarshal([]byte(t.Payload), &payload)
}

// Redeem spends a ticket. Of any number of racing calls, one gets the payload and the rest nil.
func (b *Booth[T]) Redeem(ctx context.Context, code string) (*T, error) {
	// Looking first keeps made-up codes away from the write lock.
	payload, err := b.Peek(ctx, code)
	if payload == nil || err != nil {
		return nil, err
	}
	err = b.store.Atomic(ctx, func(ctx context.Context) error {
		if payload, err = b.Peek(ctx, code); payload == nil || err != nil {
			return err
		}
		return b.store.DeleteTicket(ctx, secret.Hash(code))
	})
	if err != nil {
		return nil, err
	}
	return payload, nil
}
