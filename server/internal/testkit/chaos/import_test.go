//go:build linux

package chaos_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// largeImport starts `user import` on a file that takes many transactions, and returns once it has stored some rows.
func largeImport(t *testing.T, db apptest.Database, rows int) *exec.Cmd {
	var file strings.Builder
	for i := range rows {
		fmt.Fprintf(&file, "imported%d:$apr1$salt$%s\n", i, strings.Repeat("a", 22))
	}
	path := filepath.Join(t.TempDir(), "htpasswd")
	apptest.Check(t, os.WriteFile(path, []byte(file.String()), 0o600))
	cmd := exec.CommandContext(t.Context(), binary, slices.Concat([]string{"user", "import", path}, db)...)
	cmd.Stderr = new(strings.Builder)
	before := db.Count(t, "SELECT count(*) FROM users")
	apptest.Check(t, cmd.Start())
	apptest.Eventually(t, "rows are stored", func() bool { return db.Count(t, "SELECT count(*) FROM users") > before+1 })
	return cmd
}

func TestRevocationGetsThroughALargeImport(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		_, owner := start(t, db)
		byAPI := owner.Post("/api/users", apptest.Object{"username": "first", "role": "user"}).Want(201).Text("user.id")
		run(db, "user", "create", "second")
		importing := largeImport(t, db, 30_000)
		owner.Put("/api/users/"+byAPI, apptest.Object{"active": false}).Want(200)
		contains(t, run(db, "user", "disable", "second"), "second is disabled")
		// Nothing of the import shows yet, which also proves that the revocations did not wait for its end.
		owner.Get("/api/users").Has("users.*.username", "[first owner second]").Has("users.*.active", "[false true false]")
		owner.Get("/api/users?q=imported").Has("users", "[]")
		owner.Get("/api/audit?target=imported0").Has("events", "[]")
		apptest.Check(t, importing.Wait())
		owner.Get("/api/users?q=imported29999").Has("users.*.username", "[imported29999]")
		owner.Get("/api/audit?target=imported0").Has("events.*.action", "[user.create]")
		owner.Get("/api/audit?action=user.import").Says("30000 added")
	})
}

func TestKilledImportLeavesNothingBehind(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		_, owner := start(t, db)
		importing := largeImport(t, db, 30_000)
		apptest.Check(t, importing.Process.Kill())
		_ = importing.Wait()
		owner.Get("/api/users").Has("users.*.username", "[owner]")
		owner.Post("/api/users", apptest.Object{"username": "imported0", "role": "user"}).Want(201)
		owner.Upload("/api/users/import", "file", []byte("username\nimported1\n")).Want(200).Says(`"new_count":1`)
		apptest.Equal(t, "rows of users", db.Count(t, "SELECT count(*) FROM users"), 3)
	})
}
