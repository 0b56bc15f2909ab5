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
	// Holder is the session, address or person whose room the ticket's Size in bytes counts against.
	Holder string
	Size   int
}

// SecondFactor is the kind of ticket that a sign-in holds between its two factors.
const SecondFactor = "second factor"

// Store keeps tickets.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	// AddTicket first deletes the oldest tickets of the kind that leave the new one no room.
	AddTicket(ctx context.Context, t Ticket, room Room) error
	// Ticket returns nil if there is none.
	Ticket(ctx context.Context, kind, hash string) (*Ticket, error)
	DeleteTicket(ctx context.Context, hash string) error
}

// Issuer issues and redeems tickets of one kind, each carrying a T.
type Issuer[T any] struct {
	store Store
	now   func() time.Time
	kind  string
	life  time.Duration
}

// NewIssuer returns an Issuer whose tickets last for life.
func NewIssuer[T any](store Store, now func() time.Time, kind string, life time.Duration) *Issuer[T] {
	return &Issuer[T]{store: store, now: now, kind: kind, life: life}
}

// Issue returns a new ticket's secret. A ticket that is held for a user ends with their sessions.
func (i *Issuer[T]) Issue(ctx context.Context, holder Holder, payload T) (string, error) {
	return i.issue(ctx, holder, payload, maxPerUser)
}

// Replace is Issue that ends the user's other tickets of this kind.
func (i *Issuer[T]) Replace(ctx context.Context, holder Holder, payload T) (string, error) {
	return i.issue(ctx, holder, payload, 1)
}

func (i *Issuer[T]) issue(ctx context.Context, holder Holder, payload T, perUser int) (string, error) {
	encoded, err := encode(payload)
	if err != nil {
		return "", err
	}
	code := secret.Token(32)
	t := Ticket{Hash: secret.Hash(code), Kind: i.kind, Payload: encoded, ExpiresAt: i.now().Add(i.life), Holder: holder.key, Size: len(encoded) + rowOverhead}
	room := Room{HolderBytes: maxHolderBytes, Count: maxAnonymous}
	if holder.userID != "" {
		t.UserID, room.Count = &holder.userID, perUser
	}
	return code, i.store.AddTicket(ctx, t, room)
}

// Peek returns a live ticket's payload without spending it, or nil.
func (i *Issuer[T]) Peek(ctx context.Context, code string) (*T, error) {
	t, err := i.store.Ticket(ctx, i.kind, secret.Hash(code))
	if err != nil || t == nil || !i.now().Before(t.ExpiresAt) {
		return nil, err
	}
	var payload T
	return &payload, json.Unmarshal([]byte(t.Payload), &payload)
}

// Redeem spends a ticket. Of any number of racing calls, one gets the payload and the rest nil.
func (i *Issuer[T]) Redeem(ctx context.Context, code string) (*T, error) {
	// Looking first keeps made-up codes away from the write lock.
	payload, err := i.Peek(ctx, code)
	if payload == nil || err != nil {
		return nil, err
	}
	err = i.store.Atomic(ctx, func(ctx context.Context) error {
		if payload, err = i.Peek(ctx, code); payload == nil || err != nil {
			return err
		}
		return i.store.DeleteTicket(ctx, secret.Hash(code))
	})
	if err != nil {
		return nil, err
	}
	return payload, nil
}
