package gate_test

import (
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

func TestCopyAndMoveAreJudgedAtTheirDestinationToo(t *testing.T) {
	app := &gate.App{Name: "Files", URL: "https://files.example.com", PublicPaths: []string{"/drop/*"}, Rules: []gate.Rule{
		{Path: "/admin/*", MinRole: role.Admin}, {Path: "/masters/*", Methods: []string{"PUT"}, MinRole: role.Admin},
	}}
	if err := app.Compile(); err != nil {
		t.Fatal(err)
	}
	for destination, want := range map[string]gate.Reason{
		"https://files.example.com/mine/b": gate.Admitted, "/mine/a:b": gate.Admitted, "https://admin/b": gate.Admitted,
		"https://files.example.com/admin/b": gate.NeedRole, "HTTP://other/%61dmin/b": gate.NeedRole, "/masters/b": gate.NeedRole,
		"admin/b": gate.NeedRole, "//admin/b": gate.NeedRole, "//host/admin/b": gate.NeedRole, "http:/admin/b": gate.NeedRole,
		"http://host%2Fadmin/b": gate.NeedRole, "http%3A%2F%2Fhost%2Fadmin%2Fb": gate.NeedRole, `http://host\admin/b`: gate.NeedRole,
		"/%2Fhost/admin/b": gate.NeedRole, "/%09/host/admin/b": gate.NeedRole, "/%C3%A9t%C3%A9/b": gate.Admitted, "http://[::1]:8080/%20b": gate.Admitted,
		"/mine/c /admin/b": gate.NeedRole, "/mine/c /mine/b": gate.NeedRole,
		"/admin?x": gate.NeedRole, "/mine?/../admin/b": gate.NeedRole, "/mine/../admin/b": gate.NeedRole,
	} {
		for _, req := range []gate.Request{{Method: "MOVE"}, {Method: "copy"}, {Method: "POST", Override: "MOVE"}} {
			req.Path, req.Destinations = "/mine/a", strings.Fields(destination)
			if got := gate.Decide(app, req, member(role.User)).Reason; got != want {
				t.Errorf("%+v: got %s, want %s", req, got, want)
			}
			if !gate.Decide(app, req, member(role.Admin)).Allowed() {
				t.Errorf("%+v is refused to an admin", req)
			}
		}
	}
	for _, c := range []struct {
		method, destination string
		want                gate.Reason
	}{{"MOVE", "/drop/b", gate.Public}, {"MOVE", "/mine/b", gate.NeedSignIn}, {"POST", "/mine/b", gate.Public}} {
		if got := gate.Decide(app, gate.Request{Method: c.method, Path: "/drop/a", Destinations: []string{c.destination}}, nil).Reason; got != c.want {
			t.Errorf("a stranger's %s to %s: got %s, want %s", c.method, c.destination, got, c.want)
		}
	}
}
