package secret_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
)

func TestSealedTextOpensOnlyWithItsKeyAndPlace(t *testing.T) {
	key, _ := secret.Parse(secret.Generate())
	other, _ := secret.Parse(secret.Generate())
	sealed := key.Seal("here", "text")
	if text, err := key.Open("here", sealed); text != "text" || err != nil || sealed == key.Seal("here", "text") {
		t.Errorf("opened %q, %v", text, err)
	}
	if _, err := key.Open("there", sealed); err == nil {
		t.Error("opened in another place")
	}
	if _, err := other.Open("here", sealed); err == nil {
		t.Error("opened with another key")
	}
	if key.Sign("ab", "c") == key.Sign("a", "bc") || key.Fingerprint() == other.Fingerprint() {
		t.Error("signatures collide")
	}
	if _, err := secret.Parse("short"); err == nil {
		t.Error("accepted a short key")
	}
}
