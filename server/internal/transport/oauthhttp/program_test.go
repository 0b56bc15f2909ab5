package oauthhttp_test

import (
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// resource is a guarded app that gives tokens to programs.
type resource struct{ id, url, api string }

func (w *world) addResource(name string, fields object) resource {
	w.t.Helper()
	body := object{"name": name, "url": "http://" + name + ".test:" + w.Port(), "upstream": apptest.Upstream(w.t), "oauth_access": true}
	maps.Copy(body, fields)
	r := w.owner.Post("/api/apps", body).Want(201)
	return resource{r.Text("id"), r.Text("url"), "/api/apps/" + r.Text("id")}
}

func (w *world) call(app resource, token string) *apptest.Reply {
	return w.Nobody().Bearer(token).Post(app.url+"/mcp", "{}")
}

func TestProgramGetsATokenForOneApp(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		tools, other := w.addResource("tools", nil), w.addResource("other", nil)
		agent := w.Register(strings.ToUpper(tools.url) + "/mcp?x=1")
		back := w.ada.Answer(agent.Ask(w.ada, "scope", "openid profile mcp:tools"), true)
		apptest.Equal(t, "state and iss", back.Get("state")+back.Get("iss"), "s"+w.issuer())
		agent.Redeem(back.Get("code"), "resource", other.url).Want(400, "invalid_target")
		agent.Redeem(back.Get("code"), "code_verifier", "").Want(400, "invalid_grant")
		w.Register(tools.url).Redeem(back.Get("code")).Want(400, "invalid_grant")
		first := agent.Redeem(back.Get("code")).Has("id_token", nil).Has("scope", nil).Has("expires_in", 3600).Tokens()

		w.call(tools, first.Access).Want(200).Has("headers.remote-user", "ada").Has("headers.authorization", nil)
		w.call(other, first.Access).Want(401, "invalid_token")
		w.Nobody().Bearer(first.Access).Me().Want(401, "invalid_token")
		w.Userinfo(first.Access).Want(401, "invalid_token")
		w.ada.Get("/api/auth/sessions").Has("sessions.*.id", []string{w.ada.KeyID})
		w.ada.Get("/api/auth/sign-ins").Has("sign_ins", "[]")

		w.Clock.Advance(time.Hour)
		w.call(tools, first.Access).Want(401, "invalid_token")
		agent.Refresh(first.Refresh, "resource", other.url).Want(400, "invalid_target")
		second := agent.Refresh(first.Refresh, "scope", "offline_access").Tokens()
		w.call(tools, second.Access).Want(200)
		w.Clock.Advance(time.Minute)
		agent.Refresh(first.Refresh).Want(400, "invalid_grant").Says("used before")
		w.call(tools, second.Access).Want(401, "invalid_token")
		w.advance(0)
		w.owner.Get("/api/audit?action=program.disconnect").Says("person: ada; cause: a code or a refresh token was used twice")
	})
}

func TestWhatEndsAProgram(t *testing.T) {
	type change func(w *world, app resource, p *apptest.Program, tokens apptest.Tokens)
	person := func(fields object) change {
		return func(w *world, _ resource, _ *apptest.Program, _ apptest.Tokens) {
			w.owner.Put("/api/users/"+w.ada.ID, fields).Want(200)
			w.owner.Put("/api/users/"+w.ada.ID, object{"active": true, "groups": []string{"crew"}}).Want(200)
		}
	}
	setting := func(field string, to any) change {
		return func(w *world, app resource, _ *apptest.Program, _ apptest.Tokens) {
			was := w.owner.Get(app.api).Value(field)
			w.owner.Put(app.api, object{field: to}).Want(200)
			w.owner.Put(app.api, object{field: was}).Want(200)
		}
	}
	do := func(method, target string, asOwner bool) change {
		return func(w *world, app resource, _ *apptest.Program, _ apptest.Tokens) {
			id := w.ada.Get("/api/auth/programs").Text("programs.0.id")
			c := map[bool]*apptest.Client{true: w.owner, false: w.ada}[asOwner]
			r := c.Do(method, strings.NewReplacer("APP", app.api, "PROGRAM", id, "ADA", w.ada.ID).Replace(target), nil)
			apptest.Equal(w.t, target, r.Status/100, 2)
		}
	}
	ends := map[string]change{
		"its person disconnects it": do("DELETE", "/api/auth/programs/PROGRAM", false),
		"an admin disconnects it":   do("DELETE", "APP/programs/PROGRAM", true),
		"signing out everywhere":    do("DELETE", "/api/auth/sessions", false),
		"signing everyone out":      do("DELETE", "/api/sessions", true),
		"a password reset":          do("POST", "/api/users/ADA/password", true),
		"deleting the person":       do("DELETE", "/api/users/ADA", true),
		"disabling for a moment":    person(object{"active": false}),
		"leaving the group":         person(object{"groups": []string{}}),
		"a higher role":             setting("min_role", "admin"),
		"a second factor":           setting("second_factor", true),
		"oauth_access going off":    setting("oauth_access", false),
		"a new address":             setting("url", "http://moved.test"),
		"revoking its refresh token": func(_ *world, _ resource, p *apptest.Program, tokens apptest.Tokens) {
			p.Call("/oauth/revoke", "token", tokens.Refresh).Want(200)
		},
	}
	spares := map[string]change{
		"signing out":                do("POST", "/api/auth/logout", false),
		"the app's OpenID going off": do("DELETE", "APP/oidc", true),
		"joining a group":            person(object{"groups": []string{"crew", "cast"}}),
		"another's revocation": func(w *world, app resource, _ *apptest.Program, tokens apptest.Tokens) {
			for _, token := range []string{tokens.Access, tokens.Refresh} {
				w.Register(app.url).Call("/oauth/revoke", "token", token).Want(200)
				w.NewProgram("stagedoor", "").Call("/oauth/revoke", "token", token).Want(200)
			}
		},
	}
	for ended, changes := range map[bool]map[string]change{true: ends, false: spares} {
		for name, apply := range changes {
			t.Run(name, func(t *testing.T) {
				w := start(t)
				w.owner.Put("/api/users/"+w.ada.ID, object{"groups": []string{"crew"}}).Want(200)
				tools := w.addResource("tools", object{"groups": []string{"crew"}, "oidc": object{"device": true}})
				agent := w.Register(tools.url)
				tokens := agent.Connect(w.ada)
				w.call(tools, tokens.Access).Want(200)
				apply(w, tools, agent, tokens)
				if ended {
					w.call(tools, tokens.Access).Want(401, "invalid_token")
					agent.Refresh(tokens.Refresh).Want(400, "invalid_grant")
				} else {
					w.call(tools, tokens.Access).Want(200)
					agent.Refresh(tokens.Refresh).Want(200)
				}
			})
		}
	}
}

func TestProgramLastsThirtyDaysUnusedAndNinetyInAll(t *testing.T) {
	w := start(t)
	const day = 24 * time.Hour
	agent := w.Register(w.addResource("tools", nil).url)
	idle, busy := agent.Connect(w.ada), agent.Connect(w.ada)
	for range 3 {
		w.Clock.Advance(30*day - time.Hour)
		w.prune()
		busy = agent.Refresh(busy.Refresh).Tokens()
	}
	agent.Refresh(idle.Refresh).Want(400, "invalid_grant")
	w.Clock.Advance(3 * time.Hour)
	agent.Refresh(busy.Refresh).Want(400, "invalid_grant")
}

func TestConnectedProgramsAreListedWithTheirLastUse(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		tools, other, editor := w.addResource("tools", nil), w.addResource("other", nil), w.person("editor")
		agent := w.Register(tools.url)
		tokens := agent.Connect(w.ada)
		agent.Connect(editor)
		agent.Connect(editor)
		// A code that has not been redeemed is no program yet.
		w.ada.Answer(agent.Ask(w.ada), true)
		mine := w.ada.Get("/api/auth/programs").Want(200).Has("programs.*.name", "[Agent]").Has("programs.0.app_name", "tools").
			Has("programs.0.verified", false).Has("programs.0.redirect_host", "localhost").Has("programs.0.last_used_at", nil).Text("programs.0.id")

		w.Clock.Advance(time.Minute)
		w.call(tools, tokens.Access).Want(200)
		used := w.Clock.Now().UTC().Format(time.RFC3339)
		w.advance(2 * time.Hour)
		w.prune()
		page := w.owner.Get(tools.api+"/programs?limit=2").Want(200).Has("programs.*.username", "[editor editor]")
		w.owner.Get(tools.api+"/programs?cursor="+page.Text("next_cursor")).Has("programs.*.id", []string{mine}).Has("programs.0.last_used_at", used).Has("next_cursor", nil)
		w.owner.Get(tools.api+"/programs?cursor=%00").Want(400, "invalid_request")
		w.owner.Get(other.api+"/programs").Has("programs", "[]")

		w.Browser("editor").Delete("/api/auth/programs/"+mine).Want(404, "not_found")
		w.owner.Delete(other.api+"/programs/"+mine).Want(404, "not_found")
		w.owner.Delete(tools.api + "/programs/" + mine).Want(204)
		w.owner.Get("/api/audit?action=program.disconnect").Has("events.*.actor_name", "[owner]").Says("program: Agent").Says("person: ada")
		w.owner.Get("/api/audit?action=program.connect").Has("events.*.target_name", "[tools tools tools]")
		w.owner.Delete(tools.api).Want(204)
		apptest.Equal(t, "grants of a deleted app", w.db.Count(t, "SELECT count(*) FROM grants"), 0)
	})
}

func TestProgramsTokenIsHeldToItsPersonsLimits(t *testing.T) {
	w := start(t)
	tools := w.addResource("tools", object{"rules": []object{{"path": "/admin", "min_role": "admin"}, {"path": "/vault", "second_factor": true}}})
	agent := w.Register(tools.url)
	program := w.Nobody().Bearer(agent.Connect(w.ada).Access)
	program.Get(tools.url+"/vault").Want(403, "forbidden").Says("connect it again")
	program.Get(tools.url+"/admin").Want(403, "forbidden")

	w.AddUser("reader", role.Readonly)
	reader := w.Browser("reader")
	reader.Get("/api/auth/consent?code="+agent.Ask(reader)).Has("read_only", true)
	w.call(tools, agent.Connect(reader).Access).Want(403, "forbidden").Says("Read-only")

	w.EnrolTOTP(w.owner)
	w.owner.Put("/api/settings", object{"second_factor_from": "admin"}).Want(200)
	w.owner.Put("/api/users/"+w.ada.ID, object{"role": "admin"}).Want(200)
	program.Get(tools.url+"/").Want(200).Has("headers.remote-role", "user")
	w.EnrolTOTP(w.ada)
	proved := w.Nobody().Bearer(agent.Connect(w.ada).Access)
	proved.Get(tools.url + "/vault").Want(200)
	proved.Get(tools.url + "/admin").Want(200)
	program.Get(tools.url + "/admin").Want(403)
}

func TestAppAsksForAResourceWithConsentToo(t *testing.T) {
	w := start(t)
	tools := w.addResource("tools", nil)
	wiki := &apptest.Program{RelyingParty: w.wiki, Resource: tools.url}
	w.wantError(w.ada.Get(wiki.Request("prompt", "none")), "consent_required", "consent")
	w.wantError(w.ada.Get(wiki.Request("resource", "http://elsewhere.test")), "invalid_target", "not an address of an app")
	w.ada.Get("/api/auth/consent?code="+wiki.Ask(w.ada)).Has("verified", true).Has("program_name", "wiki").Has("redirect_host", "wiki.test")
	tokens := wiki.Connect(w.ada, "scope", "openid")
	w.call(tools, tokens.Access).Want(200)
	w.Userinfo(tokens.Access).Want(401)
	wiki.Refresh(tokens.Refresh, "client_secret", "").Want(401, "invalid_client")
	wiki.Call("/oauth/introspect", "token", tokens.Access).Has("active", true)

	w.owner.Put(w.wiki.Path, object{"min_role": "admin"}).Want(200)
	w.call(tools, tokens.Access).Want(401)
	w.wantPage(w.ada.Get(wiki.Request()), 403, "admin")
	w.owner.Put(w.wiki.Path, object{"min_role": "user"}).Want(200)
	tokens = wiki.Connect(w.ada)
	w.owner.Delete(w.wiki.Path).Want(204)
	w.call(tools, tokens.Access).Want(401)
}
