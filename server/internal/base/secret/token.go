package secret

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
)

const alphabet = "abcdefghijklmnopqrstuvwxyz0123456789"

// Token returns n uniformly random characters of [a-z0-9].
func Token(n int) string {
	token := make([]byte, 0, n)
	var raw [64]byte
	for len(token) < n {
		rand.Read(raw[:])
		for _, b := range raw {
			// Bytes past the last whole multiple of the alphabet would bias it.
			if int(b) < 256/len(alphabet)*len(alphabet) && len(token) < n {
				token = append(token, alphabet[int(b)%len(alphabet)])
			}
		}
	}
	return string(token)
}

// Hash returns the form in which a random token is stored: its SHA-256, in hex.
func Hash(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}

// Equal compares in constant time.
func Equal(a, b string) bool { return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1 }
