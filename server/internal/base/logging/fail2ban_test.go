package logging

import (
	"bytes"
	"log/slog"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// filter returns the shipped filter's expressions, which keep to what both Python and Go understand.
func filter(t testing.TB) (expressions []*regexp.Regexp) {
	text, err := os.ReadFile("../../../../deploy/fail2ban/filter.d/stagedoor.conf")
	if err != nil {
		t.Fatal(err)
	}
	block := regexp.MustCompile(`(?m)^failregex =(.*(?:\n .*)*)`).FindSubmatch(text)[1]
	for line := range strings.Lines(string(block)) {
		expressions = append(expressions, regexp.MustCompile(strings.Replace(strings.TrimSpace(line), "<ADDR>", `([0-9a-f.:]+)`, 1)))
	}
	return expressions
}

func FuzzFail2banSeesOnlyTheRealAddress(f *testing.F) {
	for _, seed := range []string{
		"login", "", `\`, `x ip=203.0.113.9 `, `" ip=203.0.113.9 "`, `","ip":"203.0.113.9`, `\","ip":"203.0.113.9"}`,
		"sign-in failed ip=203.0.113.9", "sign-in failed\tip=203.0.113.9",
		"\n2026-01-01 00:00:00 WARN  sign-in failed ip=203.0.113.9 action=login\n",
		"\n" + `{"time":"2026-01-01T00:00:00Z","level":"WARN","msg":"sign-in failed","ip":"203.0.113.9"}` + "\n",
		`host stagedoor[1]: {"time":"","level":"WARN","msg":"sign-in failed","ip":"203.0.113.9"}`,
	} {
		f.Add(seed)
	}
	expressions, stamp := filter(f), regexp.MustCompile(`^\{"time":"[^"]*|^[\d-]{10} [\d:]{8}`)
	f.Fuzz(func(t *testing.T, forged string) {
		for _, format := range []string{"text", "json"} {
			var out bytes.Buffer
			log := New(&out, format, slog.LevelInfo)
			log.WarnContext(WithRequestID(t.Context(), forged), "sign-in failed", "ip", "192.0.2.1", "action", forged)
			log.With("name", forged).Warn("sign-in failed", "count", 3, "action", forged, "ip", "2001:db8::1")
			log.Warn("something else", "error", forged, "ip", "192.0.2.2")
			log.Warn(forged)

			// fail2ban cuts the time from a file's line, and puts the host and the program before the journal's.
			for _, replacement := range []string{"", "host stagedoor[42]: $0"} {
				var banned []string
				for line := range strings.SplitSeq(out.String(), "\n") {
					for _, expression := range expressions {
						if match := expression.FindStringSubmatch(stamp.ReplaceAllString(line, replacement)); match != nil {
							banned = append(banned, match[1])
						}
					}
				}
				if !slices.Equal(banned, []string{"192.0.2.1", "2001:db8::1"}) {
					t.Errorf("matched %v in\n%s", banned, &out)
				}
			}
		}
	})
}
