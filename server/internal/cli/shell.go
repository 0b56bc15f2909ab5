package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

var plainWord = regexp.MustCompile(`^[\w./:-]+$`)

// shellWord quotes an argument of a command that is printed for someone to paste.
func shellWord(s string) string {
	if runtime.GOOS == "windows" && !plainWord.MatchString(s) {
		return `"` + s + `"`
	}
	return posixWord(s)
}

func posixWord(s string) string {
	if plainWord.MatchString(s) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

// ownName returns how sh, which git uses on every system, can run this program.
// The bare name is best, as it outlives an upgrade that moves the file.
func ownName() string {
	self, err := os.Executable()
	if err != nil {
		return "stagedoor"
	}
	if found, err := exec.LookPath("stagedoor"); err == nil {
		a, _ := os.Stat(self)
		b, _ := os.Stat(found)
		if os.SameFile(a, b) {
			return "stagedoor"
		}
	}
	return posixWord(filepath.ToSlash(self))
}
