package signin

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// A browser that has signed in to an account holds a mark for it, and its failures are
// counted under that mark alone, so a stranger's guesses cannot lock it out. A mark is a random
// id and a signature that lapses with the password. The record joins the newest few with dots.
const (
	maxMarks       = 5
	markIDLength   = 12
	markTotalBytes = markIDLength + 32
)

func (s *Service) mark(id string, u *account.User) string {
	return id + s.Secret.Sign("device", id, u.ID, strconv.Itoa(u.PasswordVersion))
}

func marks(record string) []string {
	found := slices.DeleteFunc(strings.SplitN(record, ".", maxMarks+1), func(m string) bool { return len(m) != markTotalBytes })
	return found[:min(len(found), maxMarks)]
}

// knownDevice returns the id of the record's mark for the user, or "".
func (s *Service) knownDevice(record string, u *account.User) string {
	for _, m := range marks(record) {
		if id := m[:markIDLength]; secret.Equal(m, s.mark(id, u)) {
			return id
		}
	}
	return ""
}

// rememberDevice returns the record with the user's mark first.
func (s *Service) rememberDevice(record string, u *account.User) string {
	own := s.mark(cmp.Or(s.knownDevice(record, u), secret.Token(markIDLength)), u)
	others := slices.DeleteFunc(marks(record), func(m string) bool { return m == own })
	return strings.Join(append([]string{own}, others[:min(len(others), maxMarks-1)]...), ".")
}
