package redirect

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// Host names who receives what is sent to a URI that has passed Check: a host name, "localhost" for any loopback
// address, or a private scheme with its colon. The host in such a URI is left out, as it is whatever its author likes.
func Host(uri string) string {
	u, err := url.Parse(uri)
	if err != nil {
		return ""
	}
	if u.Scheme != "http" && u.Scheme != "https" {
		return u.Scheme + ":"
	}
	switch site, err := origin.Parse(u.Scheme + "://" + u.Host); {
	case err != nil:
		return ""
	case origin.IsLoopback(site.Hostname()):
		return "localhost"
	default:
		return site.Hostname()
	}
}

// AllowedBy reports whether a list of such names has the URI's. An empty list allows all.
func AllowedBy(hosts []string, uri string) bool {
	return len(hosts) == 0 || slices.Contains(hosts, Host(uri))
}

var bareScheme = regexp.MustCompile(`^([a-z][a-z0-9+.-]*):(//)?$`)

// CleanHosts spells each entry as Host does. An entry may also be a whole URI.
func CleanHosts(field string, entries []string) (hosts []string, err error) {
	for i, entry := range entries {
		uri := strings.ToLower(strings.TrimSpace(entry))
		if scheme := bareScheme.FindStringSubmatch(uri); scheme != nil {
			uri = scheme[1] + ":///"
		} else if !strings.Contains(uri, "://") {
			uri = "https://" + uri
		}
		if Check(uri) != nil {
			return nil, apperr.Invalid(field, "Entry %d is not a host name such as app.example.com, localhost, or a scheme such as cursor:. There are no wildcards.", i+1)
		}
		if !slices.Contains(hosts, Host(uri)) {
			hosts = append(hosts, Host(uri))
		}
	}
	return hosts, nil
}
