package live_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestRefusedSocketIsToldWhyAndClosed(t *testing.T) {
	onBothTransports(t, func(t *testing.T, s *apptest.Server, transport string) {
		_, key := newKey(s.Owner())
		quiet, insistent := open(t, s, transport), open(t, s, transport)
		apptest.Equal(t, "no key", quiet.signIn(""), "invalid_token")
		apptest.Equal(t, "no key", insistent.signIn(""), "invalid_token")
		insistent.send(slices.Repeat([]string{"40"}, 500)...)
		apptest.Equal(t, "answers to further tries", len(insistent.rest()), 0)
		apptest.Equal(t, "after the refusal", len(quiet.rest()), 0)
		apptest.Equal(t, "with a key", open(t, s, transport).signIn(key), "connected")
	})
}

func TestStrangerMaySendOnlyAFewPackets(t *testing.T) {
	onBothTransports(t, func(t *testing.T, s *apptest.Server, transport string) {
		_, key := newKey(s.Owner())
		c := open(t, s, transport)
		c.send(slices.Repeat([]string{"40/other,"}, 500)...)
		if answers := len(c.rest()); answers > 8 {
			t.Errorf("a stranger got %d answers", answers)
		}

		c = open(t, s, transport)
		c.send("40/other,")
		packet, _ := c.read()
		apptest.Equal(t, "one try", packet, `44/other,{"message":"Invalid namespace"}`)
		apptest.Equal(t, "then a key", c.signIn(key), "connected")
	})
}

func TestSocketThatNeverReadsIsClosed(t *testing.T) {
	onBothTransports(t, func(t *testing.T, s *apptest.Server, transport string) {
		_, key := newKey(s.Owner())
		connect := func() *client {
			c := open(t, s, transport)
			apptest.Equal(t, "signing in", c.signIn(key), "connected")
			return c
		}
		reader := connect()
		for range 300 {
			reader.wantGreeting()
		}
		deaf := connect()
		// The system's own buffers take some thousands of answers first.
		for sent := 0; deaf.send(slices.Repeat([]string{hello}, 500)...); sent += 500 {
			if sent > 600_000 || transport == "polling" && sent > 1000 {
				t.Fatalf("the server is still listening after %d unread answers", sent)
			}
		}
		connect().wantGreeting()
	})
}

func TestPacketThatIsCostlyToDecodeClosesTheSocket(t *testing.T) {
	onBothTransports(t, func(t *testing.T, s *apptest.Server, transport string) {
		_, key := newKey(s.Owner())
		connect := func(depth int) string {
			return fmt.Sprintf(`40{"apiKey":%q,"x":%s0%s}`, key, strings.Repeat(`{"":`, depth), strings.Repeat("}", depth))
		}
		// A closing poll is answered with the empty packet 6.
		messages := func(c *client) string { return strings.Trim(strings.Join(c.rest(), ""), "6") }
		plain := open(t, s, transport)
		plain.send(connect(20))
		answer, _ := plain.read()
		apptest.Equal(t, "a small packet's answer", answer[:2], "40")

		nested := open(t, s, transport)
		nested.send(connect(3000))
		apptest.Equal(t, "answers to a nested one", messages(nested), "")
		// The library would keep this until its attachment came.
		plain.send(`451-["x",{"_placeholder":true,"num":0}]`)
		apptest.Equal(t, "answers to a binary one", messages(plain), "")
	})
}

func TestConnectionEndsWithItsSession(t *testing.T) {
	onBothTransports(t, func(t *testing.T, s *apptest.Server, transport string) {
		owner := s.Owner()
		id, key := newKey(owner)
		left, revoked := open(t, s, transport), open(t, s, transport)
		apptest.Equal(t, "both", left.signIn(key)+" "+revoked.signIn(key), "connected connected")
		left.send("41")
		owner.Delete("/api/keys/" + id).Want(204)
		if got := revoked.rest(); len(got) != 2 || !strings.Contains(got[0], "session:expired") || got[1] != "41" {
			t.Errorf("a deleted key got %q", got)
		}
		left.rest()
	})
}

func TestUpgradeIsProbedOnce(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t)
	_, key := newKey(s.Owner())
	upgrade := func() *client {
		polling := open(t, s, "polling")
		polling.signIn(key)
		return dial(t, s, "websocket&sid="+polling.sid)
	}
	c := upgrade()
	c.send(slices.Repeat([]string{"2probe"}, 500)...)
	if answers := len(c.rest()); answers > 2 {
		t.Errorf("%d probes were answered", answers)
	}
	for _, junk := range []string{"", "x", "b!"} {
		c = upgrade()
		c.send(junk)
		c.rest()
	}

	c = upgrade()
	c.send("2probe")
	packet, _ := c.read()
	apptest.Equal(t, "one probe", packet, "3probe")
	c.send("5")
	c.wantGreeting()
}

func TestSocketsNotSignedInAreLimitedByAddress(t *testing.T) {
	onBothTransports(t, func(t *testing.T, s *apptest.Server, transport string) {
		_, key := newKey(s.Owner())
		from := func(address string) *apptest.Reply {
			return s.Nobody().With("X-Forwarded-For", address).Get(endpoint + "polling")
		}
		// A handshake that fails takes no place.
		for range 40 {
			s.Nobody().With("X-Forwarded-For", "2001:db8::1").Get(endpoint + "pigeon").Want(400)
		}
		var waiting []*client
		for i := range 32 {
			waiting = append(waiting, open(t, s, transport, "X-Forwarded-For", fmt.Sprintf("2001:db8::%x", i)))
		}
		from("2001:db8::ffff").Want(429, "too_many_attempts").Says("not signed in")
		from("2001:db8:1::1").Want(200)

		apptest.Equal(t, "one signs in", waiting[0].signIn(key), "connected")
		from("2001:db8::ffff").Want(200)
	})
}

func TestSocketsAreLimitedByUser(t *testing.T) {
	onBothTransports(t, func(t *testing.T, s *apptest.Server, transport string) {
		_, key := newKey(s.Owner())
		_, otherKey := newKey(s.Person("bob", role.User))
		var last *client
		for range 100 {
			last = open(t, s, transport)
			apptest.Equal(t, "within the limit", last.signIn(key), "connected")
		}
		apptest.Equal(t, "one more", open(t, s, transport).signIn(key), "too_many_attempts")
		apptest.Equal(t, "someone else", open(t, s, transport).signIn(otherKey), "connected")
		last.send("41")
		last.rest()
		apptest.Eventually(t, "a place is free again", func() bool { return open(t, s, transport).signIn(key) == "connected" })
	})
}

func TestRequestsThatWouldBeHeldAreRefused(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t)
	s.Nobody().Get(endpoint + "polling&app=panel").Want(200)
	s.Nobody().Get(endpoint+"polling"+strings.Repeat("&a=1", 2000)).Want(400, "invalid_request").Says("query")
	many := s.Nobody()
	for i := range 101 {
		many = many.With(fmt.Sprint("X-", i), "1")
	}
	many.Get(endpoint+"polling").Want(400, "invalid_request").Says("headers")
	s.Nobody().Get(endpoint+"websocket&sid="+open(t, s, "websocket").sid).Want(400, "invalid_request").Says("Upgrade")
}

func TestWebSocketTakesKeysFromAllowedOriginsAndCookiesFromSites(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t, "--allowed-origins", "null,file://,https://tools.test")
	_, key := newKey(s.Owner())
	login := s.NewBrowser().Post("/api/auth/login", apptest.Object{"username": "owner", "password": apptest.Password, "transport": "cookie"})
	cookie := strings.Join(login.Want(200).Header.Values("Set-Cookie"), ";")
	for origin, want := range map[string][2]string{
		s.Origin():              {"connected", "connected"},
		"https://tools.test":    {"connected", "connected"},
		"null":                  {"connected", "csrf"},
		"file://":               {"connected", "csrf"},
		"https://stranger.test": {"forbidden", "csrf"},
	} {
		apptest.Equal(t, "a key from "+origin, open(t, s, "websocket", "Origin", origin).signIn(key), want[0])
		for _, transport := range []string{"websocket", "polling"} {
			apptest.Equal(t, "the cookie from "+origin, open(t, s, transport, "Origin", origin, "Cookie", cookie).signIn(""), want[1])
		}
	}
}

func TestStaleCookieDoesNotHideALiveOne(t *testing.T) {
	onBothTransports(t, func(t *testing.T, s *apptest.Server, transport string) {
		s.Owner()
		login := s.NewBrowser().Post("/api/auth/login", apptest.Object{"username": "owner", "password": apptest.Password, "transport": "cookie"})
		var stale, live string
		for _, line := range login.Want(200).Header.Values("Set-Cookie") {
			if name, _, found := strings.Cut(line, "=web_"); found {
				stale = name + "=web_" + strings.Repeat("0", 32) + "; "
				live, _, _ = strings.Cut(line, ";")
			}
		}
		c := open(t, s, transport, "Cookie", strings.Repeat(stale, 3)+live)
		apptest.Equal(t, "the fourth cookie", c.signIn(""), "connected")
		c.wantGreeting()
		apptest.Equal(t, "the fifth", open(t, s, transport, "Cookie", strings.Repeat(stale, 4)+live).signIn(""), "invalid_token")
		apptest.Equal(t, "a dead key beside it", open(t, s, transport, "Cookie", live).signIn("dbb_dead"), "invalid_token")
	})
}
