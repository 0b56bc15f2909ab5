package guard_test

import (
	"bufio"
	"encoding/json"
	"io"
	"io/fs"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/api/guard"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const password = "walrus lantern gravel 47"

// stagedoor is the real program, as this package may import nothing of the server's.
type stagedoor struct {
	url, binary, data string
	owner             string
}

func startStagedoor(t *testing.T) *stagedoor {
	// go test forgets a cached result when a folder that the test listed changes.
	_ = filepath.WalkDir("../../server", func(string, fs.DirEntry, error) error { return nil })
	s := &stagedoor{binary: filepath.Join(t.TempDir(), "stagedoor.exe"), data: filepath.Join(t.TempDir(), "data")}
	// The flags of make build, whose compiled packages this then shares.
	build := exec.Command("go", "build", "-trimpath", "-tags", "nomsgpack", "-o", s.binary, "../../server/cmd/stagedoor")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}

	serve := exec.CommandContext(t.Context(), s.binary, "serve", "--listen", "127.0.0.1:0", "--data-dir", s.data)
	serve.Stderr = t.Output()
	lines := bufio.NewScanner(must(serve.StdoutPipe()))
	if err := serve.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = serve.Wait() })
	for s.url == "" && lines.Scan() {
		s.url = regexp.MustCompile(`http://localhost:\d+`).FindString(lines.Text())
	}
	if s.url == "" {
		t.Fatal("the server stopped without printing its address")
	}

	s.addPerson(t, "owner", "--role", "superadmin")
	var session struct{ Token string }
	reply := send(t, http.DefaultClient, "POST", s.url+"/api/auth/login", `{"username": "owner", "password": "`+password+`"}`)
	if err := json.Unmarshal([]byte(reply.body), &session); err != nil || session.Token == "" {
		t.Fatalf("signing in: %s", reply.body)
	}
	s.owner = session.Token
	return s
}

func (s *stagedoor) run(t *testing.T, args ...string) string {
	t.Helper()
	command := exec.Command(s.binary, append(args, "--data-dir", s.data)...)
	command.Stdin, command.Stderr = strings.NewReader(password), t.Output()
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v", args, err)
	}
	return string(out)
}

func (s *stagedoor) addPerson(t *testing.T, name string, flags ...string) {
	s.run(t, append([]string{"user", "create", name, "--password-stdin"}, flags...)...)
}

func (s *stagedoor) newKey(t *testing.T, name string, flags ...string) string {
	return regexp.MustCompile(`dbb_\w{32}`).FindString(s.run(t, append([]string{"key", "create", name}, flags...)...))
}

// startApp serves and registers an app, with /public/* public and /editors/* for that group.
func (s *stagedoor) startApp(t *testing.T, routes func(*guard.Guard) http.Handler) string {
	app := httptest.NewUnstartedServer(nil)
	address := "http://" + app.Listener.Addr().String()
	app.Config.Handler = routes(must(guard.New(guard.Config{Stagedoor: s.url, App: address})))
	app.Start()
	t.Cleanup(app.Close)
	definition := `{"name": "` + address + `", "url": "` + address + `", "public_paths": ["/public/*"], "rules": [{"path": "/editors/*", "groups": ["editors"]}]}`
	if reply := send(t, http.DefaultClient, "POST", s.url+"/api/apps", definition, "Authorization", "Bearer "+s.owner); reply.StatusCode != http.StatusCreated {
		t.Fatalf("adding the app: %s", reply.body)
	}
	return address
}

// signedInBrowser has a session at the portal, and no cookie for any app.
func (s *stagedoor) signedInBrowser(t *testing.T, name string) *http.Client {
	browser := &http.Client{Jar: must(cookiejar.New(nil))}
	login := `{"username": "` + name + `", "password": "` + password + `", "transport": "cookie"}`
	if reply := send(t, browser, "POST", s.url+"/api/auth/login", login, "X-Requested-With", "test"); reply.StatusCode != http.StatusOK {
		t.Fatalf("signing in: %s", reply.body)
	}
	return browser
}

type reply struct {
	*http.Response
	body string
}

// send takes headers as pairs of name and value.
func send(t *testing.T, client *http.Client, method, target, body string, headers ...string) reply {
	t.Helper()
	request := must(http.NewRequest(method, target, strings.NewReader(body)))
	request.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Add(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := client.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	return reply{response, string(must(io.ReadAll(response.Body)))}
}

func (r reply) want(t *testing.T, status int, words string) {
	t.Helper()
	if r.StatusCode != status || !strings.Contains(r.body, words) {
		t.Errorf("%s %s: got %d %.300s, want %d with %q", r.Request.Method, r.Request.URL, r.StatusCode, r.body, status, words)
	}
}
