package untrusted

import (
	"strings"
	"testing"
)

func TestNamesCountInEverySpelling(t *testing.T) {
	for _, name := range append(Names(), "Remote-User", "X-WebAuth-"+strings.Repeat("Long", 30)) {
		for _, separator := range "-_.~!#$%&'*+^`|" {
			spelt := strings.ToUpper(strings.ReplaceAll(name, "-", string(separator)))
			if !Is(spelt) || IsDisguised(spelt) == strings.EqualFold(spelt, name) {
				t.Errorf("%s: Is is %v and IsDisguised is %v", spelt, Is(spelt), IsDisguised(spelt))
			}
		}
	}
}

func TestAppsOwnHeadersAreLeftAlone(t *testing.T) {
	for _, name := range []string{"", "Remote", "X-Auth-Token", "X-Api-Key", "X-User-Agent", "X-Hostname", "X-Request-Id", "X_App_Own", "X-HTTP-Method-Override"} {
		if Is(name) || IsDisguised(name) {
			t.Errorf("%q is dropped", name)
		}
	}
}
