package request_test

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

func clientIP(peer, forwarded string) string {
	site := request.Site{TrustedProxies: []netip.Prefix{netip.MustParsePrefix("10.0.0.0/8")}}
	return site.ClientIP(&http.Request{RemoteAddr: peer + ":1", Header: http.Header{"X-Forwarded-For": {forwarded}}}).String()
}

func TestClientIsTheNearestUntrustedHop(t *testing.T) {
	for _, c := range [][3]string{
		{"192.0.2.1", "6.6.6.6", "192.0.2.1"},
		{"10.0.0.1", "6.6.6.6, 192.0.2.7, 10.0.0.2", "192.0.2.7"},
		{"10.0.0.1", "[2001:db8::1]:443", "2001:db8::1"},
		{"[::ffff:10.0.0.1]", "::ffff:192.0.2.7", "192.0.2.7"},
		{"10.0.0.1", "6.6.6.6, junk", "10.0.0.1"},
		{"10.0.0.1", "", "10.0.0.1"},
	} {
		if got := clientIP(c[0], c[1]); got != c[2] {
			t.Errorf("%v: got %s", c, got)
		}
	}
}

func FuzzForwardedFor(f *testing.F) {
	for _, seed := range []string{"", "10.0.0.9", "6.6.6.6,", "fe80::1%a b\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, claimed string) {
		if got := clientIP("10.0.0.1", claimed+", 192.0.2.7"); got != "192.0.2.7" {
			t.Fatalf("a client that sent %q is taken for %s", claimed, got)
		}
		if _, err := netip.ParseAddr(clientIP("10.0.0.1", claimed)); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzCookies(f *testing.F) {
	for _, seed := range []string{"", "a=1", `a="b;c`, "stagedoor_id_x=1;stagedoor_idx=2", " __Host-stagedoor_id=3"} {
		f.Add(seed, "z=9")
	}
	f.Fuzz(func(t *testing.T, before, after string) {
		h := http.Header{"Cookie": {before + "; stagedoor_id=web_secret;" + after}}
		kept := request.AppCookies(h)
		if strings.Count(kept, "web_secret") > strings.Count(before+";"+after, "web_secret") {
			t.Fatalf("the app gets our cookie in %q", kept)
		}
		if cookies, _ := http.ParseCookie(kept); slices.ContainsFunc(cookies, func(c *http.Cookie) bool { return strings.HasPrefix(c.Name, "stagedoor_") }) {
			t.Fatalf("the app gets one of our cookies in %q", kept)
		}
		if got, _ := (request.CookieNames{Installation: "id"}).Session(false).Read(h); got[0] != "web_secret" && !strings.Contains(before, "stagedoor_id=") {
			t.Fatalf("read %q", got)
		}
	})
}
