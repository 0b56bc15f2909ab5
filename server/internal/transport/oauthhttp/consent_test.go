package oauthhttp_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestNothingIsGrantedWithoutConsent(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		tools := w.addResource("tools", nil)
		agent := w.Register(tools.url)
		grants := func(want int) {
			t.Helper()
			apptest.Equal(t, "grants", w.db.Count(t, "SELECT count(*) FROM grants"), want)
		}
		w.wantScreen(w.NewBrowser().Get(agent.Request()), "/login")
		code := agent.Ask(w.ada)
		w.ada.Get("/api/auth/consent?code="+code).Want(200).Has("app_name", "tools").Has("program_name", "Agent").Has("verified", false).
			Has("redirect_host", "localhost").Has("document_host", "").Has("read_only", false)
		screen := w.ada.Navigate("/consent?code=" + code).Want(200).Header
		apptest.Equal(t, "framing", screen.Get("X-Frame-Options") == "DENY" && strings.Contains(screen.Get("Content-Security-Policy"), "frame-ancestors 'none'"), true)
		agent.Redeem(code).Want(400, "invalid_grant")

		allow := object{"code": code, "allow": true}
		w.ada.With("X-Requested-With", "").Post("/api/auth/consent", allow).Want(403, "csrf")
		w.Browser("ada").Post("/api/auth/consent", allow).Want(404, "not_found")
		w.owner.Get("/api/auth/consent?code="+code).Want(404, "not_found")
		denied := w.ada.Answer(code, false)
		apptest.Equal(t, "denied", []any{denied.Get("error"), denied.Get("state"), denied.Has("code")}, "[access_denied s false]")
		w.ada.Post("/api/auth/consent", allow).Want(404, "not_found")
		late := object{"code": agent.Ask(w.ada), "allow": true}
		w.advance(10 * time.Minute)
		w.ada.Post("/api/auth/consent", late).Want(404, "not_found")
		grants(0)

		allow["code"] = agent.Ask(w.ada)
		apptest.Equal(t, "racing", apptest.Race(6, func(int) *apptest.Reply { return w.ada.Post("/api/auth/consent", allow) }), map[int]int{200: 1, 404: 5})
		// No consent is remembered.
		allow["code"] = agent.Ask(w.ada)
		w.owner.Put(tools.api, object{"groups": []string{"crew"}}).Want(200)
		w.ada.Post("/api/auth/consent", allow).Want(403, "forbidden").Says("crew")
		grants(1)
	})
}

func TestNoErrorIsSentToAProgramBeforeConsent(t *testing.T) {
	w := start(t)
	tools, closed := w.addResource("tools", nil), w.addResource("closed", object{"min_role": "admin"})
	plain, other := w.addResource("plain", object{"oauth_access": false}), w.addResource("other", nil)
	agent := w.Register(tools.url)
	for _, c := range []struct {
		says  string
		pairs []string
	}{
		{"must use PKCE", []string{"code_challenge", "", "code_challenge_method", ""}},
		{"S256", []string{"code_challenge_method", "plain"}},
		{"response_type", []string{"response_type", "token"}},
		{"resource is missing", []string{"resource", "", "scope", "openid"}},
		{"not an address of an app", []string{"resource", "https://elsewhere.test/mcp"}},
		{"not an address of an app", []string{"resource", strings.Replace(tools.url, "http:", "https:", 1)}},
		{"not an address of an app", []string{"resource", strings.Replace(tools.url, "//", "//user@", 1)}},
		{"not an address of an app", []string{"resource", tools.url + "/#fragment"}},
		{"not an address of an app", []string{"resource", w.Origin()}},
		{"not an address of an app", []string{"resource", strings.Replace(plain.url, "plain", "plaİn", 1)}},
		{"can be read_only", []string{"scope", "read_only"}},
		{"does not give tokens", []string{"resource", plain.url}},
		{"no longer registered", []string{"client_id", "program-\x00"}},
		{"no app has", []string{"client_id", "stagedoor"}},
	} {
		w.wantPage(w.ada.Get(agent.Request(c.pairs...)), 400, c.says)
		w.wantPage(w.NewBrowser().Get(agent.Request(c.pairs...)), 400, c.says)
	}
	w.wantPage(w.ada.Get(agent.Request()+"&"+apptest.Encode("resource", other.url)), 400, "one app")
	w.wantPage(w.ada.Get(agent.Request("prompt", "none")), 400, "consent")
	w.wantPage(w.NewBrowser().Get(agent.Request("prompt", "none")), 400, "Nobody is signed in")
	w.wantPage(w.ada.Get(agent.Request("prompt", "none", "resource", closed.url)), 403, "admin")
	w.wantPage(w.ada.Get(agent.Request("redirect_uri", "http://127.0.0.1:7777/other")), 400, "not one of its redirect URIs")
	w.wantPage(w.ada.NewKey(nil).Get(agent.Request()), 403, "An API key cannot")
	w.owner.Put(other.api, object{"second_factor": true}).Want(200)
	w.wantScreen(w.ada.Get(agent.Request("resource", other.url)), "/step-up")
	apptest.Equal(t, "questions", w.db.Count(t, "SELECT count(*) FROM tickets"), 0)
	// The TypeScript SDK sends no state, and Claude Code picks a port.
	apptest.Equal(t, "state", w.ada.Answer(agent.Ask(w.ada, "state", "", "redirect_uri", "http://127.0.0.1:50123/callback"), true).Has("state"), false)
}

func TestSettingLimitsWhereProgramsSendPeople(t *testing.T) {
	w := start(t)
	tools := w.addResource("tools", nil)
	uris := []string{"http://127.0.0.1:7777/callback", "https://agent.example.com/cb", "cursor://agent.example.com/cb", "https://agent.example.com.evil.test/cb"}
	agent := w.NewProgram(w.Nobody().Post("/oauth/register", object{"redirect_uris": uris}).Want(201).Text("client_id"), tools.url)
	earlier := agent.Connect(w.ada)
	w.owner.Put("/api/settings", object{"program_redirect_hosts": []string{"*.example.com"}}).Want(400, "invalid_request").Says("no wildcards")
	w.owner.Put("/api/settings", object{"program_redirect_hosts": []string{" Agent.Example.com", "https://agent.example.com/x"}}).Want(200).Has("program_redirect_hosts", "[agent.example.com]")
	agent.Ask(w.ada, "redirect_uri", uris[1])
	for _, uri := range []string{uris[0], uris[2], uris[3]} {
		w.wantPage(w.ada.Get(agent.Request("redirect_uri", uri)), 403, "not among the places")
	}
	agent.Refresh(earlier.Refresh).Want(400, "invalid_grant").Says("no longer allows")
	(&apptest.Program{RelyingParty: w.wiki, Resource: tools.url}).Connect(w.ada)

	w.owner.Put("/api/settings", object{"program_redirect_hosts": []string{"127.0.0.1", "cursor://"}}).Want(200).Has("program_redirect_hosts", "[localhost cursor:]")
	agent.Connect(w.ada)
	w.ada.Get("/api/auth/consent?code="+agent.Ask(w.ada, "redirect_uri", uris[2])).Has("redirect_host", "cursor:")
}
