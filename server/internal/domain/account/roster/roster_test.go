package roster

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/password"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

func read(t rapid.TB, text string) File {
	t.Helper()
	f, err := Read([]byte(text), Options{})
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return f
}

func TestEveryWayOfSavingASheetGivesTheSamePeople(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pick := func(label string, from ...string) string { return rapid.SampledFrom(from).Draw(t, label) }
		separator, pad := pick("separator", ",", ";", "\t"), pick("padding", "", " ", "\u00a0")
		order := rapid.Permutation([]int{0, 1, 2, 3, 4}).Draw(t, "order")
		var text strings.Builder
		text.WriteString(pick("top", "", "\n\n", "sep="+separator+"\n", "Users, by team; 2026\n\n", "Email\n"))
		w := csv.NewWriter(&text)
		w.Comma = rune(separator[0])
		write := func(cells ...string) {
			var row []string
			for _, i := range order {
				row = append(row, pad+cells[i]+pad)
			}
			_ = w.Write(row)
			w.Flush()
		}
		write(pick("username", "username", "User Name", "LOGIN"), pick("email", "email", "E-mail Address"),
			pick("name", "Name", "display_name"), pick("role", "role", "Role (optional)"), pick("groups", "groups", "Group(s)"))
		var want []Row
		for range rapid.IntRange(1, 4).Draw(t, "people") {
			if rapid.Bool().Draw(t, "gap") {
				write("", "", "", "", "")
			}
			row := Row{
				Line: strings.Count(text.String(), "\n") + 1, Username: rapid.StringMatching(`x[a-z]{1,6}`).Draw(t, "user"),
				Email: pick("address", "", "a@example.org"), Role: "admin", Groups: []string{"edit", "sound design"},
				Name: pick("person", "Zoë Müller", "O’Neill, Seán", `"Bo" D; Jr`),
			}
			write(row.Username, row.Email, row.Name, "Admin", pick("list", "edit, sound design", "edit;sound design;"))
			want = append(want, row)
		}
		saved, err := rapid.SampledFrom([]encoding.Encoding{
			unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
			unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		}).Draw(t, "encoding").NewEncoder().String(strings.ReplaceAll(text.String(), "\n", pick("line end", "\n", "\r\n", "\r")))
		if err != nil {
			t.Fatal(err)
		}
		if f := read(t, saved); f.Format != "csv" || f.Problems != nil || !reflect.DeepEqual(f.Rows, want) {
			t.Fatalf("%q\n got %+v\nwant %+v", saved, f, want)
		}
	})
}

func TestHandMadeSheetsAreUnderstood(t *testing.T) {
	for text, want := range map[string]Row{
		"```csv\nuser\nada\n```":                         {Line: 3, Username: "ada"},
		"email\nAda L <ada@example.org>":                 {Line: 2, Email: "ada@example.org"},
		"user,First Name,Last Name\nada,Ada,Lovelace":    {Line: 2, Username: "ada", Name: "Ada Lovelace"},
		"user,Name,Surname\nada,Ada,Lovelace":            {Line: 2, Username: "ada", Name: "Ada Lovelace"},
		"user, name\nuser, name\nada, \"Lovelace, A\" ,": {Line: 3, Username: "ada", Name: "Lovelace, A"},
		"user,name\n=\"007\",\"Jim\" Bond":               {Line: 2, Username: "007", Name: `"Jim" Bond`},
		"user,group,group\nada,\"a\nb\",c":               {Line: 2, Username: "ada", Groups: []string{"a", "b", "c"}},
	} {
		if f := read(t, text); f.Problems != nil || !reflect.DeepEqual(f.Rows, []Row{want}) {
			t.Errorf("%q gave %+v", text, f)
		}
	}
}

func TestBadRowIsNamedByLineAndHidesNobodyBelow(t *testing.T) {
	for row, says := range map[string]string{
		",Ada":              "neither a username nor an email",
		"ada,Lovelace, Ada": "no heading",
		`ada,"Ada`:          "quotation mark",
		"ada,\"A\nda\"":     "more than one line",
	} {
		f := read(t, "username,name\n"+row+"\nbob,\"Bob\"\n")
		if len(f.Problems) != 1 || f.Problems[0].Line != 2 || !strings.Contains(f.Problems[0].Message, says) ||
			len(f.Rows) != 1 || f.Rows[0].Name != "Bob" {
			t.Errorf("%q gave %+v", row, f)
		}
	}
}

func TestAssumptionsAreNoted(t *testing.T) {
	notes := strings.Join(read(t, "Staff\nusername,Password\nzo\xeb,secret\n").Notes, " ")
	for _, want := range []string{"Windows-1252", "line 2", `"Password"`} {
		if !strings.Contains(notes, want) {
			t.Errorf("%q lacks %q", notes, want)
		}
	}
}

func TestUnreadableFilesSayWhy(t *testing.T) {
	for text, says := range map[string]string{
		" \n":                   "empty",
		"PK\x03\x04\x14\x00":    ".xlsx",
		"ada,ada@example.org\n": "no header",
		"username,email\n":      "nobody",
		"user\nzoë\nren\ufffd":  "Line 3",
		"\xd0\xcf\x11\xe0":      "(.xls)",
		"\xd0\xcf\x11\xe0E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00": "without a password",
		"user\n" + strings.Repeat("a\n", 5001):                               "5,000",
		strings.Repeat("a", MaxBytes+1):                                      "50 MiB",
	} {
		if _, err := Read([]byte(text), Options{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%.30q gave %v, want %q", text, err, says)
		}
	}
	if f := read(t, "user\n"+strings.Repeat("a\n", 5000)); len(f.Rows) != 5000 {
		t.Errorf("a file at the limit gave %d people", len(f.Rows))
	}
}

func TestFilesFromHtpasswdKeepTheirPasswords(t *testing.T) {
	path := filepath.Join(t.TempDir(), "people")
	for _, entry := range [][2]string{{"-cbB", "ada"}, {"-bm", "zoë"}, {"-bs", "sha"}, {"-b2", "sha256"}, {"-b5", "sha512"}, {"-bd", "des"}} {
		if out, err := exec.Command(testtool.Need(t, "htpasswd"), entry[0], path, entry[1], "sesame").CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	f := read(t, "# user,email\n"+string(data))
	if f.Format != "htpasswd" || len(f.Rows) != 5 || f.Rows[1].Username != "zoë" || len(f.Problems) != 1 ||
		f.Problems[0].Line != 7 || !strings.Contains(f.Problems[0].Message, "DES") {
		t.Fatalf("got %+v", f)
	}
	for _, row := range f.Rows {
		if ok, _, err := password.NewHasher(1, 0).Verify(t.Context(), "sesame", row.PasswordHash); !ok {
			t.Errorf("%s cannot sign in: %v", row.Username, err)
		}
	}
}

const apr1 = "$apr1$saltsalt$aaaaaaaaaaaaaaaaaaaaaa"

func TestComposeFilesGiveTheirEntries(t *testing.T) {
	doubled := strings.ReplaceAll(apr1, "$", "$$")
	list := "editor1:" + doubled + ",editor2:" + doubled
	for _, text := range []string{
		"editor1:" + doubled + "\neditor2:" + apr1,
		list,
		`- "` + list + `"`,
		"services:\n  users:\n    labels:\n      - \"traefik.http.middlewares.a.basicauth.users=" + list + "\"\n      - traefik.enable=true",
		"labels:\n  traefik.http.middlewares.a.basicauth.users: '" + list + "'\n  traefik.http.middlewares.b.basicauth.users: " + list,
	} {
		if f := read(t, text); f.Problems != nil || len(f.Rows) != 2 || f.Rows[1].Username != "editor2" || f.Rows[0].PasswordHash != apr1 || f.Rows[1].PasswordHash != apr1 {
			t.Errorf("%q gave %+v", text, f)
		}
	}
}

func TestPlainTextPasswordsAreRefusedWithoutBeingQuoted(t *testing.T) {
	f := read(t, "ada:sesame\n")
	if len(f.Problems) != 1 || strings.Contains(f.Problems[0].Message, "sesame") {
		t.Errorf("got %+v", f)
	}
}

func FuzzAnyFileGivesPeopleOrAFault(f *testing.F) {
	f.Add([]byte("sep=;\r\nuser;name;groups\r\nada;\"A \"\"L\"\"\";\"a\nb\"\r\n"))
	f.Add([]byte("\xff\xfeu\x00s\x00e\x00r\x00\n\x00a\x00"))
	f.Add([]byte("ada:$apr1$saltsalt$aaaaaaaaaaaaaaaaaaaaaa\n"))
	f.Add([]byte("- traefik.http.middlewares.a.basicauth.users=a:" + strings.ReplaceAll(apr1, "$", "$$") + ",b:" + apr1))
	f.Add([]byte("Login,User,Status,memberOf\na,X'c3a9',Active,\"CN=a,DC=b\"\nb,\xc8\xe2\xe0\xed,Suspended,"))
	f.Add([]byte(autheliaFile))
	f.Add(workbookOf(f, `<row><c t="s"><v>0</v></c></row>`, `<si><t>user</t></si>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Read(data, Options{})
		if err != nil && !apperr.Is(err, apperr.InvalidRequest) && !apperr.Is(err, apperr.TooLarge) {
			t.Fatal(err)
		}
		last := 0
		for _, row := range file.Rows {
			// Only a table has one person a line, in order.
			if (file.Columns != nil && row.Line <= last) || row.Username+row.Email == "" || file.Question != nil {
				t.Fatalf("after line %d: %+v", last, row)
			}
			last = row.Line
		}
	})
}
