package password

import (
	"crypto/sha1" //nolint:gosec // Only to check imported hashes.
	"crypto/subtle"
	"encoding/base64"
	"regexp"
	"strings"

	"github.com/GehirnInc/crypt/apr1_crypt"
	"github.com/go-crypt/crypt/algorithm"
	"github.com/go-crypt/crypt/algorithm/argon2"
	bcryptsha "github.com/go-crypt/crypt/algorithm/bcrypt"
	"github.com/go-crypt/crypt/algorithm/md5crypt"
	"github.com/go-crypt/crypt/algorithm/pbkdf2"
	"github.com/go-crypt/crypt/algorithm/scrypt"
	"github.com/go-crypt/crypt/algorithm/shacrypt"
	"golang.org/x/crypto/bcrypt"
)

// scheme is a kind of hash that other systems write.
type scheme struct {
	name string
	// form is stricter than the decoders, which fill in defaults and take a repeated
	// parameter: the cost that excess judges must be the cost that is paid.
	prefix, form *regexp.Regexp
	// excess is given form's submatches, and says which cost is out of bounds, if any.
	excess func(parts []string) string
	// longest is the length in bytes of the longest password that is tried.
	longest int
	decode  decoder
}

type decoder func(hash string) (match func(pw string) bool, err error)

const (
	// maxCryptBytes is for the schemes that hash the whole password again in every round.
	// htpasswd and openssl passwd take no longer one.
	maxCryptBytes = 256

	crypt64   = `[./A-Za-z0-9]`
	cryptSalt = `[!-#%-~]`
	// shaSalt has no =, so that rounds=N cannot pass for one.
	shaSalt    = `[!-#%-<>-~]`
	saltAndKey = `\$[+/A-Za-z0-9]{11,}\$[+/A-Za-z0-9]{16,}$`
)

var schemes = []scheme{
	newScheme("bcrypt", `\$2[aby]\$`, `(\d\d)\$`+crypt64+`{53}$`, bcryptExcess, MaxBytes, decodeBcrypt),
	newScheme("bcrypt-sha256", `\$bcrypt-sha256\$`, `v=2,t=2[ab],r=(\d\d?)\$`+crypt64+`{22}\$`+crypt64+`{31}$`, bcryptExcess, MaxBytes, by(bcryptsha.Decode)),
	newScheme("Argon2", `\$argon2(?:id|i|d)\$`, `v=19\$m=(\d+),t=(\d+),p=(\d+)`+saltAndKey, argonExcess, MaxBytes, by(argon2.Decode)),
	newScheme("scrypt", `\$scrypt\$`, `ln=(\d+),r=(\d+),p=(\d+)`+saltAndKey, scryptExcess, MaxBytes, by(scrypt.Decode)),
	newScheme("yescrypt", `\$y\$`, `j([./0-9A-Za-j])([./0-9A-Za-j])\$`+crypt64+`+\$`+crypt64+`{43}$`, yescryptExcess, MaxBytes, by(scrypt.Decode)),
	newScheme("PBKDF2", `\$pbkdf2(?:-sha(1|224|256|384|512))?\$`, `(\d+)\$`+crypt64+`+\$(`+crypt64+`{16,})$`, pbkdf2Excess, MaxBytes, by(pbkdf2.Decode)),
	newScheme("SHA-256-crypt", `\$5\$`, `(?:rounds=(\d+)\$)?`+shaSalt+`{1,16}\$`+crypt64+`{43}$`, shaCryptExcess, maxCryptBytes, by(shacrypt.Decode)),
	newScheme("SHA-512-crypt", `\$6\$`, `(?:rounds=(\d+)\$)?`+shaSalt+`{1,16}\$`+crypt64+`{86}$`, shaCryptExcess, maxCryptBytes, by(shacrypt.Decode)),
	newScheme("MD5-crypt", `\$1\$`, cryptSalt+`{1,8}\$`+crypt64+`{22}$`, nil, maxCryptBytes, by(md5crypt.Decode)),
	// Its 1,000 rounds stay cheap at any length.
	newScheme("$apr1$", `\$apr1\$`, cryptSalt+`{1,8}\$`+crypt64+`{22}$`, nil, MaxBytes, decodeApr1),
	newScheme("SHA-1", `\{SHA\}`, `[+/A-Za-z0-9]{27}=$`, nil, MaxBytes, decodeSHA1),
}

func newScheme(name, prefix, rest string, excess func([]string) string, longest int, decode decoder) scheme {
	return scheme{name, regexp.MustCompile("^" + prefix), regexp.MustCompile("^" + prefix + rest), excess, longest, decode}
}

func by(decode func(string) (algorithm.Digest, error)) decoder {
	return func(hash string) (func(string) bool, error) {
		digest, err := decode(hash)
		if err != nil {
			return nil, err
		}
		return digest.Match, nil
	}
}

func decodeBcrypt(hash string) (func(string) bool, error) {
	return func(pw string) bool { return bcrypt.CompareHashAndPassword([]byte(hash), []byte(pw)) == nil }, nil
}

func decodeApr1(hash string) (func(string) bool, error) {
	salt := hash[:strings.LastIndexByte(hash, '$')]
	return func(pw string) bool {
		got, err := apr1_crypt.New().Generate([]byte(pw), []byte(salt))
		return err == nil && subtle.ConstantTimeCompare([]byte(got), []byte(hash)) == 1
	}, nil
}

func decodeSHA1(hash string) (func(string) bool, error) {
	want, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(hash, "{SHA}"))
	return func(pw string) bool {
		got := sha1.Sum([]byte(pw)) //nolint:gosec // See the import.
		return subtle.ConstantTimeCompare(got[:], want) == 1
	}, err
}
