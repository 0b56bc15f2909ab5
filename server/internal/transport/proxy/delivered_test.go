package proxy_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// One virtual-host server holds three sites. Payroll admits none of the callers. Wiki and the --upstream
// app, which is the server's default site, have the rules of proxyCasesApp, and only Wiki has its public paths.
// The app's reading of a request and those rules are modelled here with the standard library alone.
func TestWhatIsDeliveredIsAllowed(t *testing.T) { eachProxy(t, deliveredIsAllowed) }

func deliveredIsAllowed(t *testing.T, proxy string, run runner) {
	arrived := make(chan *http.Request, 16)
	sites := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { arrived <- r.Clone(t.Context()) }))
	t.Cleanup(sites.Close)
	fields := proxyCasesApp()
	fields["upstream"] = sites.URL
	g := startGuarded(t, fields, "--upstream", sites.URL, "--trusted-proxies", "127.0.0.1")
	g.owner.Put("/api/apps/"+g.owner.Get("/api/apps").Has("apps.0.from_flags", true).Text("apps.0.id"), object{"rules": fields["rules"]}).Want(200)
	g.add(t, "payroll", object{"upstream": sites.URL, "groups": []string{"finance"}})
	g.serveThrough(t, proxy, run)
	wiki, _ := url.Parse(g.url)
	keys := map[string]string{"nobody": "", "member": g.Person("member", role.User, "crew").Token, "reader": g.Person("reader", role.Readonly, "crew").Token}

	delivered := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		for range 15 {
			caller := rapid.SampledFrom([]string{"member", "member", "nobody", "reader"}).Draw(t, "caller")
			sent := drawRequest(t, wiki, g.Port(), keys[caller])
			if err := sendBytes(wiki.Port(), sent); err != nil {
				t.Fatalf("%q: %v", sent, err)
			}
			// The app notes a request before it replies, so nothing can arrive later.
			for len(arrived) > 0 {
				r := <-arrived
				delivered[caller]++
				if fault := forbidden(r, wiki.Hostname(), caller); fault != "" {
					t.Fatalf("%s sent\n%s%s. The app got %s %s for %s with %v", caller, sent, fault, r.Method, r.RequestURI, r.Host, r.Header)
				}
			}
		}
	})
	t.Log("delivered:", delivered)
	apptest.Equal(t, "callers who reached the app at all", len(delivered), len(keys))
}

func drawRequest(t *rapid.T, wiki *url.URL, gatePort, key string) string {
	pick := func(label string, from ...string) string { return rapid.SampledFrom(from).Draw(t, label) }
	host := func() string {
		if rapid.Bool().Draw(t, "plain host") {
			return wiki.Host
		}
		return pick("name", wiki.Hostname(), "payroll.test", "PAYROLL.test", "payroll.test.", strings.ToUpper(wiki.Hostname())+".", "localhost", "any.name") +
			pick("port", ":"+wiki.Port(), ":"+gatePort, "", ":1", ":80", ":0"+gatePort, ":", ":1:2")
	}
	target := pick("start", "/", "/static/", "/health", "/doc", "/admin/", "//x{")
	for range rapid.IntRange(0, 3).Draw(t, "length") {
		target += pick("segment", "x", "..", "admin", "doc", "static", "ADMIN", "%61dmin", ".", "%2e%2E", "%252e%252e", "..;", "{", "", "\xa0", "\x85") +
			pick("separator", "/", "", "/", "//", `\`, "%2f", "%5C", ";", "?", "#")
	}
	if rapid.IntRange(0, 7).Draw(t, "absolute form") == 7 {
		target = pick("scheme", "http://", "http://", "x:http://") + host() + target
	}
	lines := []string{pick("method", "GET", "POST", "GET", "DELETE", "HEAD", "PUT", "OPTIONS", "delete", "CONNECT") + " " + target + " HTTP/1.1", "Host: " + host()}
	if key != "" {
		lines = append(lines, "Authorization: Bearer "+key)
	}
	for range rapid.IntRange(0, 3).Draw(t, "headers") {
		var name, value string
		switch pick("kind", "override", "host", "believed", "hop") {
		case "override":
			name, value = pick("name", "X-HTTP-Method-Override", "X-HTTP-Method", "X-Method-Override"), pick("value", "DELETE", "delete", "PUT", "GET", "GET, DELETE")
		case "host":
			name, value = "X-Forwarded-Host", host()+pick("tail", "", "", "/admin/secret?", ", payroll.test", "@payroll.test")
		case "believed":
			name, value = pick("name", believed...), "forged"
		case "hop":
			lines = append(lines, "Connection: "+pick("option", "Upgrade", "Remote-User", "X-Forwarded-Host", "X-HTTP-Method-Override"))
			name, value = "Upgrade", pick("protocol", "h2c", "websocket")
		}
		lines = append(lines, pick("spelling", spellings(name)...)+": "+value)
	}
	return strings.Join(lines, "\r\n") + "\r\n\r\n"
}

// sendBytes returns once the reply has begun. No client library would send these requests as they are.
func sendBytes(port, request string) error {
	conn, err := net.Dial("tcp", "127.0.0.1:"+port)
	if err != nil {
		return err
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(30 * time.Second))
	if _, err := io.WriteString(conn, request); err != nil {
		return err
	}
	_, err = bufio.NewReader(conn).ReadString('\n')
	return err
}

var (
	punctuation    = regexp.MustCompile(`[^A-Z0-9]`)
	pathParameters = regexp.MustCompile(`;[^/]*`)
	authority      = regexp.MustCompile(`^http://[^/?]*`)
)

func cgiName(header string) string { return punctuation.ReplaceAllString(strings.ToUpper(header), "_") }

// forbidden says what is wrong with a request that reached the virtual-host server, or returns "".
func forbidden(r *http.Request, wiki, caller string) string {
	env := map[string][]string{}
	for name, values := range r.Header {
		env[cgiName(name)] = append(env[cgiName(name)], values...)
	}
	list := func(names ...string) (items []string) {
		for _, name := range names {
			for _, value := range env[name] {
				items = append(items, strings.Split(strings.ReplaceAll(value, " ", ""), ",")...)
			}
		}
		return items
	}
	for _, name := range believed {
		if slices.Contains(list(cgiName(name)), "forged") {
			return "a client's " + name + " arrived"
		}
	}
	if users := list("REMOTE_USER"); caller != "nobody" && !slices.Equal(users, []string{caller}) {
		return fmt.Sprint("the app takes the caller for ", users)
	}
	for _, protocol := range list("UPGRADE") {
		if protocol != "websocket" {
			return "a tunnel was offered"
		}
	}
	methods := append(list("X_HTTP_METHOD_OVERRIDE", "X_HTTP_METHOD", "X_METHOD_OVERRIDE"), r.Method)
	for _, site := range virtualHosts(append(list("X_FORWARDED_HOST"), r.Host)) {
		for _, path := range pathReadings(r.RequestURI) {
			for _, method := range methods {
				if !allowed(caller, site == wiki, site, strings.ToUpper(method), path, len(env["UPGRADE"]) > 0) {
					return fmt.Sprintf("it can be read as %s %s on %s", method, path, site)
				}
			}
		}
	}
	return ""
}

// virtualHosts ignores the port, as servers do. Some also ignore letter case and a final dot, and some do not.
func virtualHosts(hosts []string) (sites []string) {
	for _, host := range hosts {
		name, _, _ := strings.Cut(host[strings.LastIndex(host, "@")+1:], ":")
		sites = append(sites, name, strings.TrimSuffix(strings.ToLower(name), "."))
	}
	return sites
}

// trimLatin1Spaces reads a path as Python's http.server does.
func trimLatin1Spaces(p string) string {
	for strings.HasSuffix(p, "\xa0") || strings.HasSuffix(p, "\x85") {
		p = p[:len(p)-1]
	}
	return p
}

func pathReadings(target string) (readings []string) {
	decode := func(p string) string {
		if decoded, err := url.PathUnescape(p); err == nil {
			return decoded
		}
		return p
	}
	sent, _, _ := strings.Cut(authority.ReplaceAllString(target, ""), "?")
	beforeFragment, _, _ := strings.Cut(sent, "#")
	for _, p := range []string{
		sent, trimLatin1Spaces(sent), decode(sent), decode(decode(sent)), decode(beforeFragment), strings.ReplaceAll(decode(sent), `\`, "/"), decode(pathParameters.ReplaceAllString(sent, "")),
	} {
		// A server keeps a final slash that path.Clean would drop.
		clean := path.Clean(p)
		if strings.HasSuffix(p, "/") || strings.HasSuffix(p, "/.") || strings.HasSuffix(p, "/..") {
			clean = strings.TrimSuffix(clean, "/") + "/"
		}
		readings = append(readings, p, clean)
	}
	return readings
}

func allowed(caller string, isWiki bool, site, method, path string, webSocket bool) bool {
	folder := strings.TrimSuffix(strings.ToLower(path), "/") + "/"
	switch {
	case site == "payroll.test":
		return false
	case isWiki && (path == "/health" || strings.HasPrefix(path, "/static/")):
		return true
	case caller == "nobody", strings.HasPrefix(folder, "/admin/"), folder == "/doc/" && method == "DELETE":
		return false
	}
	return caller == "member" || !webSocket && slices.Contains([]string{"GET", "HEAD", "OPTIONS"}, method)
}
