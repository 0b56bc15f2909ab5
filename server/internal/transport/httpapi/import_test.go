package httpapi_test

import (
	"bytes"
	"encoding/csv"
	"mime/multipart"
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

// sendImport posts a file and then options, each a name and a value, and keeps the reply's last line.
func sendImport(owner *apptest.Client, route, file string, options ...string) *apptest.Reply {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for pair := range slices.Chunk(append([]string{"file", file}, options...), 2) {
		_ = form.WriteField(pair[0], pair[1])
	}
	_ = form.Close()
	r := owner.With("Content-Type", form.FormDataContentType()).Post("/api/users/import"+route, &body)
	r.Body = r.Body[strings.LastIndex(strings.TrimSpace(r.Body), "\n")+1:]
	return r
}

func TestLeaversAreImportedDisabledAndBadRowsCanBeSkipped(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		file := "Login,Status\neditor1,ACTIVE\nleaver,SUSPENDED\nodd,Resting\nowner,SUSPENDED\ntwice,ACTIVE\ntwice,SUSPENDED\n"
		sendImport(owner, "/preview", file).Want(200).Has("disabled", "[leaver twice]").Has("columns.*.field", "[username status]")
		sendImport(owner, "", file).Want(400).Says("Resting")
		sendImport(owner, "", file, "skip_bad_rows", "maybe").Want(400).Says("true or false")
		sendImport(owner, "", "Login,Status\nodd,Resting", "skip_bad_rows", "true").Want(400).Says("Resting")

		done := sendImport(owner, "", file, "skip_bad_rows", "true").Want(200).Has("result.problems.*.line", "[4 7]")
		owner.Get("/api/users").Has("users.*.username", "[editor1 leaver owner twice]").Has("users.*.active", "[true false true false]")
		apptest.Equal(t, "lines of passwords", strings.Count(done.Text("result.passwords_csv"), "\n"), 2)
		u, err := s.Service().Accounts.Find(t.Context(), "leaver")
		apptest.Check(t, err)
		apptest.Equal(t, "the leaver's hash", u.PasswordHash, "")
	})
}

func TestQuestionsMustBeAnsweredAndCannotBeSkipped(t *testing.T) {
	_, owner := start(t)
	file := "login,username,name\na,editor1,\xd0\xe5\xe4\xe0\xea\xf2\xee\xf0\n"
	sendImport(owner, "/preview", file).Want(200).Has("question", "encoding").Has("problem_count", 1)
	sendImport(owner, "/preview", file, "encoding", "cp1251").Want(200).Has("question", "column").Has("columns.*.undecided", "[true true false]")
	sendImport(owner, "", file, "encoding", "cp1251", "skip_bad_rows", "true").Want(400).Says("two columns")
	sendImport(owner, "", file, "encoding", "cp1251", "column", "username=#2").Want(200).Has("result.new.*.username", "[editor1]").Has("result.new.*.display_name", "[Редактор]")
}

func TestAutheliaPasswordsWorkUnlessDisabled(t *testing.T) {
	s, owner := start(t)
	out, err := exec.CommandContext(t.Context(), testtool.Need(t, "htpasswd"), "-nb5", "x", "old password").Output()
	apptest.Check(t, err)
	hash := strings.TrimSpace(string(out))[2:]
	runImport(owner, []byte("users:\n  editor1: &base\n    password: "+hash+"\n    groups: [edit]\n  leaver:\n    <<: *base\n    disabled: true\n")).
		Has("result.format", "authelia").Has("result.passwords_csv", nil)
	s.Nobody().Login("editor1", "old password").Want(200).Has("user.groups", "[edit]")
	s.Nobody().Login("leaver", "old password").Want(401, "invalid_credentials")
}

func TestRealHtpasswdPasswordsWorkAndBecomeArgon2id(t *testing.T) {
	s, owner := start(t)
	line := func(scheme, name string) []byte {
		out, err := exec.CommandContext(t.Context(), testtool.Need(t, "htpasswd"), "-nb"+scheme, name, "old pässword").Output()
		apptest.Check(t, err)
		return append(bytes.TrimSpace(out), '\n')
	}
	file := slices.Concat(line("m", "apache"), line("B", "bcrypt"), line("s", "sha"), bytes.ReplaceAll(line("5", "compose"), []byte("$"), []byte("$$")))
	owner.Upload("/api/users/import", "file", slices.Concat(file, line("d", "des"))).Want(400).Says("Line 5")
	runImport(owner, file).Has("result.format", "htpasswd").Has("result.passwords_csv", nil)
	for _, name := range []string{"apache", "bcrypt", "sha", "compose"} {
		s.Nobody().Login(name, "other").Want(401)
		apptest.Equal(t, name, apptest.Race(3, func(int) *apptest.Reply { return s.Nobody().Login(name, "old pässword") }), map[int]int{200: 3})
		u, err := s.Service().Accounts.Find(t.Context(), name)
		apptest.Check(t, err)
		apptest.Equal(t, "scheme", u.PasswordHash[:10], "$argon2id$")
		s.Nobody().Login(name, "old pässword").Want(200).Has("user.password_change_required", false)
	}
}
