package oauthhttp_test

import (
	"encoding/json"
	"maps"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// publicAddress is never dialled: apptest.Internet leads it to loopback.
const publicAddress = "93.184.215.14"

// documents serves a good document at each path, with that path's changes.
func documents(changes map[string]object) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/moved":
			http.Redirect(w, r, "/good", http.StatusFound)
		case "/page":
			_, _ = w.Write([]byte("<html>"))
		case "/slow":
			_ = http.NewResponseController(w).Flush()
			<-r.Context().Done()
		default:
			body := object{"client_id": "https://" + r.Host + r.URL.Path, "client_name": "Agent", "redirect_uris": []string{"http://127.0.0.1/callback", "http://agent.test/cb"}}
			maps.Copy(body, changes[r.URL.Path])
			_ = json.NewEncoder(w).Encode(body)
		}
	}
}

func TestDocumentIsFetchedOnlyForSomeoneAdmitted(t *testing.T) {
	w := start(t)
	tools, closed := w.addResource("tools", nil), w.addResource("closed", object{"min_role": "admin"})
	w.Internet.Serve(t, "agent.test", true, documents(map[string]object{
		"/chatgpt": {"token_endpoint_auth_method": "private_key_jwt", "token_endpoint_auth_methods_supported": []string{"private_key_jwt", "none"}},
	}), publicAddress)
	agent := w.NewProgram("https://agent.test/chatgpt", tools.url)
	w.wantScreen(w.NewBrowser().Get(agent.Request()), "/login")
	w.wantPage(w.ada.Get(agent.Request("resource", closed.url)), 403, "admin")
	agent.Redeem("made-up").Want(400, "invalid_grant")
	apptest.Equal(t, "dialled", w.Internet.Dialled(), "[]")

	code := agent.Ask(w.ada)
	w.ada.Get("/api/auth/consent?code="+code).Has("program_name", "Agent").Has("document_host", "agent.test").Has("verified", false)
	tokens := agent.Redeem(w.ada.Answer(code, true).Get("code")).Tokens()
	w.NewProgram("https://agent.test/other", tools.url).Refresh(tokens.Refresh).Want(400, "invalid_grant")
	w.call(tools, agent.Refresh(tokens.Refresh).Tokens().Access).Want(200)
	apptest.Equal(t, "dialled", w.Internet.Dialled(), []string{publicAddress + ":443"})

	w.wantPage(w.ada.Get(agent.Request("redirect_uri", "https://evil.test/cb")), 400, "not one of its redirect URIs")
	w.wantPage(w.ada.Get(agent.Request("redirect_uri", "http://agent.test/cb")), 400, "that a program cannot have")
	for range 7 {
		agent.Ask(w.ada)
	}
	w.wantPage(w.ada.Get(agent.Request()), 429, "Too many attempts")
}

func TestBadDocumentIsRefusedWithItsCause(t *testing.T) {
	w := start(t)
	tools := w.addResource("tools", nil)
	w.Internet.Serve(t, "agent.test", true, documents(map[string]object{
		"/borrowed": {"client_id": "https://agent.test/good"}, "/secret": {"client_secret": "x"}, "/keys": {"token_endpoint_auth_method": "private_key_jwt"},
		"/machine": {"grant_types": []string{"client_credentials"}}, "/long": {"x": strings.Repeat("x", 16<<10)},
	}), publicAddress)
	w.Internet.Serve(t, "unknown.test", false, documents(nil), "93.184.215.15")
	for id, says := range map[string]string{
		"agent.test/borrowed": "its own URL", "agent.test/secret": "client_secret", "agent.test/keys": "none", "agent.test/machine": "authorization code",
		"agent.test/long": "longer than 16 KiB", "agent.test/moved": "answered 302", "agent.test/page": "not a JSON object", "agent.test/slow": "within 5 seconds",
		"unknown.test/good": "certificate", "agent.test/": "no path", "m%C4%B0x.test/good": "percent-encoded", "agent.test/a/../good": "dot segment", "agent.test/good#x": "fragment", "a@agent.test/good": "username",
	} {
		w.Clock.Advance(time.Minute)
		w.wantPage(w.ada.Get(w.NewProgram("https://"+id, tools.url).Request()), 400, says)
	}
	w.wantPage(w.ada.Get(w.NewProgram("http://agent.test/good", tools.url).Request()), 400, "no app has")
	w.NewProgram("https://agent.test/good", tools.url).Connect(w.ada)
}

func TestDocumentIsFetchedOnlyFromAPublicAddress(t *testing.T) {
	w := start(t)
	tools := w.addResource("tools", nil)
	private := strings.Fields(`127.0.0.1 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 0.0.0.0 198.18.0.1 224.0.0.1 255.255.255.255
		::1 :: fd00::1 fe80::1 fec0::1 ::ffff:10.1.2.3 ::10.1.2.3 64:ff9b::a01:203 2002:a01:203:: 2001::1 ff02::1`)
	w.Internet.Serve(t, "inside.test", true, documents(nil), private...)
	for _, host := range []string{"inside.test", "127.0.0.1", "[::1]", "nowhere.test"} {
		w.wantPage(w.ada.Get(w.NewProgram("https://"+host+"/good", tools.url).Request()), 400, "public address")
	}
	apptest.Equal(t, "dialled", w.Internet.Dialled(), "[]")

	w.Internet.Serve(t, "mixed.test", true, documents(nil), append(private, "2606:2800::1")...)
	w.NewProgram("https://mixed.test/good", tools.url).Ask(w.ada)
	apptest.Equal(t, "dialled", w.Internet.Dialled(), "[[2606:2800::1]:443]")
}
