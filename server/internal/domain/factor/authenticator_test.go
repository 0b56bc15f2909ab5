package factor_test

import (
	"crypto/sha256"
	"encoding/base32"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/factor"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

// The last six digits of the SHA-1 rows in RFC 6238, appendix B.
func TestCodesAgreeWithRFC6238(t *testing.T) {
	shared := base32.StdEncoding.EncodeToString([]byte("12345678901234567890"))
	for at, code := range map[int64]string{59: "287082", 1111111109: "081804", 1111111111: "050471", 1234567890: "005924", 2000000000: "279037", 20000000000: "353130"} {
		if step, ok := factor.MatchStep(shared, code, time.Unix(at, 0)); !ok || step != at/30 {
			t.Errorf("at %d: step %d, %t", at, step, ok)
		}
		if _, ok := factor.MatchStep(shared, code, time.Unix(at+60, 0)); ok {
			t.Errorf("at %d: still accepted two steps later", at)
		}
	}
}

func TestCodesAgreeWithOathtool(t *testing.T) {
	oathtool := testtool.Need(t, "oathtool")
	for i := range int64(20) {
		raw, at := sha256.Sum256([]byte{byte(i)}), 1_700_000_000+i*987_654
		shared := base32.StdEncoding.EncodeToString(raw[:20])
		code, err := exec.CommandContext(t.Context(), oathtool, "--totp", "--base32", fmt.Sprint("--now=@", at), shared).Output()
		if step, ok := factor.MatchStep(shared, strings.TrimSpace(string(code)), time.Unix(at, 0)); err != nil || !ok || step != at/30 {
			t.Errorf("%s at %d: step %d, %t, %v", shared, at, step, ok, err)
		}
	}
}
