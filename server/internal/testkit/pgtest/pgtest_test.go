package pgtest

import (
	"context"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

func TestMain(m *testing.M) { Main(m) }

func connect(t *testing.T, url string) *pgconn.PgConn {
	t.Helper()
	conn, err := pgconn.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

func TestEachURLIsAnEmptyDatabase(t *testing.T) {
	for range 2 {
		if err := connect(t, URL(t)).Exec(t.Context(), "CREATE TABLE once (id int)").Close(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestPrivateServerKeepsItsDataThroughFaults(t *testing.T) {
	s := Start(t)
	conn := connect(t, s.URL())
	if err := conn.Exec(t.Context(), "CREATE TABLE kept (id int)").Close(); err != nil {
		t.Fatal(err)
	}
	read := func(ctx context.Context, conn *pgconn.PgConn) error {
		return conn.Exec(ctx, "SELECT * FROM kept").Close()
	}

	s.Freeze()
	brief, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if err := read(brief, conn); !pgconn.Timeout(err) {
		t.Fatalf("a frozen server gave %v, want a timeout", err)
	}
	s.Thaw()
	if err := read(t.Context(), connect(t, s.URL())); err != nil {
		t.Fatalf("after Thaw: %v", err)
	}

	s.Stop()
	if _, err := pgconn.Connect(t.Context(), s.URL()); err == nil {
		t.Fatal("a stopped server took a connection")
	}
	s.Restart()
	if err := read(t.Context(), connect(t, s.URL())); err != nil {
		t.Fatalf("after Restart: %v", err)
	}
}
