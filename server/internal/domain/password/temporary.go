package password

import (
	"crypto/rand"
	"strings"
)

// Temporary returns a random password of 72 bits that can be read out over the
// phone, such as "bamuko-tidosa-fujipa-hozanu": twelve syllables, each one of 64.
func Temporary() string {
	// No c, q, w, x or y, and no e, whose sounds have other spellings.
	const consonants, vowels = "bdfghjklmnprstvz", "aiou"
	var random [12]byte
	_, _ = rand.Read(random[:]) // documented never to fail
	var pw strings.Builder
	for i, b := range random {
		if i > 0 && i%3 == 0 {
			pw.WriteByte('-')
		}
		pw.WriteByte(consonants[b>>4])
		pw.WriteByte(vowels[b&3])
	}
	return pw.String()
}
