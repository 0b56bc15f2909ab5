package credential

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"sync/atomic"

	"github.com/maypok86/otter/v2"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
)

// maxCached bounds each cache to a few tens of megabytes.
const maxCached = 50_000

type digest [sha256.Size]byte

func digestOf(hash string) (d digest) {
	// Stored hashes are our own hex; a damaged one gives a digest that matches nothing.
	_, _ = hex.Decode(d[:], []byte(hash[:min(len(hash), 2*len(d))]))
	return d
}

// entry is a cached key with what this instance knows of its use, in Unix microseconds.
type entry struct {
	Key
	parent digest
	used   atomic.Int64 // the latest use
	stored atomic.Int64 // the latest use known to be in the database
	queued atomic.Int64 // the latest use that was queued for writing
	// renewed is a remembered session's new end, while that waits to be written.
	renewed atomic.Int64
}

// cache holds keys and their owners under the lease. It never holds a miss, so a new key needs no log entry.
type cache struct {
	store  Store
	lease  *lease.Lease
	keys   *otter.Cache[digest, *entry]
	owners *otter.Cache[string, *Owner]
}

func newCache(store Store, l *lease.Lease) *cache {
	c := &cache{
		store: store, lease: l,
		keys:   otter.Must(&otter.Options[digest, *entry]{MaximumSize: maxCached}),
		owners: otter.Must(&otter.Options[string, *Owner]{MaximumSize: maxCached}),
	}
	l.Follow(c.evict)
	return c
}

func (c *cache) evict(change lease.Change) {
	switch change.Kind {
	case lease.Key:
		c.keys.Invalidate(digestOf(change.Ref))
	case lease.User:
		c.owners.Invalidate(change.Ref)
	case lease.Group:
		c.owners.InvalidateAll()
	case lease.Everything:
		c.keys.InvalidateAll()
		c.owners.InvalidateAll()
	}
}

// key returns nil for an unknown key. With reread it asks the database even if the key is cached.
func (c *cache) key(ctx context.Context, d digest, reread bool) (*entry, error) {
	known, ok := c.keys.GetIfPresent(d)
	if ok && !reread {
		return known, nil
	}
	return c.loadKey(ctx, d, known)
}

func (c *cache) loadKey(ctx context.Context, d digest, known *entry) (e *entry, err error) {
	err = c.lease.Fill(func() error {
		k, err := c.store.KeyByHash(ctx, hex.EncodeToString(d[:]))
		if k == nil || err != nil {
			return err
		}
		e = &entry{Key: *k}
		if k.ParentHash != nil {
			e.parent = digestOf(*k.ParentHash)
		}
		if k.LastUsedAt != nil {
			e.stored.Store(k.LastUsedAt.UnixMicro())
			e.used.Store(k.LastUsedAt.UnixMicro())
		}
		if known != nil {
			e.used.Store(max(e.used.Load(), known.used.Load()))
			e.renewed.Store(known.renewed.Load())
		}
		return nil
	}, func() {
		if e != nil {
			c.keys.Set(d, e)
		}
	})
	return e, err
}

func (c *cache) owner(ctx context.Context, id string) (*Owner, error) {
	if o, ok := c.owners.GetIfPresent(id); ok {
		return o, nil
	}
	var o *Owner
	err := c.lease.Fill(func() error {
		u, err := c.store.User(ctx, id)
		if u != nil && err == nil {
			o = NewOwner(u)
		}
		return err
	}, func() {
		if o != nil {
			c.owners.Set(id, o)
		}
	})
	return o, err
}
