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
}

// NewHasher returns a Hasher that works on at most running passwords at once
// and lets at most waiting more queue. Others get apperr.Unavailable.
func NewHasher(running, waiting int) *Hasher {
	return &Hasher{queue: newQueue(running, waiting)}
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
	leave, err := h.queue.takeTurn(ctx)
	if err != nil {
		return false, false, err
	}
	defer leave()

	composed := norm.NFC.String(pw)
	if encoded != "" && Importable(encoded) != nil {
		stored, err := parseArgonHash(encoded)
		if err != nil {
			return false, false, err
		}
		ok = stored.matches(composed)
		return ok, ok && stored.cost != currentCost(), nil
	}

	// A quick answer would tell a stranger which names exist or were imported.
	newArgonHash(composed)
	if encoded == "" {
		return false, false, nil
	}
	// htpasswd hashed whatever bytes it was given, without normalising them.
	ok = matchesImported(pw, encoded) || (composed != pw && matchesImported(composed, encoded))
	return ok, ok, nil
}
