package ticket

import (
	"encoding/json"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// The bounds on tickets of one kind. Beyond them the oldest are dropped, so the newest attempt always works.
const (
	maxHolderBytes = 512 << 10
	maxPerUser     = 200
	maxAnonymous   = 10_000
	// rowOverhead stands for a row's other columns, so that empty tickets are bounded too.
	rowOverhead = 256
)

// MaxLink is the length in bytes of the longest link that a ticket carries.
const MaxLink = 16 << 10

// Room is how much may be stored of one kind of ticket.
type Room struct {
	// HolderBytes bounds the sizes of one holder's tickets.
	HolderBytes int
	// Count bounds one user's tickets, or all those that have no user.
	Count int
}

// Holder is whom a ticket is issued to.
type Holder struct{ userID, key string }

// ForUser holds a ticket for a person.
func ForUser(userID string) Holder { return Holder{userID, "user:" + userID} }

// ForSession holds a ticket for one of a person's sessions.
func ForSession(userID, sessionID string) Holder { return Holder{userID, "session:" + sessionID} }

// ForStranger holds a ticket for someone unknown, under a key that names their network address.
func ForStranger(addressKey string) Holder { return Holder{key: addressKey} }

// CheckLink refuses a link that would take more than MaxLink bytes in a ticket, blaming the named field.
func CheckLink(field, link string) error {
	if encoded, err := encode(link); err != nil || len(encoded) > MaxLink+len(`""`) {
		return apperr.Invalid(field, "%s is too long. A link can have up to %d KiB.", field, MaxLink>>10)
	}
	return nil
}

// encode leaves <, > and & as they are, which would otherwise take six bytes each.
func encode(value any) (string, error) {
	var text strings.Builder
	out := json.NewEncoder(&text)
	out.SetEscapeHTML(false)
	err := out.Encode(value)
	return strings.TrimSuffix(text.String(), "\n"), err
}
