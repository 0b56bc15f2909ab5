package oauthhttp_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestEachKindOfTokenOpensOnlyItsOwnPlaces(t *testing.T) {
	w := start(t)
	w.owner.Put("/api/settings", object{"key_login": true}).Want(200)
	guarded := func(name string) string { return "http://" + name + ".test:" + w.Port() }
	w.owner.Put(w.wiki.Path, object{"url": guarded("wiki"), "upstream": apptest.Upstream(t), "signed_identity": true, "oauth_access": true}).Want(200)
	w.owner.Post("/api/apps", object{"name": "Notes", "url": guarded("notes"), "upstream": apptest.Upstream(t), "oauth_access": true}).Want(201)

	leaver := w.Browser("ada")
	w.wiki.SignIn(leaver)
	leaver.Post("/api/auth/logout", nil).Want(204)
	var logouts []string
	apptest.Eventually(t, "a logout token", func() bool {
		logouts = w.wiki.BackChannel.Take()
		return logouts != nil
	})
	identity := w.ada.Navigate(guarded("wiki") + "/").Want(200).Text("headers.remote-token")
	cookie := func(address string) *http.Cookie {
		site, _ := url.Parse(address)
		cookies := w.ada.HTTP.Jar.Cookies(site)
		return cookies[slices.IndexFunc(cookies, func(c *http.Cookie) bool { return strings.HasPrefix(c.Value, "web_") })]
	}
	portalCookie, appCookie, tokens := cookie(w.Origin()), cookie(guarded("wiki")), w.wiki.SignIn(w.ada)
	agent := w.Register(guarded("wiki"))
	program, waiting := agent.Connect(w.ada), startDevice(w.terminal(), "resource", guarded("wiki")).approvedBy(w.ada)

	ok := func(r *apptest.Reply) bool { return r.Status == 200 }
	tries := 0
	places := []struct {
		name  string
		opens func(token string) bool
	}{
		{"api", func(token string) bool { return ok(w.Nobody().Bearer(token).Me()) }},
		{"api-cookie", func(token string) bool { return ok(w.Nobody().With("Cookie", portalCookie.Name+"="+token).Me()) }},
		{"wiki", func(token string) bool { return ok(w.Nobody().Bearer(token).Get(guarded("wiki"))) }},
		{"wiki-cookie", func(token string) bool {
			return ok(w.Nobody().With("Cookie", appCookie.Name+"="+token).Get(guarded("wiki")))
		}},
		{"wiki-basic", func(token string) bool { return ok(w.Nobody().Basic("x", token).Get(guarded("wiki"))) }},
		{"wiki-header", func(token string) bool { return ok(w.Nobody().With("Remote-Token", token).Get(guarded("wiki"))) }},
		{"notes", func(token string) bool { return ok(w.Nobody().Bearer(token).Get(guarded("notes"))) }},
		{"notes-check", func(token string) bool {
			return ok(w.Nobody().Bearer(token).With("X-Original-URL", guarded("notes")+"/", "X-Original-Method", "GET").Get("/api/gate/nginx"))
		}},
		{"socket", func(token string) bool { return opensSocket(t, w.Nobody(), token) }},
		{"key-sign-in", func(token string) bool {
			// Each try has an address of its own, or the wrong ones would hold up the right one.
			tries++
			return ok(w.Nobody().From(fmt.Sprint("127.0.1.", tries)).Post("/api/auth/login/key", object{"key": token}))
		}},
		{"authorize", func(token string) bool {
			return strings.Contains(w.Nobody().Bearer(token).Get(w.wiki.Request()).Location(), "?code=")
		}},
		{"hint", func(token string) bool { return w.ada.Get(w.wiki.Request("id_token_hint", token)).Query().Has("code") }},
		{"userinfo", func(token string) bool { return ok(w.Userinfo(token)) }},
		{"introspect", func(token string) bool {
			return w.wiki.Call("/oauth/introspect", "token", token).Value("active") == true
		}},
		{"refresh", func(token string) bool { return ok(w.wiki.Refresh(token)) }},
		{"code", func(token string) bool { return ok(w.wiki.Redeem(token)) }},
		{"program-refresh", func(token string) bool { return ok(agent.Refresh(token)) }},
		{"device-poll", func(token string) bool { return ok(device{client: w.terminal(), code: token}.poll()) }},
		{"secret", func(token string) bool { return ok(w.wiki.Refresh(tokens.Refresh, "client_secret", token)) }},
	}
	const asSession = "api api-cookie wiki wiki-cookie notes notes-check socket authorize"
	for kind, c := range map[string]struct{ token, opens string }{
		"bearer session":          {w.Nobody().Login("ada", apptest.Password).Session().Token, asSession},
		"cookie session":          {portalCookie.Value, asSession},
		"app cookie":              {appCookie.Value, "wiki wiki-cookie"},
		"API key":                 {w.ada.NewKey(nil).Token, "api api-cookie wiki wiki-cookie wiki-basic notes notes-check socket key-sign-in"},
		"code":                    {w.wiki.Code(w.ada), "code"},
		"ID token":                {tokens.ID, "hint"},
		"access token":            {tokens.Access, "userinfo introspect"},
		"refresh token":           {tokens.Refresh, "introspect refresh"},
		"client secret":           {w.wiki.Secret, "secret"},
		"program's token":         {program.Access, "wiki"},
		"program's refresh token": {program.Refresh, "program-refresh"},
		"consent code":            {agent.Ask(w.ada), ""},
		"device code":             {waiting.code, "device-poll"},
		"logout token":            {logouts[0], ""},
		"Remote-Token":            {identity, ""},
		// A row is found by the hash of the whole token, so another prefix makes it no other kind.
		"access token as web_": {"web_" + tokens.Access[4:], ""},
	} {
		var opened []string
		for _, place := range places {
			if place.opens(c.token) {
				opened = append(opened, place.name)
			}
		}
		apptest.Equal(t, kind, strings.Join(opened, " "), c.opens)
	}

	w.ada.Bearer(tokens.Access).Get(guarded("wiki")).Want(200).Has("headers.authorization", "Bearer "+tokens.Access).Has("headers.remote-user", "ada")
}

func opensSocket(t *testing.T, c *apptest.Client, token string) bool {
	const endpoint = "/socket.io/?EIO=4&transport=polling"
	var opened struct{ Sid string }
	apptest.Check(t, json.Unmarshal([]byte(c.Get(endpoint).Want(200).Body[1:]), &opened))
	c.Post(endpoint+"&sid="+opened.Sid, fmt.Sprintf(`40{"apiKey":%q}`, token)).Want(200)
	return strings.HasPrefix(c.Get(endpoint+"&sid="+opened.Sid).Want(200).Body, "40")
}
