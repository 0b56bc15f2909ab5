package snippet

import (
	"bufio"
	"fmt"
	"net/http"
	"strings"
	"testing"
)

func TestPathAndQueryArriveAsSent(t *testing.T) {
	eachProxy(t, func(s site) {
		for _, target := range []string{"/?a=1&b=%20+", "/a%2Fb/%C3%A9;x", "/static/../admin", "//a//b", "/_stagedoor/../admin"} {
			got := s.reach("DELETE "+target, "")
			if asked := got.Header.Get("Remote-Name"); got.Target != target || asked != "DELETE "+s.url+target {
				s.Errorf("%s: the app saw %s and the gate was asked %q", target, got.Target, asked)
			}
		}
	})
}

func TestClientCannotDescribeItself(t *testing.T) {
	eachProxy(t, func(s site) {
		s.host = strings.Split(s.host, ":")[0] + ":1"
		got := s.reach("POST /admin", "", "Remote-User: forged", "Remote_Role: forged", "REMOTE-EMAIL: forged", "Remote.Id: forged",
			"X-Forwarded-Host: forged", "X-Forwarded-For: forged", "X-Forwarded-Uri: /", "X-Forwarded-Method: GET",
			"X-Original-URL: http://other/", "X-Original-Method: GET", "Connection: Remote-User, Upgrade", "Upgrade: h2c")
		if h := got.Header; strings.Contains(fmt.Sprint(h), "forged") || h.Get("Remote-User") != "ada" ||
			h.Get("Remote-Name") != "POST "+s.url+"/admin" || h.Get("Upgrade") != "" {
			s.Errorf("the app saw %v", h)
		}
	})
}

func TestAppGetsItsOwnCredentialsAndNoneOfOurs(t *testing.T) {
	big := "big=" + strings.Repeat("x", 7000)
	eachProxy(t, func(s site) {
		for _, c := range []struct{ header, sent, want string }{
			{"Cookie", "stagedoor_a=1", ""},
			{"Cookie", "stagedoor_a=1; __Host-stagedoor_b=2", ""},
			{"Cookie", "stagedoor_a=1; stagedoor_b=2; a=1; stagedoor_c=3; __Host-stagedoor_d=4; b=2; stagedoor_e=5", "a=1; b=2"},
			{"Cookie", `my_stagedoor_a=stagedoor_b; json={"a": "$1"}`, `my_stagedoor_a=stagedoor_b; json={"a": "$1"}`},
			{"Cookie", big + "; stagedoor_a=1", big},
			{"Authorization", "Bearer dbb_abc", ""},
			{"Authorization", "Basic YTpi", "Basic YTpi"},
			{"X-Stagedoor-Key", "dbb_abc", ""},
		} {
			h := s.reach("GET /", "", c.header+": "+c.sent).Header
			present := len(h["Cookie"]) + len(h["Authorization"]) + len(h["X-Stagedoor-Key"])
			if h.Get(c.header) != c.want || present != min(len(c.want), 1) {
				s.Errorf("%s: %.100s arrived as %.200v", c.header, c.sent, h)
			}
		}
	})
}

func TestRefusalsReachTheClientWhole(t *testing.T) {
	eachProxy(t, func(s site) {
		for _, status := range []int{303, 401, 403, 503} {
			// The last two uploads never finish: a refusal must not wait for them.
			for framing, body := range map[string]string{
				"Content-Length: 0": "", "Content-Length: 1": "x", "Content-Length: 5": "hello",
				"Content-Length: 9000000000": strings.Repeat("x", 1<<19),
				"Transfer-Encoding: chunked": "fffffff\r\n" + strings.Repeat("x", 1<<19),
			} {
				reply, text := s.send("PUT /a?b", body, framing, fmt.Sprint("Verdict: ", status), "X-Stagedoor-Reply: 1")
				if reply.StatusCode != status || text != "refused PUT "+s.url+"/a?b" || reply.Header.Get("Location") != "http://portal.example/login" {
					s.Errorf("%d with %s became %s %q", status, framing, reply.Status, text)
				}
			}
		}
		if _, text := s.send("GET /own-refusal", ""); text != "the app's own\n" {
			s.Errorf("the app's refusal became %q", text)
		}
	})
}

func TestSignInPagesAreServedButChecksAreNot(t *testing.T) {
	eachProxy(t, func(s site) {
		if _, text := s.send("GET /_stagedoor/logout?a", "", "Verdict: 401"); text != "portal "+s.url+"/_stagedoor/logout?a for 127.0.0.1" {
			s.Errorf("got %q", text)
		}
		if reply, _ := s.send("GET /_stagedoor/api/gate/nginx", ""); reply.StatusCode != http.StatusNotFound {
			s.Errorf("a check from outside gave %s", reply.Status)
		}
	})
}

func TestUploadsStreamsAndWebSocketsPass(t *testing.T) {
	const size = 12 << 20
	eachProxy(t, func(s site) {
		if got := s.reach("POST /", strings.Repeat("x", size), fmt.Sprint("Content-Length: ", size)); got.Bytes != size {
			s.Errorf("%d bytes arrived", got.Bytes)
		}
		stream, _, _ := s.open("GET /stream", "")
		if line, err := bufio.NewReader(stream.Body).ReadString('\n'); line != "first\n" {
			s.Errorf("an unfinished stream gave %q, %v", line, err)
		}
		reply, conn, reader := s.open("GET /socket", "", "Connection: keep-alive, Upgrade", "Upgrade: websocket")
		fmt.Fprintln(conn, "ping")
		if line, err := reader.ReadString('\n'); line != "ping\n" || reply.Header.Get("Checked") != "upgrade=websocket" {
			s.Errorf("a WebSocket gave %s %v, then %q, %v", reply.Status, reply.Header, line, err)
		}
	})
}

func TestNothingPassesWhileTheGateIsDown(t *testing.T) {
	eachProxy(t, func(s site) {
		s.reach("GET /", "")
		s.gate.Close()
		if reply, text := s.send("GET /", ""); reply.StatusCode != http.StatusBadGateway {
			s.Errorf("got %s %q", reply.Status, text)
		}
	})
}
