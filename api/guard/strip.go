package guard

import (
	"net/http"
	"slices"
	"strings"
)

const keyHeader = "X-Stagedoor-Key"

// withoutOurs returns the headers less forged identities and Stagedoor's keys, which an app could log or pass on.
func withoutOurs(h http.Header) http.Header {
	kept := make(http.Header, len(h))
	for name, values := range h {
		switch {
		case name == keyHeader || isIdentity(name):
			continue
		case name == "Authorization":
			values = slices.DeleteFunc(slices.Clone(values), isOurBearer)
		case name == "Cookie":
			values = appCookies(values)
		}
		if len(values) > 0 {
			kept[name] = values
		}
	}
	return kept
}

// isIdentity accepts any separator, as CGI-style servers turn them all into one.
func isIdentity(name string) bool {
	const stem = len("Remote")
	if len(name) <= stem || !strings.EqualFold(name[:stem], "Remote") {
		return false
	}
	fields := identityFields()
	return slices.ContainsFunc(fields[:], func(field string) bool { return strings.EqualFold(name[stem+1:], field) })
}

func isOurBearer(value string) bool {
	scheme, token, _ := strings.Cut(value, " ")
	token = strings.TrimSpace(token)
	return strings.EqualFold(scheme, "Bearer") && (strings.HasPrefix(token, "web_") || strings.HasPrefix(token, "dbb_"))
}

func appCookies(lines []string) (kept []string) {
	for _, line := range lines {
		pairs := slices.DeleteFunc(strings.Split(line, ";"), func(pair string) bool {
			return strings.HasPrefix(strings.TrimPrefix(strings.TrimSpace(pair), "__Host-"), "stagedoor_")
		})
		if line = strings.TrimSpace(strings.Join(pairs, ";")); line != "" {
			kept = append(kept, line)
		}
	}
	return kept
}
