package password

import (
	"crypto/subtle"
	"regexp"
	"strconv"
	"strings"

	"github.com/GehirnInc/crypt/apr1_crypt"
	"golang.org/x/crypto/bcrypt"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// maxBcryptCost keeps one check to about a second; each step doubles the time.
const maxBcryptCost = 14

var (
	bcryptHash = regexp.MustCompile(`^\$2[aby]\$(\d\d)\$[./A-Za-z0-9]+$`)
	apr1Hash   = regexp.MustCompile(`^\$apr1\$[!-#%-~]{1,8}\$[./A-Za-z0-9]{22}$`)
	desHash    = regexp.MustCompile(`^[./A-Za-z0-9]{13}$`)
)

// Importable returns nil for a hash from an htpasswd file that Verify accepts:
// bcrypt or $apr1$. The error names any other scheme and never quotes the hash,
// which may be a password in plain text.
func Importable(hash string) error {
	const field, cure = "password", "Set it again with htpasswd -B."
	if m := bcryptHash.FindStringSubmatch(hash); m != nil && len(hash) == 60 {
		if cost, _ := strconv.Atoi(m[1]); cost < bcrypt.MinCost || cost > maxBcryptCost {
			return apperr.Invalid(field, "The password's bcrypt cost is %d; only %d to %d can be imported. %s",
				cost, bcrypt.MinCost, maxBcryptCost, cure)
		}
		return nil
	}
	if apr1Hash.MatchString(hash) {
		return nil
	}
	return apperr.Invalid(field, "The password is %s; only bcrypt and $apr1$ hashes can be imported. %s", describe(hash), cure)
}

func describe(hash string) string {
	for _, s := range []struct{ prefix, name string }{
		{"$2x$", "a $2x$ hash from a faulty bcrypt"},
		{"$2", "a damaged bcrypt hash"},
		{"$apr1$", "a damaged $apr1$ hash"},
		{"{SHA}", "a SHA-1 hash"},
		{"{SSHA}", "a salted SHA-1 hash"},
		{"$1$", "an MD5-crypt hash"},
		{"$5$", "a SHA-256-crypt hash"},
		{"$6$", "a SHA-512-crypt hash"},
		{"$7$", "an scrypt hash"},
		{"$y$", "a yescrypt hash"},
		{"$argon2", "an Argon2 hash"},
		{"{PLAIN}", "in plain text"},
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

// matchesImported needs a hash that Importable accepted.
func matchesImported(pw, hash string) bool {
	if !strings.HasPrefix(hash, "$apr1$") {
		return bcrypt.CompareHashAndPassword([]byte(hash), []byte(pw)) == nil
	}
	salt := hash[:strings.LastIndexByte(hash, '$')]
	got, err := apr1_crypt.New().Generate([]byte(pw), []byte(salt))
	return err == nil && subtle.ConstantTimeCompare([]byte(got), []byte(hash)) == 1
}
