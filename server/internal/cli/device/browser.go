package device

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// OpenBrowser shows a sign-in's link if this machine has a browser, and does not wait for it.
func (s *SignIn) OpenBrowser() {
	for _, words := range browserCommands(runtime.GOOS, os.Getenv, s.Link) {
		cmd := exec.Command(words[0], words[1:]...) //nolint:gosec // The user's own browser, with no shell, and a link that Start has checked.
		detach(cmd)
		if cmd.Start() == nil {
			_ = cmd.Process.Release()
			return
		}
	}
}

// browserCommands lists what to try, in order. $BROWSER is a list like $PATH, in which %s stands for the link.
func browserCommands(system string, getenv func(string) string, link string) (commands [][]string) {
	for _, entry := range filepath.SplitList(getenv("BROWSER")) {
		words := strings.Fields(entry)
		if _, err := exec.LookPath(entry); err == nil {
			words = []string{entry} // A path may have spaces in it.
		}
		if len(words) == 0 || needsTerminal(words[0]) {
			continue
		}
		if !strings.Contains(entry, "%s") {
			words = append(words, "%s")
		}
		for i := range words {
			words[i] = strings.ReplaceAll(words[i], "%s", link)
		}
		commands = append(commands, words)
	}
	// Over SSH, a Mac or a PC would open the link on a screen that nobody is looking at.
	local := getenv("SSH_CONNECTION") == ""
	switch {
	case getenv("BROWSER") != "":
	case system == "darwin" && local:
		return [][]string{{"open", link}}
	case system == "windows" && local:
		return [][]string{{"rundll32", "url.dll,FileProtocolHandler", link}}
	case getenv("DISPLAY") != "" || getenv("WAYLAND_DISPLAY") != "":
		return [][]string{{"xdg-open", link}}
	}
	return commands
}

func needsTerminal(program string) bool {
	return slices.Contains([]string{"lynx", "w3m", "links", "links2", "elinks", "www-browser", "browsh", "carbonyl"}, filepath.Base(program))
}
