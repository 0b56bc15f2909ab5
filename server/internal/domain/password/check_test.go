package password

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

func TestOrdinaryPassphrasesPass(t *testing.T) {
	for _, pw := range []string{
		"correct horse battery staple", "a brand new passphrase", "my-new-password-42", "kT9#mQ2xLp7v",
		"три весёлых гуся", "床前明月光疑是地上霜举头", "ada rides a purple tandem",
		strings.Repeat("a", MaxBytes-20) + "violet kettle drums!",
	} {
		if err := Check("password", pw, 12, "ada"); err != nil {
			t.Errorf("%.40q: %v", pw, err)
		}
	}
}

func TestWeakPasswordsAreRefusedWithTheReason(t *testing.T) {
	for pw, want := range map[string]reason{
		"kT9#mQ2xLp7":                   "at least 12",
		strings.Repeat("e\u0301", 11):   "at least 12",
		strings.Repeat("x", MaxBytes+1): "at most 4096",
		strings.Repeat("x", MaxBytes):   repetition,
		"password1234":                  common,
		"P@ssw0rd123!":                  common,
		"4321drowssap":                  common,
		"passwordpassword":              common,
		"123456789012":                  common,
		"qwertyuiop123":                 common,
		"1qaz2wsx3edc":                  common,
		"Summer2026!!":                  common,
		"iloveyou1234":                  common,
		"administrator":                 fewWords,
		"            ":                  repetition,
		"abcdefghijklmnop":              sequence,
		"wertyuiop[]\\":                 keyboard,
		"1984-07-23!!":                  date,
		"Ada.Lovelace@example.org":      personal,
		"adalovelace2026":               personal,
		"stagedoor123":                  personal,
	} {
		e, ok := errors.AsType[*apperr.Error](Check("new_password", pw, 12, "ada.lovelace@example.org"))
		if !ok || e.Code != apperr.WeakPassword || !strings.Contains(e.Fields["new_password"], string(want)) {
			t.Errorf("%.40q gave %v, want %q", pw, e, want)
		}
	}
}

func TestNoShortUnitBecomesStrongByRepetition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pw := strings.Repeat(rapid.StringMatching(`[ -~]{1,3}`).Draw(t, "unit"), rapid.IntRange(1, 1000).Draw(t, "times"))
		if !apperr.Is(Check("password", pw, 12), apperr.WeakPassword) {
			t.Fatalf("%q passed", pw)
		}
	})
}

func TestTemporaryPasswordsAreSyllablesThatPassAndDiffer(t *testing.T) {
	shape := regexp.MustCompile(`^([b-z][aiou]){3}(-([b-z][aiou]){3}){3}$`)
	seen := map[string]bool{}
	for range 20 {
		pw := Temporary()
		if err := Check("password", pw, 12); err != nil || seen[pw] || !shape.MatchString(pw) {
			t.Fatalf("%q (seen before: %v): %v", pw, seen[pw], err)
		}
		seen[pw] = true
	}
}

func FuzzCheckOnlyEverSaysWeak(f *testing.F) {
	f.Add("correct horse", "ada")
	f.Add("İ\xff\x00ẞ1|!", "İ")
	f.Fuzz(func(t *testing.T, pw, related string) {
		if err := Check("password", pw, 0, related); err != nil && !apperr.Is(err, apperr.WeakPassword) {
			t.Fatal(err)
		}
	})
}

func BenchmarkCheckLongest(b *testing.B) {
	pw := strings.Repeat("1", MaxBytes)
	for b.Loop() {
		_ = Check("password", pw, 12)
	}
}
