//go:build linux

package chaos_test

import (
	"database/sql"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// A limit on file size fails writes as a full disk does, and needs no privileges.
func TestFullDiskGivesAClearErrorAndNoDamage(t *testing.T) {
	t.Parallel()
	db := apptest.SQLite(t)
	p, owner := start(t, db)
	limit := func(size uint64) {
		apptest.Check(t, unix.Prlimit(p.cmd.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: size, Max: unix.RLIM_INFINITY}, nil))
	}
	limit(1 << 20)
	var kept []string
	r := owner.Post("/api/keys", object{"name": "k"})
	for ; r.Status == 201; r = owner.Post("/api/keys", object{"name": "k"}) {
		kept = append(kept, r.Text("key"))
	}
	r.Want(503, "unavailable").Says("disk")
	owner.Get(p.origin + "/").Want(200)

	limit(unix.RLIM_INFINITY)
	owner.NewKey(nil)
	for _, token := range kept {
		p.nobody.Bearer(token).Me().Want(200)
	}
	apptest.Equal(t, "keys", len(owner.Get("/api/keys").Value("keys").([]any)), len(kept)+1)
	contains(t, run(db, "doctor"), "ok       database")
}

func TestLockedFileGivesAClearErrorAndSparesReaders(t *testing.T) {
	t.Parallel()
	db := apptest.SQLite(t)
	p, owner := start(t, db)
	other, err := sql.Open("sqlite", filepath.Join(db[1], "stagedoor.db")+"?_txlock=immediate&_pragma=busy_timeout(5000)")
	apptest.Check(t, err)
	defer other.Close()
	lock, err := other.Begin()
	apptest.Check(t, err)
	owner.Post("/api/keys", object{"name": "k"}).Want(503, "unavailable").Says("lock")
	owner.Get(p.origin + "/").Want(200)
	apptest.Check(t, lock.Rollback())
	owner.Get("/api/keys").Has("keys", "[]")
	owner.NewKey(nil)
}
