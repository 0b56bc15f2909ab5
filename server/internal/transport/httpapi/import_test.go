package httpapi_test

import (
	"bytes"
	"encoding/csv"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

func runImport(owner *apptest.Client, file []byte) *apptest.Reply {
	r := owner.Upload("/api/users/import", "file", file).Want(200)
	lines := strings.Split(strings.TrimSpace(r.Body), "\n")
	r.Body = lines[len(lines)-1]
	return r
}

func TestImportIsAllOrNothing(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		good := "Username;E-mail;Name;Role;Groups\nOWNER;;;user;\n;one@example.com;One;Admin;a,b\ntwo;;Two;;A\n"
		bad := []byte(good + "three;;;boss;\nTWO;;;;\n")
		owner.Upload("/api/users/import/preview", "file", bad).Want(200).Has("problems.*.line", "[5 6]").Has("new_count", 2)
		owner.Upload("/api/users/import", "file", bad).Want(400).Says("Line 5").Says("also on line 4")
		owner.Get("/api/users").Has("users.*.username", "[owner]")

		done := runImport(owner, []byte(good)).Has("result.new_count", 2).Has("result.existing.*.line", "[2]")
		owner.Get("/api/users").Has("users.*.role", "[admin superadmin user]").Has("users.*.groups", "[[a b] [] [a]]")
		rows, err := csv.NewReader(strings.NewReader(done.Text("result.passwords_csv"))).ReadAll()
		apptest.Check(t, err)
		s.Nobody().Login(rows[2][0], rows[2][3]).Want(200).Has("user.password_change_required", true)
		runImport(owner, []byte(good)).Has("result.existing_count", 3).Has("result.passwords_csv", nil)
	})
}

func TestRealHtpasswdPasswordsWorkAndBecomeArgon2id(t *testing.T) {
	s, owner := start(t)
	line := func(scheme, name string) []byte {
		out, err := exec.CommandContext(t.Context(), testtool.Need(t, "htpasswd"), "-nb"+scheme, name, "old pässword").Output()
		apptest.Check(t, err)
		return append(bytes.TrimSpace(out), '\n')
	}
	file := slices.Concat(line("m", "apache"), line("B", "bcrypt"))
	owner.Upload("/api/users/import", "file", slices.Concat(file, line("s", "sha"))).Want(400).Says("Line 3")
	runImport(owner, file).Has("result.format", "htpasswd").Has("result.passwords_csv", nil)
	for _, name := range []string{"apache", "bcrypt"} {
		s.Nobody().Login(name, "other").Want(401)
		apptest.Equal(t, name, apptest.Race(3, func(int) *apptest.Reply { return s.Nobody().Login(name, "old pässword") }), map[int]int{200: 3})
		u, err := s.Service().Accounts.Find(t.Context(), name)
		apptest.Check(t, err)
		apptest.Equal(t, "scheme", u.PasswordHash[:10], "$argon2id$")
		s.Nobody().Login(name, "old pässword").Want(200).Has("user.password_change_required", false)
	}
}
