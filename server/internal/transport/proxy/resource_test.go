package proxy_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

const resourceMetadata = "/.well-known/oauth-protected-resource"

func TestProgramFindsItsWayThroughEveryProxy(t *testing.T) { eachProxy(t, programsGetIn) }

func programsGetIn(t *testing.T, proxy string, run runner) {
	g := startGuarded(t, object{"preset": "mcp", "audit_writes": true})
	backend := strings.TrimPrefix(g.owner.Get(g.api).Text("upstream"), "http://")
	g.serveThrough(t, proxy, run)
	challenge := `Bearer resource_metadata="` + g.url + resourceMetadata + `/mcp", realm="Stagedoor"`
	apptest.Equal(t, "challenge", g.Nobody().Post(g.url+"/mcp?x=1", "{}").Want(401, "invalid_token").Header.Get("WWW-Authenticate"), challenge)
	apptest.Equal(t, "challenge", g.Nobody().Bearer("web_dead").Post(g.url+"/mcp", "{}").Header.Get("WWW-Authenticate"), challenge+`, error="invalid_token"`)
	for _, path := range []string{"", "/", "/mcp", "/a%20b/c"} {
		r := g.Nobody().Get(g.url+resourceMetadata+path).Want(200).Has("resource", g.url+path).Has("authorization_servers", []string{g.Origin()})
		apptest.Equal(t, "CORS", r.Header.Get("Access-Control-Allow-Origin"), "*")
	}
	g.Nobody().Get(g.url+resourceMetadata+"-other").Want(401, "invalid_token")
	// However a proxy reads such a path, it must not reach the app unchecked.
	for _, target := range []string{resourceMetadata + "/../../mcp", resourceMetadata + "/%2e%2e/%2e%2e/mcp", "/mcp/.." + resourceMetadata} {
		apptest.Equal(t, target+" reached the app", strings.Contains(raw(g.Nobody(), g.url, target).Body, `"target"`), false)
	}

	g.AddUser("member", role.User)
	program := g.Nobody().Bearer(g.Register(g.url + "/mcp").Connect(g.Browser("member")).Access)
	program.With("Mcp-Method", "tools/call", "Mcp-Name", "search").Post(g.url+"/mcp", "{}").Want(200).
		Has("headers.remote-user", "member").Has("headers.authorization", nil).Has("host", backend).Has("headers.x-forwarded-host", strings.TrimPrefix(g.url, "http://"))
	wantWrite(t, g, "POST /mcp; tool: search").Has("events.0.actor_type", "program").Has("events.0.actor_name", "member").Has("events.0.key_name", "Agent")
	if proxy != "traefik" {
		apptest.Equal(t, "the server's redirect", program.Get(g.url+"/mcp?status=307&reply=Location:http://"+backend+"/mcp/").Location(), g.url+"/mcp/")
	}
}

func wantWrite(t *testing.T, g guarded, detail string) (r *apptest.Reply) {
	t.Helper()
	apptest.Eventually(t, detail, func() bool {
		r = g.owner.Get("/api/audit?action=app.write")
		return r.Text("events.0.detail") == detail
	})
	return r
}

func TestSnippetFromBeforeOAuthAccessLeadsToTheMetadata(t *testing.T) {
	eachProxy(t, olderSnippetFindsMetadata)
}

func olderSnippetFindsMetadata(t *testing.T, proxy string, run runner) {
	g := startGuarded(t, nil)
	g.serveThrough(t, proxy, run)
	apptest.Equal(t, "challenge", g.Nobody().Get(g.url+resourceMetadata).Want(401).Header.Get("WWW-Authenticate"), `Bearer realm="Stagedoor"`)
	g.owner.Get(g.url+resourceMetadata).Want(200).Has("target", resourceMetadata)
	g.Nobody().Get(g.url+"/_stagedoor"+resourceMetadata).Want(200).Has("resource", g.url)
	g.Nobody().Get("/_stagedoor"+resourceMetadata).Want(404, "not_found").Says("not that of an app")
	g.owner.Put(g.api, object{"oauth_access": true}).Want(200)
	g.Nobody().Navigate(g.url+resourceMetadata+"/mcp").Want(200).Has("resource", g.url+"/mcp")
}

func TestAuditNamesTheToolAsText(t *testing.T) {
	g := startGuarded(t, object{"audit_writes": true})
	for detail, headers := range map[string][]string{
		`POST /; tool: "a; b: \"c\""`:        {"Mcp-Name", `a; b: "c"`},
		"POST /; tool: größe\ufffd":          {"Mcp-Method", "tools/call", "Mcp-Name", "=?base64?Z3LDtsOfZQo=?="},
		"POST /; mcp_method: resources/read": {"Mcp-Method", "resources/read", "Mcp-Name", "https://files.test/?token=secret"},
	} {
		g.owner.With(headers...).Post(g.url+"/", "{}").Want(200)
		wantWrite(t, g, detail)
	}
}

func TestDisconnectingAProgramCutsItsStream(t *testing.T) {
	g := startGuarded(t, object{"oauth_access": true})
	browser := g.Browser("owner")
	agent := g.Register(g.url)
	bystander, _ := g.Nobody().Bearer(agent.Connect(browser).Access).Socket(g.url + "/ws")
	events := openEvents(t, g.Nobody().Bearer(agent.Connect(browser).Access), g.url)
	g.owner.On(g.Sibling()).Delete("/api/auth/programs/" + browser.Get("/api/auth/programs").Text("programs.0.id")).Want(204)
	_, err := io.ReadAll(events)
	apptest.Equal(t, "stream", err, io.ErrUnexpectedEOF)
	apptest.Check(t, bystander.Ping(bystander.CloseRead(t.Context())))
}

func TestOAuthAccessFlagHoldsForItsRunAlone(t *testing.T) {
	t.Parallel()
	_, err := apptest.Configure("--oauth-access")
	apptest.Equal(t, "without --upstream", strings.Contains(fmt.Sprint(err), "needs --upstream"), true)
	db, upstream := apptest.SQLite(t), apptest.Upstream(t)
	s := db.Start(t, "--upstream", upstream, "--oauth-access")
	owner := s.Owner()
	app := "/api/apps/" + owner.Get("/api/apps").Has("apps.0.oauth_access", true).Has("apps.0.flag_oauth_access", true).Text("apps.0.id")
	owner.Put(app, object{"oauth_access": false}).Want(400, "invalid_request").Says("--oauth-access")
	owner.Put(app, object{"upstream_host": "public"}).Want(400, "invalid_request").Says("--oauth-access")
	owner.Put(app, object{"name": "Tools", "oauth_access": true}).Want(200).Has("upstream_host", "upstream")

	byAddress, stranger, browser := "http://127.0.0.1:"+s.Port(), "http://stranger.test:"+s.Port(), s.Browser("owner")
	for asked, resource := range map[string]string{s.Origin(): s.Origin(), byAddress: byAddress, stranger: s.Origin()} {
		s.Nobody().Get(asked+resourceMetadata+"/mcp").Want(200).Has("resource", resource+"/mcp").Has("authorization_servers", []string{s.Origin() + "/_stagedoor"})
	}
	browser.Get(s.Register(stranger).Request()).Want(400).Says("not an address of an app")
	browser.Get(s.Register("http://127.0.0.1:1").Request()).Want(400).Says("not an address of an app")
	agent := s.Register(byAddress + "/mcp")
	tokens := agent.Connect(browser)
	s.Nobody().Bearer(tokens.Access).Get(s.Origin()+"/mcp").Want(200).Has("host", strings.TrimPrefix(upstream, "http://"))
	s.Nobody().Bearer(tokens.Access).Me().Want(401)

	without := db.Start(t, "--upstream", upstream)
	owner.On(without).Get(app).Has("name", "Tools").Has("oauth_access", false).Has("upstream_host", "public")
	without.Nobody().Bearer(tokens.Access).Get(without.Origin()+"/mcp").Want(401, "invalid_token")
	agent.On(without).Refresh(tokens.Refresh).Want(400, "invalid_grant")
	owner.On(without).Put(app, object{"oauth_access": true}).Want(200)
	without.Nobody().Bearer(tokens.Access).Get(without.Origin()+"/mcp").Want(401, "invalid_token")

	owner.On(without).Put(app, object{"oauth_access": false}).Want(200)
	owner.Put(app, object{"preset": "mcp"}).Want(200)
	owner.On(without).Get(app).Has("oauth_access", true).Has("upstream_host", "upstream")
}
