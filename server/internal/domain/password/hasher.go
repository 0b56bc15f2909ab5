// Package password hashes, verifies and judges passwords, and makes temporary ones.
package password

import (
	"context"

	"golang.org/x/text/unicode/norm"
)

// Hasher hashes and verifies passwords with a bound on the memory that a
// flood of sign-ins can take. It is safe for concurrent use.
type Hasher struct {
	queue *queue
	// imported is apart and narrower, so that guesses at costly hashes cannot take every core, or much memory.
	imported *queue
}

// NewHasher returns a Hasher that works on at most running passwords at once
// and lets at most waiting more queue. Others get apperr.Unavailable.
// Beside those it checks one or two imported hashes.
func NewHasher(running, waiting int) *Hasher {
	return &Hasher{queue: newQueue(running, waiting), imported: newQueue(min(running/2, 2), waiting)}
}

// Hash returns the argon2id hash of pw in the PHC string format.
func (h *Hasher) Hash(ctx context.Context, pw string) (string, error) {
	leave, err := h.queue.takeTurn(ctx)
	if err != nil {
		return "", err
	}
	defer leave()
	return newArgonHash(norm.NFC.String(pw)).String(), nil
}

// Verify reports whether pw matches encoded and, if it does, whether the hash
// should be replaced by a fresh one. An empty encoded stands for an account
// that does not exist or has no password: it takes as long and never matches.
func (h *Hasher) Verify(ctx context.Context, pw, encoded string) (ok, outdated bool, err error) {
	composed := norm.NFC.String(pw)
	if own, err := parseArgonHash(encoded); err == nil && own.cost == currentCost() {
		leave, err := h.queue.takeTurn(ctx)
		if err != nil {
			return false, false, err
		}
		defer leave()
		return own.matches(composed), false, nil
	}

	// A quick answer would tell a stranger which names exist or were imported.
	if _, err := h.Hash(ctx, pw); err != nil || encoded == "" {
		return false, false, err
	}
	scheme, err := schemeOf(encoded)
	if err != nil {
		return false, false, errUnreadableHash
	}
	if err := h.imported.enter(ctx); err != nil {
		return false, false, err
	}
	defer h.imported.leave()
	// Other systems hashed whatever bytes they were given, without normalising them.
	ok = scheme.matches(pw, encoded) || (composed != pw && scheme.matches(composed, encoded))
	return ok, ok, nil
}
