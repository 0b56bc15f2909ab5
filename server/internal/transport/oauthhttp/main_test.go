package oauthhttp_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const deviceGrant = "urn:ietf:params:oauth:grant-type:device_code"

type object = apptest.Object

// world is a server with a confidential client, and a person who is signed in.
type world struct {
	*apptest.Server
	t          *testing.T
	db         apptest.Database
	owner, ada *apptest.Client
	wiki       *apptest.RelyingParty
}

func start(t *testing.T, flags ...string) *world {
	t.Helper()
	t.Parallel()
	return startOn(t, apptest.SQLite(t), flags...)
}

func startOn(t *testing.T, db apptest.Database, flags ...string) *world {
	t.Helper()
	w := &world{Server: db.Start(t, flags...), t: t, db: db}
	w.owner = w.Owner()
	w.wiki, w.ada = w.AddRelyingParty(w.owner, "wiki", nil, nil), w.person("ada")
	return w
}

func onBoth(t *testing.T, test func(t *testing.T, w *world)) {
	// Instances of one installation share their public URL, which is the issuer.
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) { test(t, startOn(t, db, "--public-url=http://localhost:1")) })
}

func (w *world) person(name string, groups ...string) *apptest.Client {
	return w.Browser(w.AddUser(name, role.User, groups...).Username)
}

func (w *world) addPublic(redirectURIs ...string) *apptest.RelyingParty {
	fields := object{"public": true}
	if redirectURIs != nil {
		fields["redirect_uris"] = redirectURIs
	}
	return w.AddRelyingParty(w.owner, "phone", nil, fields)
}

// advance moves the clock, and has the owner sign in again.
func (w *world) advance(d time.Duration) {
	w.Clock.Advance(d)
	w.owner = w.Nobody().Login("owner", apptest.Password).Want(200).Session()
}

func (w *world) prune() {
	apptest.Check(w.t, w.Service().Prune(w.t.Context(), w.Clock.Now()))
}

func (w *world) issuer() string { return w.Service().Site.URL("") }

// wantError checks an error that was sent back to the app.
func (w *world) wantError(r *apptest.Reply, code, cause string) {
	w.t.Helper()
	q := r.Query()
	if q.Get("error") != code || !strings.Contains(q.Get("error_description"), cause) || q.Get("iss") != w.issuer() || q.Get("state") != "s" || q.Has("code") {
		w.t.Errorf("sent to %s, want %s with %q, iss and state", r.Location(), code, cause)
	}
}

// wantScreen checks that a browser is sent to one of Stagedoor's screens, and returns where it is to come back to.
func (w *world) wantScreen(r *apptest.Reply, screen string) string {
	w.t.Helper()
	if !strings.HasPrefix(r.Want(303).Header.Get("Location"), w.Config.Base()+screen+"?next=") {
		w.t.Fatalf("sent to %s, want %s", r.Location(), screen)
	}
	return w.Origin() + r.Query().Get("next")
}

func (w *world) wantCode(r *apptest.Reply) string {
	w.t.Helper()
	if !r.Query().Has("code") {
		w.t.Fatalf("sent to %s, want a code", r.Location())
	}
	return r.Query().Get("code")
}

// wantPage checks a refusal that is shown to the person, with nothing sent to the app.
func (w *world) wantPage(r *apptest.Reply, status int, says string) {
	w.t.Helper()
	r.Want(status).Says(says)
	apptest.Equal(w.t, "Location and type", r.Location()+r.Header.Get("Content-Type"), "text/html; charset=utf-8")
}

// wantLive checks both tokens of a confidential client's.
func (w *world) wantLive(rp *apptest.RelyingParty, tokens apptest.Tokens) {
	w.t.Helper()
	w.Userinfo(rp.Refresh(tokens.Refresh).Tokens().Access).Want(200)
}

func (w *world) wantEnded(rp *apptest.RelyingParty, tokens apptest.Tokens) {
	w.t.Helper()
	w.Userinfo(tokens.Access).Want(401, "invalid_token")
	rp.Refresh(tokens.Refresh).Want(400, "invalid_grant")
}

// logouts waits for the queue to empty, and returns what the app has been told, each as "sub sid".
func (w *world) logouts(rp *apptest.RelyingParty) (told []string) {
	w.t.Helper()
	apptest.Eventually(w.t, "the queue is empty", func() bool { return w.db.Count(w.t, "SELECT count(*) FROM logouts") == 0 })
	for _, token := range rp.BackChannel.Take() {
		claims := w.Verify(token, "logout+jwt").Has("aud", rp.ID).Has("iss", w.issuer()).Has("nonce", nil)
		told = append(told, claims.Text("sub")+" "+claims.Text("sid"))
	}
	slices.Sort(told)
	return told
}

func (w *world) wantLogouts(rp *apptest.RelyingParty, want ...[]string) {
	w.t.Helper()
	apptest.Equal(w.t, "logouts", w.logouts(rp), slices.Sorted(slices.Values(slices.Concat(want...))))
}

// bySid is the logout of one browser's session.
func bySid(browser *apptest.Client) []string { return []string{browser.ID + " " + browser.KeyID} }

// bySub is the logouts of a person who had that one session.
func bySub(browser *apptest.Client) []string { return append(bySid(browser), browser.ID+" <nil>") }

func signIn(browser *apptest.Client, name string) {
	browser.Post("/api/auth/login", object{"username": name, "password": apptest.Password, "transport": "cookie"}).Want(200)
}

func reauthenticate(browser *apptest.Client) {
	browser.Post("/api/auth/reauthenticate", object{"password": apptest.Password}).Want(204)
}
