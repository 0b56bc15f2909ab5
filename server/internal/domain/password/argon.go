package password

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/crypto/argon2"
)

const (
	saltBytes  = 16
	keyBytes   = 32
	costFormat = "m=%d,t=%d,p=%d"

	// Ceilings on a stored hash, so that one bad row cannot exhaust the server.
	maxMemoryKiB = 128 << 10
	maxPasses    = 10
	maxLanes     = 8
)

var errUnreadableHash = errors.New("the stored password hash is damaged, of an unknown scheme or too costly to check")

type argonCost struct {
	memoryKiB, passes uint32
	lanes             uint8
}

func currentCost() argonCost { return argonCost{memoryKiB: 19 << 10, passes: 2, lanes: 1} }

func (c argonCost) derive(pw string, salt []byte) []byte {
	return argon2.IDKey([]byte(pw), salt, c.passes, c.memoryKiB, c.lanes, keyBytes)
}

func (c argonCost) bounded() bool {
	return c.memoryKiB >= 8 && c.memoryKiB <= maxMemoryKiB &&
		c.passes >= 1 && c.passes <= maxPasses &&
		c.lanes >= 1 && c.lanes <= maxLanes
}

type argonHash struct {
	cost      argonCost
	salt, key []byte
}

func newArgonHash(pw string) argonHash {
	h := argonHash{cost: currentCost(), salt: make([]byte, saltBytes)}
	_, _ = rand.Read(h.salt) // documented never to fail
	h.key = h.cost.derive(pw, h.salt)
	return h
}

func (h argonHash) matches(pw string) bool {
	return subtle.ConstantTimeCompare(h.cost.derive(pw, h.salt), h.key) == 1
}

func (h argonHash) String() string {
	return fmt.Sprintf("$argon2id$v=%d$"+costFormat+"$%s$%s", argon2.Version,
		h.cost.memoryKiB, h.cost.passes, h.cost.lanes,
		base64.RawStdEncoding.EncodeToString(h.salt), base64.RawStdEncoding.EncodeToString(h.key))
}

func parseArgonHash(encoded string) (argonHash, error) {
	parts := strings.Split(encoded, "$")
	if len(parts) != 6 {
		return argonHash{}, errUnreadableHash
	}
	var h argonHash
	var saltErr, keyErr error
	_, costErr := fmt.Sscanf(parts[3], costFormat, &h.cost.memoryKiB, &h.cost.passes, &h.cost.lanes)
	h.salt, saltErr = base64.RawStdEncoding.DecodeString(parts[4])
	h.key, keyErr = base64.RawStdEncoding.DecodeString(parts[5])
	// Writing it out again checks the scheme, the version and every separator.
	if errors.Join(costErr, saltErr, keyErr) != nil || h.String() != encoded ||
		!h.cost.bounded() || len(h.salt) < 8 || len(h.key) != keyBytes {
		return argonHash{}, errUnreadableHash
	}
	return h, nil
}
