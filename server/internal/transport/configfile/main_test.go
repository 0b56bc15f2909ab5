package configfile_test

import (
	"context"
	"log/slog"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

var (
	plainly = configfile.Options{}
	pruning = configfile.Options{Prune: true}
)

// getenv gives every variable but UNSET a value of its own. All start with "hush", which must never be shown.
func getenv(name string) string {
	if name == "UNSET" {
		return ""
	}
	if name == "SHORT" {
		return "hush"
	}
	return "hush-0123456789-0123456789-0123456789-" + name
}

func read(text string) (*configfile.File, error) {
	return configfile.Read(strings.NewReader(text), "file", "testdata", getenv)
}

func everything(t *testing.T) string {
	text, err := os.ReadFile("testdata/everything.yaml")
	apptest.Check(t, err)
	return string(text)
}

// terminal works on a database as the commands do.
type terminal struct {
	*boot.Core
	t       *testing.T
	db      apptest.Database
	storage config.Storage
	env     boot.Env
}

func open(t *testing.T, db apptest.Database) *terminal {
	cfg, err := apptest.Configure(db...)
	apptest.Check(t, err)
	env := boot.Env{Now: time.Now, Log: slog.New(slog.DiscardHandler)}
	core, err := boot.OpenCore(t.Context(), cfg.Storage, env, boot.CoreOptions{Create: true})
	apptest.Check(t, err)
	t.Cleanup(func() { apptest.Check(t, core.Close(context.Background())) })
	return &terminal{core, t, db, cfg.Storage, env}
}

func (c *terminal) try(text string, o configfile.Options) (*configfile.Report, error) {
	file, err := read(text)
	if err != nil {
		return nil, err
	}
	return c.Apply(audit.WithActor(c.t.Context(), audit.Actor{Type: audit.ByCLI}), c.storage, c.env, file, o)
}

// apply returns the report as text.
func (c *terminal) apply(text string, o configfile.Options) string {
	c.t.Helper()
	report, err := c.try(text, o)
	apptest.Check(c.t, err)
	shown := strings.Join(append(report.Differences, report.Notes...), "\n")
	lacks(c.t, shown, "hush")
	return shown
}

func (c *terminal) export() string {
	c.t.Helper()
	text, err := c.Export(c.t.Context(), c.env)
	apptest.Check(c.t, err)
	lacks(c.t, string(text), "hush")
	return string(text)
}

// unchanged fails the test if do writes an event, or anything that an instance caches.
func (c *terminal) unchanged(do func()) {
	c.t.Helper()
	const writes = "SELECT seq + (SELECT count(*) FROM audit_events) FROM change_counter"
	before, file := c.db.Count(c.t, writes), c.export()
	do()
	apptest.Equal(c.t, "writes", c.db.Count(c.t, writes), before)
	apptest.Equal(c.t, "the export", c.export(), file)
}

// settled checks that the file has nothing to do or to note.
func (c *terminal) settled(text string, o configfile.Options) {
	c.t.Helper()
	c.unchanged(func() { apptest.Equal(c.t, "the report", c.apply(text, o), "") })
}

func (c *terminal) refused(text string, o configfile.Options, reasons ...string) {
	c.t.Helper()
	c.unchanged(func() {
		_, err := c.try(text, o)
		refusedFor(c.t, err, reasons...)
	})
}

func refusedFor(t *testing.T, err error, reasons ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("accepted, want %q", reasons)
	}
	contains(t, err.Error(), reasons...)
	lacks(t, err.Error(), "hush")
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

func lacks(t *testing.T, text string, unwanted ...string) {
	t.Helper()
	for _, part := range unwanted {
		if strings.Contains(text, part) {
			t.Errorf("%q is in:\n%s", part, text)
		}
	}
}
