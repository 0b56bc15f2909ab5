package boot_test

import (
	"errors"
	"io"
	"io/fs"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func startError(t *testing.T, args ...string) string {
	t.Helper()
	cfg, err := apptest.Configure(args...)
	apptest.Check(t, err)
	server, err := boot.Start(t.Context(), cfg, boot.Env{Now: time.Now, Log: slog.New(slog.DiscardHandler), Stdout: io.Discard})
	if err == nil {
		t.Fatal("it started", server.Close())
	}
	return err.Error()
}

func contains(t *testing.T, text, want string) {
	t.Helper()
	if !strings.Contains(text, want) {
		t.Errorf("%q is not in %q", want, text)
	}
}

func TestPortInUseIsNamed(t *testing.T) {
	s := apptest.Start(t)
	contains(t, startError(t, "--data-dir", t.TempDir(), "--listen", "127.0.0.1:"+s.Port()), "is already in use")
}

func TestWrongOrMissingSecretKeyIsReportedAndNeverReplaced(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		s.Stop()
		path, args := boot.KeyPath(s.Config.Storage), append(db, "--listen", "127.0.0.1:0")
		apptest.Check(t, os.Rename(path, path+".kept"))
		contains(t, startError(t, args...), "secret.key is missing")
		_, err := os.Stat(path)
		apptest.Equal(t, "still missing", errors.Is(err, fs.ErrNotExist), true)
		apptest.Check(t, os.WriteFile(path, []byte(secret.Generate()), 0o600))
		contains(t, startError(t, args...), "is not the secret key")
		apptest.Check(t, os.Rename(path+".kept", path))
		s.Sibling().Nobody().Get("/ready").Want(200)
	})
}

func TestStopLetsARequestFinish(t *testing.T) {
	arrived, release := make(chan struct{}), make(chan struct{})
	slow := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		close(arrived)
		<-release
		_, _ = io.WriteString(w, "finished")
	}))
	defer slow.Close()
	s := apptest.Start(t, "--upstream", slow.URL)
	owner := s.Owner()
	go func() {
		defer close(release)
		<-arrived
		go s.Stop()
		for s.Nobody().Get("/health").Status != 0 {
			runtime.Gosched()
		}
	}()
	owner.Get(s.Origin() + "/").Want(200).Says("finished")
}
