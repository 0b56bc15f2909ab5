package pgtest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

const patience = time.Minute

// Server is a PostgreSQL of one test's own, for tests that break it. Its
// methods fail that test, so call them from the test's goroutine.
type Server struct {
	t        testing.TB
	bin, dir string
	port     int
	owner    *syscall.Credential
	process  *os.Process
	exited   chan struct{}
	frozen   []int
}

// Start returns a running Server that is removed when the test ends.
func Start(t testing.TB) *Server {
	t.Helper()
	s := launch(t)
	s.t = t
	t.Cleanup(s.destroy)
	return s
}

// URL returns the address of the server's database, which Restart keeps.
func (s *Server) URL() string { return s.databaseURL("postgres") }

// Stop ends every connection and shuts the server down, keeping its data.
func (s *Server) Stop() {
	if s.process == nil {
		return
	}
	s.Thaw()
	_ = s.process.Signal(syscall.SIGINT)
	select {
	case <-s.exited:
	case <-time.After(patience):
		_ = s.process.Kill()
		<-s.exited
	}
	s.process = nil
}

// Restart stops the server if it is running, and returns when it answers again.
func (s *Server) Restart() {
	s.t.Helper()
	s.Stop()
	if err := s.run(); err != nil {
		s.t.Fatal(err)
	}
}

func launch(t testing.TB) *Server {
	t.Helper()
	initdb, err := filepath.EvalSymlinks(testtool.Need(t, "initdb"))
	if err != nil {
		t.Fatal(err)
	}
	s := &Server{bin: filepath.Dir(initdb), port: testtool.FreePort(t)}
	if err = s.create(); err == nil {
		err = s.run()
	}
	if err != nil {
		s.destroy()
		t.Fatal(err)
	}
	return s
}

func (s *Server) run() error {
	log, err := os.Create(filepath.Join(s.dir, "log"))
	if err != nil {
		return err
	}
	defer log.Close()
	cmd := s.command("postgres", "-D", "data", "-h", "127.0.0.1", "-p", strconv.Itoa(s.port), "-k", "",
		"-c", "fsync=off", "-c", "full_page_writes=off", "-c", "shared_buffers=32MB", "-c", "max_connections=300")
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("starting PostgreSQL: %w", err)
	}
	exited := make(chan struct{})
	s.process, s.exited = cmd.Process, exited
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()

	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	for {
		if err = s.exec(ctx, "SELECT 1"); err == nil {
			return nil
		}
		select {
		case <-time.After(20 * time.Millisecond):
			continue
		case <-exited:
		case <-ctx.Done():
		}
		said, _ := os.ReadFile(log.Name())
		return fmt.Errorf("PostgreSQL did not come up: %w\n%s", err, said)
	}
}

func (s *Server) destroy() {
	s.Stop()
	_ = os.RemoveAll(s.dir)
}

func (s *Server) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(s.bin, name), args...)
	cmd.Dir = s.dir
	cmd.SysProcAttr = testtool.SignalWhenOrphaned(syscall.SIGQUIT)
	cmd.SysProcAttr.Credential = s.owner
	return cmd
}

func (s *Server) databaseURL(name string) string {
	return fmt.Sprintf("postgres://stagedoor@127.0.0.1:%d/%s?sslmode=disable", s.port, name)
}

func (s *Server) exec(ctx context.Context, sql string) error {
	conn, err := pgconn.Connect(ctx, s.URL())
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	return conn.Exec(ctx, sql).Close()
}
