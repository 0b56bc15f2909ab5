package lease

import (
	"context"
	"sync/atomic"
)

// Value caches one thing that is loaded whole, such as the list of apps.
type Value[T any] struct {
	lease   *Lease
	load    func(context.Context) (*T, error)
	loading chan struct{}
	current atomic.Pointer[T]
	last    atomic.Pointer[T]
}

// NewValue returns a Value that is loaded again after any change of the given kind.
func NewValue[T any](l *Lease, kind string, load func(context.Context) (*T, error)) *Value[T] {
	v := &Value[T]{lease: l, load: load, loading: make(chan struct{}, 1)}
	l.Follow(func(c Change) {
		if c.Kind == kind || c.Kind == Everything {
			v.current.Store(nil)
		}
	})
	return v
}

// Get returns the value, which is shared and must not be modified.
// It must not be called inside a transaction, whose uncommitted state it would cache.
func (v *Value[T]) Get(ctx context.Context) (*T, error) {
	if err := v.lease.Hold(ctx); err != nil {
		return nil, err
	}
	if value := v.current.Load(); value != nil {
		return value, nil
	}
	select {
	case v.loading <- struct{}{}:
		defer func() { <-v.loading }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	// Whoever was ahead in the queue may have loaded it, or found the database gone.
	if err := v.lease.Hold(ctx); err != nil {
		return nil, err
	}
	value := v.current.Load()
	if value != nil {
		return value, nil
	}
	err := v.lease.Fill(func() (err error) {
		value, err = v.load(ctx)
		return err
	}, func() { v.current.Store(value) })
	if err != nil {
		return nil, err
	}
	v.last.Store(value)
	return value, nil
}

// Last returns the latest value loaded, however old, or nil. It must not be used to grant access.
func (v *Value[T]) Last() *T { return v.last.Load() }
