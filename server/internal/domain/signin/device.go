package signin

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// A browser that has signed in to an account holds a device token for it. Its wrong passwords are
// counted under that token alone, so a stranger's guesses cannot lock it out. A token is a random id
// and a signature that lapses with the password. The device cookie joins the newest few with dots.
const (
	maxDeviceTokens = 5
	// maxReadTokens allows for stale cookies of the same name.
	maxReadTokens     = 4 * maxDeviceTokens
	deviceIDLength    = 12
	deviceTokenLength = deviceIDLength + 32
)

func (s *Service) deviceToken(id string, u *account.User) string {
	return id + s.Secret.Sign("device", id, u.ID, strconv.Itoa(u.PasswordVersion))
}

func deviceTokens(cookie string) []string {
	found := slices.DeleteFunc(strings.SplitN(cookie, ".", maxReadTokens+1), func(token string) bool { return len(token) != deviceTokenLength })
	return found[:min(len(found), maxReadTokens)]
}

// knownDevice returns the id in the cookie's token for the user, or "".
func (s *Service) knownDevice(cookie string, u *account.User) string {
	for _, token := range deviceTokens(cookie) {
		if id := token[:deviceIDLength]; secret.Equal(token, s.deviceToken(id, u)) {
			return id
		}
	}
	return ""
}

// rememberDevice returns the cookie's new value, with the user's token first.
func (s *Service) rememberDevice(cookie string, u *account.User) string {
	own := s.deviceToken(cmp.Or(s.knownDevice(cookie, u), secret.Token(deviceIDLength)), u)
	others := slices.DeleteFunc(deviceTokens(cookie), func(token string) bool { return token == own })
	return strings.Join(append([]string{own}, others[:min(len(others), maxDeviceTokens-1)]...), ".")
}
