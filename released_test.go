package stagedoor_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"
)

// released.sha256 is in the format of sha256sum.
func TestReleasedFilesAreUnchanged(t *testing.T) {
	list, err := os.ReadFile("released.sha256")
	if err != nil || len(list) == 0 {
		t.Fatalf("released.sha256 has %d bytes: %v", len(list), err)
	}
	for line := range strings.Lines(string(list)) {
		want, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		data, err := os.ReadFile(name)
		if got := fmt.Sprintf("%x", sha256.Sum256(data)); got != want {
			t.Errorf("%s was released, so it must stay as it was; its sum is now %s (%v)", name, got, err)
		}
	}
}
