package password

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/go-crypt/crypt/algorithm"
	"github.com/go-crypt/crypt/algorithm/bcrypt"
	"github.com/go-crypt/crypt/algorithm/pbkdf2"
	"github.com/go-crypt/crypt/algorithm/scrypt"
	"github.com/go-crypt/crypt/algorithm/shacrypt"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

const oldPassword = "old pässword"

// foreignHashes are of oldPassword, from Argon2's reference program, libxcrypt and Passlib.
var foreignHashes = []string{
	"$argon2id$v=19$m=65536,t=3,p=4$c2FsdHNhbHRzYWx0c2FsdA$oRElnquHD59I+16i9uRe/YiAOEuy7rJPXfheUzq7/a8",
	"$argon2i$v=19$m=256,t=3,p=4$c2FsdHNhbHRzYWx0c2FsdA$/Cm+6x9dBU1M+Y0BIlx8N3PwxK4tPMBqjIZcjmI4jMc",
	"$argon2d$v=19$m=256,t=3,p=4$c2FsdHNhbHRzYWx0c2FsdA$Snlw6yFc1weauD4gk5YeTrm6OdbS7RMSfAJprALgN/g",
	"$scrypt$ln=10,r=8,p=1$7F2LEQIAgHBOaU2pNUbofQ$8ot5Bq3s5e+cPmi/CnzrQqJ+l+0L9o/MRLr2YZdUshI",
	"$y$j9T$saltsaltsaltsalt$X/u28wZDDTzP5dgQEx7HzDtv26GiG4pwmPr9Hqc2XR9",
	"$pbkdf2$1000$pbS2dk4JYUxJiZHSuhdijA$cmX/ssHI9ShBgKZ1JRqjr.3REAk",
	"$pbkdf2-sha256$1000$BgAghPB.D2HsfS9FiHGu1Q$CJziO1HN5m596k96MVEr2zR3MI7br.52FDdg0iCSo5A",
	"$pbkdf2-sha512$1000$MyYEYIzxHmPs/f9/D2HsPQ$dBBfnFKQ9H7XXlK2s9HhIVsxXU0fnNSvgGSCvi5d/P4hn69rzSgBKltMexiskNAJbKA4cgLm08yDOWy7ypE1VA",
	"$6$rounds=50000$VTrMbvmSaS8.nq9V$FEXyGYWmjWha8x8LTM4w7X/5VXK2bBZHY5W.UPBcmRtIsiwAMk1jUr1TxuQVoA/PiqZWGzgiX0BrIcK7nTpPb/",
	"$2b$05$TOI5yvL0GQ3JMb5ni4M/WOqP8cWGG7eFjoPugvPUJGfgnXmU5whma",
	"$bcrypt-sha256$v=2,t=2b,r=5$JPCHetE12lnv8/w7ahOnne$PhWN5.VPDXn63mAk4TEmb7G/9kSv1fC",
}

func TestOtherProgramsHashesVerifyAndAreOutdated(t *testing.T) {
	for _, hash := range foreignHashes {
		wantVerdict(t, oldPassword, hash, true, true)
		wantVerdict(t, "another", hash, false, false)
	}
	for _, flag := range []string{"-1", "-5", "-6", "-apr1"} {
		for _, pw := range []string{oldPassword, strings.Repeat("a", maxCryptBytes)} {
			out, err := exec.Command(testtool.Need(t, "openssl"), "passwd", flag, pw).Output()
			if err != nil {
				t.Fatal(err)
			}
			wantVerdict(t, pw, strings.TrimSpace(string(out)), true, true)
			wantVerdict(t, "another", strings.TrimSpace(string(out)), false, false)
		}
	}
}

func TestHashesFromAutheliasLibraryVerify(t *testing.T) {
	check := func(hasher algorithm.Hash, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		wantVerdict(t, oldPassword, hasher.MustHash(oldPassword).Encode(), true, true)
	}
	check(scrypt.New(scrypt.WithLN(16)))
	check(scrypt.NewYescrypt(scrypt.WithLN(16)))
	check(bcrypt.NewSHA256(bcrypt.WithCost(10)))
	check(pbkdf2.NewSHA224(pbkdf2.WithIterations(100_000)))
	check(pbkdf2.NewSHA384(pbkdf2.WithIterations(100_000)))
	check(shacrypt.New(shacrypt.WithSHA256(), shacrypt.WithIterations(50_000)))
}

func TestCostlyHashesAreRefusedAtImportAndAtSignIn(t *testing.T) {
	key := func(n int) string { return "$saltsaltsalt$" + strings.Repeat("A", n) }
	for allowed, refused := range map[string][]string{
		"$argon2id$v=19$m=131072,t=10,p=16" + key(43): {
			"$argon2id$v=19$m=131073,t=1,p=1" + key(43), "$argon2i$v=19$m=64,t=11,p=1" + key(43), "$argon2id$v=19$m=0,t=1,p=1" + key(43),
			"$argon2id$v=19$m=64,t=1,p=1,m=4000000" + key(43), "$argon2id$v=19$m=4294967360,t=1,p=1" + key(43), "$argon2id$v=19$m=64,t=1,p=1" + key(4000),
		},
		"$scrypt$ln=17,r=8,p=4" + key(43):  {"$scrypt$ln=18,r=8,p=1" + key(43), "$scrypt$ln=17,r=8,p=5" + key(43), "$scrypt$ln=64,r=8,p=1" + key(43), "$scrypt$ln=1,r=9999999,p=1" + key(43)},
		"$y$jCT" + key(43):                 {"$y$jDT" + key(43), "$y$j9T/." + key(43)},
		"$pbkdf2-sha512$2000000" + key(86): {"$pbkdf2-sha512$2000001" + key(86), "$pbkdf2$2000000" + key(86), "$pbkdf2$0" + key(27)},
		"$6$rounds=1000000" + key(86):      {"$6$rounds=1000001" + key(86), "$5$rounds=999999999" + key(43), "$6$rounds=99999999" + "$" + strings.Repeat("A", 86)},
		"$bcrypt-sha256$v=2,t=2b,r=14$" + strings.Repeat("e", 22) + "$" + strings.Repeat("e", 31): {"$bcrypt-sha256$v=2,t=2b,r=15$" + strings.Repeat("e", 22) + "$" + strings.Repeat("e", 31)},
	} {
		if err := Importable(allowed); err != nil {
			t.Errorf("%s: %v", allowed, err)
		}
		for _, hash := range refused {
			if _, _, err := NewHasher(1, 0).Verify(t.Context(), "x", hash); err == nil || Importable(hash) == nil {
				t.Errorf("%s was accepted", hash)
			}
		}
	}
}

func TestLongPasswordIsNotTriedWhereItWouldCostMore(t *testing.T) {
	hasher, err := shacrypt.New(shacrypt.WithSHA512(), shacrypt.WithIterations(1000))
	if err != nil {
		t.Fatal(err)
	}
	long := strings.Repeat("a", maxCryptBytes+1)
	wantVerdict(t, long, hasher.MustHash(long).Encode(), false, false)
}

func TestImportedHashesLeaveRoomForOtherSignIns(t *testing.T) {
	h := NewHasher(1, 0)
	own, _ := h.Hash(t.Context(), oldPassword)
	if err := h.imported.enter(t.Context()); err != nil {
		t.Fatal(err)
	}
	if _, _, err := h.Verify(t.Context(), oldPassword, foreignHashes[1]); err == nil {
		t.Error("a second imported hash was checked beside the first")
	}
	if ok, _, err := h.Verify(t.Context(), oldPassword, own); !ok {
		t.Errorf("an ordinary sign-in gave %v", err)
	}
}
