package roster

import (
	"fmt"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
	"pgregory.net/rapid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

const autheliaFile = `---
users:
  editor1: &first
    disabled: false
    displayname: 'Editor 1'
    password: '` + apr1 + `'
    groups: [admins, no]
  007:
    <<: *first
    disabled: yes
    displayname:
    email: e2@example.org
  odd: {<<: *first, disabled: perhaps}
  twice: {<<: *first, disabled: false, disabled: true}
  plain: {password: secret}
...
`

func TestAutheliaGivesGroupsAndLeavers(t *testing.T) {
	wantPeople(t, autheliaFile, Options{}, "editor1||Editor 1||admins+no; 007|e2@example.org|||admins+no|off; bad 13; bad 14; bad 15")
	wantPeople(t, "```yaml\nusers:\n  e1: {password: "+apr1+"}\n  e2: {disabled:true, password: "+apr1+"}\n```", Options{}, "e1||||; bad 4")
	wantPeople(t, "users:\nlogin,name\ne1,Editor 1", Options{}, "e1||Editor 1||")
}

func TestAutheliaTextStaysText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		word := rapid.OneOf(rapid.SampledFrom([]string{"null", "no", "1e3", "0x1F", "a: b", "x,email", "*a"}), rapid.StringMatching(`[!-;=-~]{1,8}`))
		user, name, off := word.Draw(t, "user"), word.Draw(t, "name"), rapid.Bool().Draw(t, "off")
		text, _ := yaml.Marshal(map[string]any{"users": map[string]any{user: map[string]any{"displayname": name, "password": apr1, "disabled": off}}})
		if f := read(t, string(text)); len(f.Rows) != 1 || f.Rows[0].Username != user || f.Rows[0].Name != name || f.Rows[0].Disabled != off {
			t.Fatalf("%s gave %+v", text, f)
		}
	})
}

func TestHostileYAMLIsRefusedCheaply(t *testing.T) {
	laughs := "a0: &a0 {k: v}\n"
	for i := 1; i < 5; i++ {
		laughs += fmt.Sprintf("a%d: &a%d {<<: [%s]}\n", i, i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 200))
	}
	for name, text := range map[string]string{
		"merges":     laughs + "users:\n  <<: *a4\n",
		"itself":     "users: &u\n  <<: *u\n",
		"long value": "v: &v " + strings.Repeat("a", 500_000) + "\nusers:\n" + strings.Repeat("  u: {email: *v}\n", 1000),
		"many nodes": "users:\n  u: [" + strings.Repeat("a,", 1<<20) + "]",
	} {
		wantCheapRefusal(t, name, []byte(text), apperr.TooLarge)
	}
}
