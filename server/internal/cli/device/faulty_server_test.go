package device

import (
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"unicode"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// routes are a stand-in server's answers, by path.
type routes map[string]http.HandlerFunc

// says answers with a body in which SELF stands for the server's origin.
func says(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		self := "http://" + r.Host
		if r.TLS != nil {
			self = "https://" + r.Host
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, strings.ReplaceAll(body, "SELF", self))
	}
}

func resourceIs(resource, issuer string) routes {
	return routes{resourcePath: says(200, `{"resource":"`+resource+`","authorization_servers":["`+issuer+`"]}`)}
}

func issuerIs(issuer, token string) routes {
	return routes{issuerPath: says(200, `{"issuer":"`+issuer+`","token_endpoint":"`+token+`",
		"device_authorization_endpoint":"SELF/code","revocation_endpoint":"SELF/revoke"}`)}
}

func codeIs(code, link string) routes {
	return routes{"/code": says(200, `{"device_code":"d","user_code":"`+code+`","verification_uri":"`+link+`","expires_in":600}`)}
}

// signInWith runs a whole sign-in at an https server that is sound but for these routes.
func signInWith(t *testing.T, faults routes) error {
	all := routes{"/token": says(200, `{"access_token":"dbb_key"}`)}
	for _, more := range []routes{resourceIs("SELF", "SELF"), issuerIs("SELF", "SELF/token"), codeIs("BCDF-GHJK", "SELF/device"), faults} {
		maps.Copy(all, more)
	}
	mux := http.NewServeMux()
	for path, handler := range all {
		mux.Handle(path, handler)
	}
	server := httptest.NewTLSServer(mux)
	defer server.Close()
	client := NewClient(&testClock{})
	client.http.Transport = server.Client().Transport
	signIn, err := client.Start(t.Context(), Request{App: mustParse(t, server.URL)})
	if err == nil {
		_, err = client.Wait(t.Context(), signIn)
	}
	return err
}

func TestAFaultyServerIsRefusedInPrintableWords(t *testing.T) {
	t.Parallel()
	other := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		t.Errorf("another origin was asked for %s", r.URL)
	}))
	defer other.Close()
	redirect := http.RedirectHandler(other.URL, http.StatusTemporaryRedirect).ServeHTTP
	apptest.Check(t, signInWith(t, nil))

	for name, c := range map[string]struct {
		faults routes
		advice string
	}{
		"another app's metadata":   {resourceIs(other.URL, "SELF"), "says that its address is " + other.URL},
		"escapes in the resource":  {resourceIs(`\u001b[2J`, "SELF"), "says that its address is"},
		"an http issuer":           {resourceIs("SELF", other.URL), "unencrypted"},
		"an issuer that is a file": {resourceIs("SELF", "file:///issuer"), "no web address"},
		"another issuer's name":    {issuerIs(other.URL, "SELF/token"), "calls itself"},
		"an endpoint elsewhere":    {issuerIs("SELF", other.URL), "at its own address"},
		"redirected metadata":      {routes{resourcePath: redirect}, "redirects to " + other.URL},
		"a redirected poll":        {routes{"/token": redirect}, "status 307"},
		"oversized metadata":       {resourceIs(strings.Repeat("a", maxReply), "SELF"), "no Stagedoor guards"},
		"a proxy with no backend":  {routes{resourcePath: says(502, "")}, "try again later"},
		"a link that is a file":    {codeIs("BCDF-GHJK", "file:///device"), "not safe to show"},
		"a link elsewhere":         {codeIs("BCDF-GHJK", other.URL+"/device"), "not safe to show"},
		"escapes in the link":      {codeIs("BCDF-GHJK", `SELF/\u009b2J`), "not safe to show"},
		"escapes in the code":      {codeIs(`\u001b[2J`, "SELF/device"), "not safe to show"},
		"escapes in a refusal":     {routes{"/code": says(400, `{"error":"x","error_description":"No\r\u001b[2J"}`)}, "gave no code: No"},
		"a key of two lines":       {routes{"/token": says(200, `{"access_token":"a\nurl=b"}`)}, "not a key"},
		"pending for ever":         {routes{"/token": says(400, `{"error":"authorization_pending"}`)}, "the code expired"},
		"failing for ever":         {routes{"/token": says(503, "")}, "is failing"},
	} {
		t.Run(name, func(t *testing.T) {
			err := signInWith(t, c.faults)
			if failsWith(t, err, c.advice); err != nil && strings.ContainsFunc(err.Error(), unicode.IsControl) {
				t.Errorf("%q has control characters", err)
			}
		})
	}
}

func TestPollingOutlastsARestart(t *testing.T) {
	t.Parallel()
	var polls atomic.Int32
	apptest.Check(t, signInWith(t, routes{"/token": func(w http.ResponseWriter, r *http.Request) {
		switch polls.Add(1) {
		case 1:
			panic(http.ErrAbortHandler)
		case 2:
			says(502, "")(w, r)
		default:
			says(200, `{"access_token":"dbb_key"}`)(w, r)
		}
	}}))
}
