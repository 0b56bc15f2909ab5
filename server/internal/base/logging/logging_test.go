package logging

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"regexp"
	"testing"
)

func TestTextIsOneReadableLine(t *testing.T) {
	var out bytes.Buffer
	log := New(&out, "text", slog.LevelInfo).With("app", "notes")
	log.Debug("left out")
	log.InfoContext(WithRequestID(t.Context(), "r1"), "signed in", "name", "a\nb\x1b[2J")
	log.Error("two\nlines")

	got := regexp.MustCompile(`(?m)^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d `).ReplaceAllString(out.String(), "")
	want := `INFO  signed in app=notes name="a\nb\x1b[2J" request_id=r1` + "\n" + `ERROR "two\nlines" app=notes` + "\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestAutoIsJSONOffATerminal(t *testing.T) {
	var out bytes.Buffer
	New(&out, "auto", slog.LevelInfo).InfoContext(WithRequestID(t.Context(), "r1"), "signed in")
	var record map[string]string
	if err := json.Unmarshal(out.Bytes(), &record); err != nil || record["msg"] != "signed in" || record["request_id"] != "r1" {
		t.Errorf("got %s: %v", &out, err)
	}
}
