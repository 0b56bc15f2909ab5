package device

import (
	"context"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

type object = apptest.Object

// testClock moves in place of sleeping, and tells the test before each poll.
type testClock struct {
	now        time.Time
	waits      []time.Duration
	beforePoll func(number int, waited time.Duration)
}

func (c *testClock) Now() time.Time { return c.now }

func (c *testClock) Sleep(_ context.Context, d time.Duration) error {
	c.now, c.waits = c.now.Add(d), append(c.waits, d)
	if c.beforePoll != nil {
		c.beforePoll(len(c.waits), d)
	}
	return nil
}

func mustParse(t *testing.T, address string) App {
	t.Helper()
	app, err := ParseApp(address)
	apptest.Check(t, err)
	return app
}

func failsWith(t *testing.T, err error, advice string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), advice) {
		t.Errorf("got %v, want an error that says %q", err, advice)
	}
}

// waiting is a sign-in that a real server has given a code.
type waiting struct {
	*SignIn
	server *apptest.Server
	owner  *apptest.Client
	clock  *testClock
	client *Client
}

func startWaiting(t *testing.T) waiting {
	s := apptest.Start(t, "--upstream", apptest.Upstream(t))
	w := waiting{server: s, owner: s.Owner(), clock: &testClock{now: s.Clock.Now()}}
	w.client = NewClient(w.clock)
	var err error
	w.SignIn, err = w.client.Start(t.Context(), Request{App: mustParse(t, s.Origin()), DeviceName: "Laptop"})
	apptest.Check(t, err)
	return w
}

func (w waiting) answer(verb string) {
	w.owner.Post("/api/auth/device/"+verb, object{"user_code": w.Code}).Want(204)
}

func TestAnApprovedCodeGivesAKeyThatWorksUntilRevoked(t *testing.T) {
	t.Parallel()
	w := startWaiting(t)
	w.clock.beforePoll = func(number int, waited time.Duration) {
		if w.server.Clock.Advance(waited); number == 3 {
			w.answer("approve")
		}
	}
	key, err := w.client.Wait(t.Context(), w.SignIn)
	apptest.Check(t, err)
	apptest.Equal(t, "waits", w.clock.waits, "[5s 5s 5s]")
	apptest.Equal(t, "life", key.ExpiresAt.Sub(w.clock.now).Round(time.Hour), 90*24*time.Hour)

	holder := w.server.Nobody().Bearer(key.Token)
	holder.Get(w.server.Origin() + "/").Want(200)
	apptest.Check(t, w.client.Revoke(t.Context(), key))
	holder.Get(w.server.Origin() + "/").Want(401)
	apptest.Check(t, w.client.Revoke(t.Context(), key))
}

func TestSlowDownLengthensEveryLaterWait(t *testing.T) {
	t.Parallel()
	w := startWaiting(t)
	w.clock.beforePoll = func(number int, waited time.Duration) {
		// To the server, the second poll comes straight after the first.
		if number != 2 {
			w.server.Clock.Advance(waited)
		}
		if number == 4 {
			w.answer("approve")
		}
	}
	_, err := w.client.Wait(t.Context(), w.SignIn)
	apptest.Check(t, err)
	apptest.Equal(t, "waits", w.clock.waits, "[5s 5s 10s 10s]")
}

func TestADeniedCodeGivesNoKey(t *testing.T) {
	t.Parallel()
	w := startWaiting(t)
	w.answer("deny")
	_, err := w.client.Wait(t.Context(), w.SignIn)
	failsWith(t, err, "was denied")
}

func TestACodeThatTheServerCallsExpiredEndsTheWait(t *testing.T) {
	t.Parallel()
	w := startWaiting(t)
	w.server.Clock.Advance(11 * time.Minute)
	_, err := w.client.Wait(t.Context(), w.SignIn)
	failsWith(t, err, "the code expired")
	apptest.Equal(t, "polls", len(w.clock.waits), 1)
}

func TestAnAppOnItsOwnHostLeadsToItsPortalWhichIsNoApp(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t)
	wiki := "http://wiki.localhost:" + s.Port()
	s.Owner().Post("/api/apps", object{"name": "Wiki", "url": wiki, "upstream": apptest.Upstream(t)}).Want(201)
	client := NewClient(&testClock{})

	signIn, err := client.Start(t.Context(), Request{App: mustParse(t, wiki+"/a/page?b=c")})
	apptest.Check(t, err)
	apptest.Equal(t, "link", signIn.Link, s.Origin()+"/device")

	_, err = client.Start(t.Context(), Request{App: mustParse(t, s.Origin()+"/account")})
	failsWith(t, err, "is Stagedoor itself")
}

func TestAnAddressWithNoStagedoorIsExplained(t *testing.T) {
	t.Parallel()
	closed, selfSigned := httptest.NewServer(nil), httptest.NewTLSServer(http.NotFoundHandler())
	closed.Close()
	defer selfSigned.Close()
	for address, advice := range map[string]string{
		apptest.Upstream(t): "no Stagedoor guards",
		closed.URL:          "no answer from",
		selfSigned.URL:      "is not trusted",
	} {
		_, err := NewClient(&testClock{}).Start(t.Context(), Request{App: mustParse(t, address)})
		failsWith(t, err, advice)
	}
}
