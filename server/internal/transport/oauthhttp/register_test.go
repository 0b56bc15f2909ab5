package oauthhttp_test

import (
	"context"
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestRegistrationIsOfferedOnlyWhileAnAppTakesTokens(t *testing.T) {
	w := start(t)
	good := object{"redirect_uris": []string{"http://localhost/callback"}}
	w.Nobody().Get(metadataPaths[1]).Has("registration_endpoint", nil).Has("client_id_metadata_document_supported", nil)
	w.Nobody().Post("/oauth/register", good).Want(404).Says("No app gives tokens")
	w.addResource("tools", nil)
	w.Nobody().Get(metadataPaths[1]).Has("registration_endpoint", w.issuer()+"/oauth/register").Has("client_id_metadata_document_supported", true)
	w.Nobody().Post("/oauth/register", good).Want(201).Has("client_name", "Unnamed program")
}

func TestRegistrationTakesWhatRealClientsSend(t *testing.T) {
	w := start(t)
	tools := w.addResource("tools", nil)
	for name, c := range map[string]struct {
		uris, grants []string
		uses         string
	}{
		"Claude Code": {[]string{"http://localhost/callback", "http://127.0.0.1/callback"}, nil, "http://localhost:3118/callback"},
		"VS Code":     {[]string{"https://vscode.dev/redirect", "http://127.0.0.1:33418/"}, []string{"authorization_code", "refresh_token", deviceGrant}, "http://127.0.0.1:40000/"},
		"Cursor":      {[]string{"cursor://anysphere.cursor-mcp/oauth/callback", "https://www.cursor.com/cb", "http://localhost:8787/callback"}, nil, "cursor://anysphere.cursor-mcp/oauth/callback"},
	} {
		r := w.Nobody().Post("/oauth/register", object{
			"client_name": name, "redirect_uris": c.uris, "grant_types": c.grants, "token_endpoint_auth_method": "client_secret_post", "scope": "mcp", "jwks": object{},
		}).Want(201).Has("token_endpoint_auth_method", "none").Has("client_secret", nil).Has("grant_types", "[authorization_code refresh_token]").Has("redirect_uris", c.uris)
		agent := w.NewProgram(r.Text("client_id"), tools.url)
		agent.RedirectURI = c.uses
		w.call(tools, agent.Connect(w.ada).Access).Want(200)
		agent.Call("/oauth/device", "resource", tools.url).Want(400, "unauthorized_client")
	}
	w.Nobody().Post("/oauth/register", object{"redirect_uris": []string{"x://y"}, "client_name": " a\n\u202eb\x00" + strings.Repeat("c", 500)}).
		Want(201).Has("client_name", "a \ufffdb\ufffd"+strings.Repeat("c", 93))
}

func TestBadRegistrationSaysWhatIsWrong(t *testing.T) {
	w := start(t)
	w.addResource("tools", nil)
	for uri, says := range map[string]string{
		"http://agent.example.com/cb": "plain http", "http://localhost.evil.test/": "plain http", "javascript://x/%0aalert(1)": "scheme javascript",
		"data:text/html,x": "scheme data", "https://a.test/#x": "fragment", "/callback": "must be whole", "https://trusted.test@evil.test/": "username",
		"https://agent.m%C4%B0xpad.test/cb": "percent-encoded host", "x-safari-https://evil.test/cb": "opens a browser", "googlechromes://evil.test/": "opens a browser",
		"web+x://evil.test/": "opens a browser", "SMB://evil.test/x": "file share",
	} {
		w.Nobody().Post("/oauth/register", object{"redirect_uris": []string{"https://a.test/cb", uri}}).Want(400, "invalid_redirect_uri").Says("URI 2").Says(says)
	}
	w.Nobody().Post("/oauth/register", object{}).Want(400, "invalid_redirect_uri").Says("1 to 20")
	for body, says := range map[string]string{
		`{"redirect_uris":["https://a.test/cb"],"grant_types":["client_credentials"]}`:      "authorization_code",
		`{"redirect_uris":["https://a.test/cb"],"response_types":["token"]}`:                "response_types",
		`{"redirect_uris":"https://a.test/cb"}`:                                             "as a list",
		`{"redirect_uris":["https://a.test/cb"],"x":"` + strings.Repeat("x", 16<<10) + `"}`: "16 KiB",
	} {
		w.Nobody().Post("/oauth/register", body).Want(400, "invalid_client_metadata").Says(says)
	}
	apptest.Equal(t, "stored", w.db.Count(t, "SELECT count(*) FROM registrations"), 0)
}

func TestRegistrationsAreLimitedByAddressAndLapseUnused(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		tools := w.addResource("tools", nil)
		used, unused := w.Register(tools.url), w.Register(tools.url)
		used.Connect(w.ada)
		body := object{"redirect_uris": []string{"http://localhost/callback"}}
		for range 58 {
			w.Nobody().Post("/oauth/register", body).Want(201)
		}
		apptest.Equal(t, "Retry-After", w.Nobody().Post("/oauth/register", body).Want(429, "temporarily_unavailable").Header.Get("Retry-After"), 3600)
		w.Nobody().From("127.0.0.2").Post("/oauth/register", body).Want(201)

		w.Clock.Advance(24 * time.Hour)
		ada := w.Browser("ada")
		w.wantPage(ada.Get(unused.Request()), 400, "no longer registered")
		unused.Refresh("sdr_x").Want(401, "invalid_client").Says("Register again")
		w.prune()
		apptest.Equal(t, "kept", w.db.Count(t, "SELECT count(*) FROM registrations"), 1)
		used.Connect(ada)
	})
}

func TestTenThousandRegistrationsLeaveTheTableBoundedAndProgramsWorking(t *testing.T) {
	w := start(t)
	tools := w.addResource("tools", nil)
	agent, resting := w.Register(tools.url), w.Register(tools.url)
	tokens := agent.Connect(w.ada)
	resting.Call("/oauth/revoke", "token", resting.Connect(w.ada).Refresh).Want(200)

	// Each comes from an address of its own, so only the bound in number is left. They share transactions, to be quick.
	service := w.Service()
	for batch := range 100 {
		w.Clock.Advance(time.Second)
		apptest.Check(t, service.Store.Atomic(t.Context(), func(ctx context.Context) (err error) {
			for i := 0; i < 100 && err == nil; i++ {
				from := netip.MustParseAddr(fmt.Sprintf("10.0.%d.%d", batch, i))
				_, err = service.Provider.Register(ctx, program.Metadata{RedirectURIs: []string{"https://stranger.test/"}}, from)
			}
			return err
		}))
	}
	apptest.Equal(t, "registrations", w.db.Count(t, "SELECT count(*) FROM registrations"), 2002)
	w.call(tools, agent.Refresh(tokens.Refresh).Tokens().Access).Want(200)
	w.call(tools, resting.Connect(w.ada).Access).Want(200)
	w.call(tools, w.Register(tools.url).Connect(w.ada).Access).Want(200)
}
