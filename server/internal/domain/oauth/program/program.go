// Package program knows the OAuth clients that no admin has vouched for: those that register
// themselves (RFC 7591), and those whose client_id is the URL of a document that describes them.
package program

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
)

// Metadata is what a program says of itself. Its other fields are ignored.
type Metadata struct {
	Name          string   `json:"client_name"`
	RedirectURIs  []string `json:"redirect_uris"`
	GrantTypes    []string `json:"grant_types"`
	ResponseTypes []string `json:"response_types"`
}

// RedirectField is the field that errors about redirect URIs name.
const RedirectField = "redirect_uris"

const (
	// MaxMetadata is the length in bytes of the longest registration or document.
	MaxMetadata = 16 << 10
	maxName     = 100
	maxURIs     = 20
	maxURIBytes = 4 << 10
)

// IsID reports whether a client_id is a program's, known or not.
func IsID(id string) bool { return strings.HasPrefix(id, idPrefix) || IsDocument(id) }

// CleanName makes a name fit to show. A bad one is no reason to refuse, as nothing rests on it.
func CleanName(name, fallback string) string {
	return cmp.Or(text.Force(strings.Join(strings.Fields(name), " "), maxName), fallback)
}

// checkGrants lets a program list grants that it will not get, as VS Code does the device grant.
func (m *Metadata) checkGrants() error {
	switch {
	case len(m.GrantTypes) > 0 && !slices.Contains(m.GrantTypes, "authorization_code"):
		return apperr.Invalid("grant_types", "grant_types must have authorization_code. A program gets only that and refresh_token.")
	case len(m.ResponseTypes) > 0 && !slices.Contains(m.ResponseTypes, "code"):
		return apperr.Invalid("response_types", "response_types must have code.")
	}
	return nil
}

// opensElsewhere matches the private schemes that are known to pass a URI on to the host in it, which consent would not name.
var opensElsewhere = regexp.MustCompile(`^((web|ext)\+.*|(googlechrome|microsoft-edge|firefox|opera|brave|x-safari|ms-|search-ms).*|.*https?|s?ftps?|smb|cifs|nfs|afp|(web)?davs?|ssh|webcal|feed):$`)

func checkRedirects(uris []string) error {
	if stored, _ := json.Marshal(uris); len(uris) == 0 || len(uris) > maxURIs || len(stored) > maxURIBytes {
		return apperr.Invalid(RedirectField, "redirect_uris must list 1 to %d URIs, of %d KiB in all.", maxURIs, maxURIBytes>>10)
	}
	for i, uri := range uris {
		if err := redirect.Check(uri); err != nil {
			return apperr.Invalid(RedirectField, "Redirect URI %d %v.", i+1, err)
		}
		if opensElsewhere.MatchString(redirect.Host(uri)) {
			return apperr.Invalid(RedirectField, "Redirect URI %d has a scheme that opens a browser or a file share. Use https, localhost, or a scheme of the program's own.", i+1)
		}
		if redirect.InTheClear(uri) {
			return apperr.Invalid(RedirectField, "Redirect URI %d is plain http, which is allowed only on localhost. Use https.", i+1)
		}
	}
	return nil
}
