package password

import (
	"regexp"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

const maxHashBytes = 512

var desHash = regexp.MustCompile(`^[./A-Za-z0-9]{13}$`)

// Importable returns nil for another system's hash that Verify accepts. The error
// names the scheme and never quotes the hash, which may be a password in plain text.
func Importable(hash string) error {
	_, err := schemeOf(hash)
	return err
}

// schemeOf returns the scheme of a hash that is well formed and cheap enough to check.
func schemeOf(hash string) (*scheme, error) {
	refuse := func(what string) error {
		return apperr.Invalid("password", "The password %s. Set it again with bcrypt (htpasswd -B), or add this person with a temporary password.", what)
	}
	for i := range schemes {
		s := &schemes[i]
		if !s.prefix.MatchString(hash) {
			continue
		}
		parts := s.form.FindStringSubmatch(hash[:min(len(hash), maxHashBytes)])
		if parts == nil || len(hash) > maxHashBytes {
			return nil, refuse("is a damaged " + s.name + " hash")
		}
		if s.excess != nil {
			if excess := s.excess(parts); excess != "" {
				return nil, refuse("has a hash whose " + s.name + " " + excess)
			}
		}
		if _, err := s.decode(hash); err != nil {
			return nil, refuse("is a damaged " + s.name + " hash")
		}
		return s, nil
	}
	return nil, refuse("is " + describe(hash) + ", which cannot be imported")
}

func describe(hash string) string {
	for _, s := range []struct{ prefix, name string }{
		{"$2x$", "a $2x$ hash from a faulty bcrypt"},
		{"{SSHA}", "a salted SHA-1 hash"},
		{"$7$", "a $7$ scrypt hash"},
		{"{PLAIN}", "in plain text"},
		{"$plaintext$", "in plain text"},
	} {
		if strings.HasPrefix(hash, s.prefix) {
			return s.name
		}
	}
	switch {
	case hash == "":
		return "missing"
	case desHash.MatchString(hash):
		return "a DES crypt hash"
	}
	return "in plain text or an unknown scheme"
}

// matches needs the hash for which schemeOf returned s.
func (s *scheme) matches(pw, hash string) bool {
	if len(pw) > s.longest {
		return false
	}
	match, err := s.decode(hash)
	return err == nil && match(pw)
}
