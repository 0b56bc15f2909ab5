package password

import (
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// MaxBytes is the length of the longest password.
const MaxBytes = 4096

// enough is the log10 of the guesses that a password must withstand. With five
// tries per lock, 10^8 is far out of reach of anyone guessing at the login.
const enough = 8

// Check returns apperr.WeakPassword, with the reason under field, if pw is too
// short, too long or easily guessed. related holds words that a guesser would
// know, such as the person's name and email.
func Check(field, pw string, minLength int, related ...string) error {
	weak := func(format string, args ...any) error {
		return apperr.Field(apperr.WeakPassword, field, format, args...)
	}
	if len(pw) > MaxBytes {
		return weak("That password is too long. Use at most %d bytes.", MaxBytes)
	}
	pw = norm.NFC.String(pw)
	if utf8.RuneCountInString(pw) < minLength {
		return weak("That password is too short. Use at least %d characters.", minLength)
	}
	if cost, why := estimate(pw, related); cost < enough {
		return weak("That password is too easy to guess: %s. A few unrelated words make a good one.", why)
	}
	return nil
}
