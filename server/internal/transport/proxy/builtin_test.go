package proxy_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestUpstreamAppAnswersOnEveryHostWithThePortalsCookie(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t, "--upstream", apptest.Upstream(t))
	owner := s.Owner()
	for _, base := range []string{s.Origin(), s.URL(), "http://any.name:" + s.Port()} {
		c := s.NewBrowser()
		c.Base = base + "/_stagedoor"
		login := c.With("Accept", "text/html").Get(base + "/a%2Fb?x=1&y=%20").Want(303).Header.Get("Location")
		next, ok := strings.CutPrefix(login, "/_stagedoor/login?")
		apptest.Equal(t, login, ok, true)
		c.Post("/api/auth/login", object{"username": "owner", "password": apptest.Password, "transport": "cookie"}).Want(200)
		c.Navigate("/api/auth/continue?"+next).Want(200).Has("target", "/a%2Fb?x=1&y=%20").Has("headers.cookie", nil).Has("headers.remote-user", "owner")
		c.With("Sec-Fetch-Site", "cross-site").Get("/logout").Want(200)
		c.Me().Want(200)
		c.Get("/logout").Want(303)
		c.Get(base + "/").Want(401)
	}
	for _, target := range []string{"//a//b", "/a/../b/./c", "/a%2fb%41?x=%zz;y&&", `/{a}|"b"`, "/a;b=c"} {
		raw(owner, s.Origin(), target).Want(200).Has("target", target)
	}
}

func TestAppGetsOnlyHeadersThatItCanTrust(t *testing.T) {
	g := startGuarded(t, object{"public_paths": []string{"/open"}})
	g.Nobody().With("X-Forwarded-For", "6.6.6.6", "X_Forwarded_Proto", "https", "X-Original-URL", "/admin", "Upgrade", "h2c", "Connection", "Upgrade").
		Get(g.url+"/open").Want(200).Has("headers.x-forwarded-for", "127.0.0.1").Has("headers.x_forwarded_proto", nil).
		Has("headers.x-original-url", nil).Has("headers.upgrade", nil).Has("headers.remote-user", nil)
	const odd = `a="b c";z=1;  json={"x":1}`
	g.owner.With("Cookie", "stagedoor_a=1; "+odd).Get(g.url+"/").Has("headers.cookie", odd)
	r := g.owner.Get(g.url + "/?set-cookie=stagedoor_x%3Dplanted&set-cookie=own%3D1")
	apptest.Equal(t, "cookies", r.Header["Set-Cookie"], "[own=1]")
	apptest.Equal(t, "our CSP", r.Header.Get("Content-Security-Policy"), "")
}

func TestUploadAndReplyStreamAtTheSameTime(t *testing.T) {
	echo := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		control := http.NewResponseController(w)
		_ = control.EnableFullDuplex()
		for lines := bufio.NewScanner(r.Body); lines.Scan(); _ = control.Flush() {
			_, _ = fmt.Fprintln(w, lines.Text())
		}
	}))
	t.Cleanup(echo.Close)
	g := startGuarded(t, object{"upstream": echo.URL})
	body, send := io.Pipe()
	defer send.Close()
	go func() { _, _ = fmt.Fprintln(send, "one") }()
	res, err := g.owner.HTTP.Do(g.owner.Request("POST", g.url+"/", body))
	apptest.Check(t, err)
	defer res.Body.Close()
	_, _ = fmt.Fprintln(send, "two")
	lines := bufio.NewScanner(res.Body)
	for _, want := range []string{"one", "two"} {
		lines.Scan()
		apptest.Equal(t, "line", lines.Text(), want)
	}
}

func TestAppThatIsDownGivesA502ThatNamesTheCause(t *testing.T) {
	g := startGuarded(t, object{"upstream": "http://127.0.0.1:1", "public_paths": []string{"/open"}})
	g.owner.Get(g.url+"/").Want(502, "bad_gateway").Says("connection refused").Says("127.0.0.1:1")
	stranger := g.Nobody().Navigate(g.url + "/open").Want(502).Says("<h1>")
	apptest.Equal(t, "address shown to a stranger", strings.Contains(stranger.Body, "127.0.0.1"), false)

	g.owner.Put(g.api, object{"upstream": g.Sibling().URL()}).Want(200)
	g.Nobody().Get(g.url+"/open").Want(508, "loop_detected")
	g.owner.Get(g.api+"/connection").Has("upstream_ok", false)
}

func TestStreamsCloseWhenAccessEnds(t *testing.T) {
	g := startGuarded(t, object{"groups": []string{"crew"}})
	other := g.Sibling()
	bystander, _ := g.Person("bystander", role.User, "crew").Socket(g.url + "/ws")
	for name, end := range map[string]func(session, key *apptest.Client){
		"regrouped": func(c, _ *apptest.Client) {
			g.owner.On(other).Put("/api/users/"+c.ID, object{"groups": []string{}}).Want(200)
		},
		"revoked": func(c, key *apptest.Client) { c.Delete("/api/keys/" + key.KeyID).Want(204) },
		"expired": func(_, _ *apptest.Client) { g.Clock.Advance(time.Minute) },
	} {
		session := g.Person(name, role.User, "crew")
		key := session.NewKey(object{"expires_at": g.Clock.Now().Add(time.Minute)})
		socket, _ := key.Socket(g.url + "/ws")
		events := openEvents(t, key, g.url)
		end(session, key)
		// How soon they close is measured by the benchmark; this limit only ends a failing test.
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		_, _, err := socket.Read(ctx)
		if err == nil || ctx.Err() != nil {
			t.Fatalf("%s: the WebSocket stayed open", name)
		}
		cancel()
		_, err = io.ReadAll(events)
		apptest.Equal(t, name+" stream", err, io.ErrUnexpectedEOF)
	}
	apptest.Check(t, bystander.Write(t.Context(), websocket.MessageText, nil))
	_, _, err := bystander.Read(t.Context())
	apptest.Check(t, err)
}

func TestOpenStreamKeepsItsSessionAlive(t *testing.T) {
	g := startGuarded(t, nil)
	c := g.Browser("owner")
	c.Navigate(g.url + "/").Want(200)
	id := c.Me().Text("session.id")
	openEvents(t, c, g.url)
	g.Clock.Advance(40 * time.Minute)
	apptest.Eventually(t, "the stream counts as use", func() bool {
		k, err := g.Service().Store.Key(t.Context(), id)
		return err == nil && k.LastUsedAt.Equal(g.Clock.Now())
	})
	g.Clock.Advance(40 * time.Minute)
	c.Me().Want(200)
}

func TestPreflightsAndCORS(t *testing.T) {
	g := startGuarded(t, nil, "--allowed-origins", "null")
	preflight := func(from string) *apptest.Reply {
		return g.Nobody().With("Origin", from, "Access-Control-Request-Method", "POST").Do("OPTIONS", g.url+"/x", nil)
	}
	panel := g.Nobody().With("Origin", "null")
	for _, r := range []*apptest.Reply{preflight("null").Want(204), panel.Get(g.url + "/").Want(401), panel.Bearer(g.owner.Token).Get(g.url + "/").Want(200)} {
		apptest.Equal(t, "allowed origin", r.Header["Access-Control-Allow-Origin"], "[null]")
		apptest.Equal(t, "credentials", r.Header.Get("Access-Control-Allow-Credentials"), "")
	}
	preflight("http://other.test").Want(401)
	g.owner.Put(g.api, object{"pass_preflight": true}).Want(200)
	preflight("http://other.test").Want(200).Has("method", "OPTIONS")
	g.Nobody().Do("OPTIONS", g.url+"/x", nil).Want(401)
	disguised := g.Nobody().With("Origin", "http://other.test", "Access-Control-Request-Method", "POST")
	disguised.Do("OPTIONS", g.url+"/x", "a body").Want(401)
	disguised.With("X-HTTP-Method-Override", "DELETE").Do("OPTIONS", g.url+"/x", nil).Want(401)
}

func TestObserveModeLetsThroughAndRecords(t *testing.T) {
	g := startGuarded(t, object{"mode": "observe", "min_role": "admin"})
	user := g.Person("user", role.User)
	for range 2 {
		g.Nobody().With("Remote-User", "forged").Get(g.url+"/heartbeat?secret=1").Want(200).Has("headers.remote-user", nil)
	}
	user.Get(g.url + "/page").Want(200)
	g.owner.Get(g.url + "/fine").Want(200)
	g.owner.Get(g.api+"/observations").Has("observations.*.path", "[/heartbeat /page]").Has("observations.*.count", "[2 1]").
		Has("observations.*.caller", "[ user]").Has("observations.*.reason", "[sign_in role]")
	g.owner.Delete(g.api + "/observations").Want(204)
	g.owner.Get(g.api+"/observations").Has("observations", "[]")
	g.owner.Put(g.api, object{"mode": "enforce"}).Want(200)
	user.Get(g.url + "/page").Want(403)
}

func TestWritesAreAuditedWithoutQueryOrBody(t *testing.T) {
	g := startGuarded(t, object{"audit_writes": true})
	key, reader := g.owner.NewKey(object{"name": "script"}), g.owner.NewKey(object{"read_only": true})
	key.Get(g.url + "/read").Want(200)
	key.Post(g.url+"/pages?token=hidden", "hidden").Want(200)
	reader.Delete(g.url + "/pages/1").Want(403)
	g.Nobody().Post(g.url+"/junk", nil).Want(401)
	g.Stop()
	g.owner.On(g.Sibling()).Get("/api/audit?action=app.write").Has("events.*.detail", "[DELETE /pages/1 POST /pages]").
		Has("events.*.outcome", "[failure success]").Has("events.1.key_name", "script").Has("events.1.actor_name", "owner")
}

func TestEscapeHatchOpensAppsButNotStagedoor(t *testing.T) {
	g := startGuarded(t, object{"min_role": "admin"}, "--auth-enabled=false")
	g.Nobody().With("Remote-User", "forged").Post(g.url+"/", "x").Want(200).Has("headers.remote-user", nil)
	g.owner.Get(g.url+"/").Has("headers.remote-user", "owner")
	g.Nobody().Get("/api/users").Want(401)
	g.Nobody().Get("/api/auth/options").Has("auth_enabled", false)
	apptest.Equal(t, "announced", strings.Contains(g.Log.String(), "AUTHENTICATION IS OFF"), true)
}
