package password

import (
	"context"
	"errors"
	"os/exec"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

const composed, decomposed = "caf\u00e9 au lait ", "cafe\u0301 au lait "

func wantVerdict(t *testing.T, pw, encoded string, wantOK, wantOutdated bool) {
	t.Helper()
	ok, outdated, err := NewHasher(1, 0).Verify(t.Context(), pw, encoded)
	if err != nil || ok != wantOK || outdated != wantOutdated {
		t.Errorf("Verify(%q, %q) = %v, %v, %v; want %v, %v", pw, encoded, ok, outdated, err, wantOK, wantOutdated)
	}
}

func TestHashMatchesEitherUnicodeFormAndTrimsNothing(t *testing.T) {
	encoded, err := NewHasher(1, 0).Hash(t.Context(), decomposed)
	if err != nil || !strings.HasPrefix(encoded, "$argon2id$v=19$m=19456,t=2,p=1$") {
		t.Fatalf("Hash = %q, %v", encoded, err)
	}
	wantVerdict(t, composed, encoded, true, false)
	wantVerdict(t, decomposed, encoded, true, false)
	wantVerdict(t, strings.TrimSpace(composed), encoded, false, false)
}

func TestEmptyHashMatchesNothing(t *testing.T) {
	wantVerdict(t, "", "", false, false)
	wantVerdict(t, composed, "", false, false)
}

func TestCheaperArgonHashIsOutdated(t *testing.T) {
	h := argonHash{cost: argonCost{64, 1, 1}, salt: []byte("some salt")}
	h.key = h.cost.derive(composed, h.salt)
	wantVerdict(t, composed, h.String(), true, true)
}

func TestCostlyOrDamagedHashIsAnError(t *testing.T) {
	for _, cost := range []argonCost{{1 << 30, 1, 1}, {64, 1 << 20, 1}, {64, 0, 1}, {64, 1, 0}} {
		h := argonHash{cost, make([]byte, saltBytes), make([]byte, keyBytes)}
		if ok, _, err := NewHasher(1, 0).Verify(t.Context(), "x", h.String()); ok || err == nil {
			t.Errorf("%s gave %v, %v", h, ok, err)
		}
	}
}

func htpasswd(t *testing.T, flags, pw string) string {
	t.Helper()
	out, err := exec.Command(testtool.Need(t, "htpasswd"), flags, "ada", pw).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimPrefix(strings.TrimSpace(string(out)), "ada:")
}

func TestHtpasswdHashesVerifyAndAreOutdated(t *testing.T) {
	for _, flags := range []string{"-nbB", "-nbm", "-nbs", "-nb2", "-nb5"} {
		wantVerdict(t, decomposed, htpasswd(t, flags, decomposed), true, true)
		wantVerdict(t, decomposed, htpasswd(t, flags, composed), true, true)
		wantVerdict(t, "another", htpasswd(t, flags, composed), false, false)
		long := strings.Repeat("long ", 20)
		wantVerdict(t, long, htpasswd(t, flags, long), true, true)
	}
}

func TestOtherSchemesAreRefusedByNameWithoutQuotingThem(t *testing.T) {
	for hash, want := range map[string]string{
		"{SSHA}abcdef":                      "salted SHA-1",
		"$plaintext$secret":                 "plain text",
		htpasswd(t, "-nbd", "secret"):       "DES",
		"$6$salt$abcdef":                    "SHA-512",
		"my secret":                         "plain text",
		"$2y$05$short":                      "damaged bcrypt",
		"$2y$31$" + strings.Repeat("a", 53): "cost is 31",
	} {
		if err := Importable(hash); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), hash) {
			t.Errorf("Importable(%q) = %v, want it to name %s", hash, err, want)
		}
	}
}

func TestFullQueueTurnsCallersAwayUntilOneGivesUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q := newQueue(1, 1)
		if err := q.enter(t.Context()); err != nil {
			t.Fatal(err)
		}
		waited := make(chan error)
		ctx, giveUp := context.WithCancel(t.Context())
		go func() { waited <- q.enter(ctx) }()
		synctest.Wait()

		e, ok := errors.AsType[*apperr.Error](q.enter(t.Context()))
		if !ok || e.Code != apperr.Unavailable || e.RetryAfter <= 0 {
			t.Fatalf("a full queue gave %v", e)
		}
		giveUp()
		if err := <-waited; !errors.Is(err, context.Canceled) {
			t.Fatalf("giving up gave %v", err)
		}
		go func() { waited <- q.enter(t.Context()) }()
		synctest.Wait()
		q.leave()
		if err := <-waited; err != nil {
			t.Fatalf("the next in line got %v", err)
		}
	})
}

func FuzzAcceptedHashesAreBounded(f *testing.F) {
	f.Add(argonHash{currentCost(), make([]byte, saltBytes), make([]byte, keyBytes)}.String())
	f.Add("$apr1$saltsalt$" + strings.Repeat("a", 22))
	for _, hash := range foreignHashes {
		f.Add(hash)
	}
	f.Fuzz(func(t *testing.T, encoded string) {
		if h, err := parseArgonHash(encoded); err == nil && (!h.cost.bounded() || h.String() != encoded) {
			t.Errorf("accepted %q as %s", encoded, h)
		}
		if s, err := schemeOf(encoded); err == nil && (len(encoded) > maxHashBytes || s.matches("not the password", encoded)) {
			t.Errorf("accepted %q for import", encoded)
		}
	})
}
