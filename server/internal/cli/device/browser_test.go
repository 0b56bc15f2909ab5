package device

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestOnlyABrowserWithAScreenIsOpened(t *testing.T) {
	t.Parallel()
	type env = map[string]string
	for _, c := range []struct {
		system string
		env    env
		want   string
	}{
		{"linux", nil, "[]"},
		{"linux", env{"DISPLAY": ":0"}, "[[xdg-open LINK]]"},
		{"linux", env{"BROWSER": "firefox --new-tab"}, "[[firefox --new-tab LINK]]"},
		{"linux", env{"BROWSER": "w3m:open-it --url=%s"}, "[[open-it --url=LINK]]"},
		{"linux", env{"BROWSER": "/usr/bin/lynx", "DISPLAY": ":0"}, "[]"},
		{"darwin", nil, "[[open LINK]]"},
		{"darwin", env{"SSH_CONNECTION": "any"}, "[]"},
		{"windows", nil, "[[rundll32 url.dll,FileProtocolHandler LINK]]"},
	} {
		got := browserCommands(c.system, func(name string) string { return c.env[name] }, "LINK")
		apptest.Equal(t, c.system+" "+c.env["BROWSER"], got, c.want)
	}
}
