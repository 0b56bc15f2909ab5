//go:build traefik

package proxy_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/proxytest"
)

// Debian has no package of Traefik, so only `make test-traefik` builds this file.
func TestRealTraefik(t *testing.T) {
	for name, test := range map[string]func(*testing.T, string, runner){
		"same results": sameResults, "untrusted headers": untrustedHeadersAreDropped, "passed headers": passedHeadersArrive,
		"upgrades": onlyWebSocketsUpgrade, "generated requests": deliveredIsAllowed, "no path": targetWithoutAPath,
		"basic": basicPasswords, "networks": networksHold, "forms": unsentForms, "long links": longLinks, "pass": passedThrough, "pass gRPC": passedGRPC,
		"signed identity": signedIdentity, "programs": programsGetIn, "older snippet": olderSnippetFindsMetadata,
	} {
		t.Run(name, func(t *testing.T) { test(t, "traefik", proxytest.Traefik) })
	}
	releasedSnippetWorks(t, "traefik.yml", proxytest.Traefik)
}
