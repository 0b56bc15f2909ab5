package live

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

func TestSocketsAreLimitedInAll(t *testing.T) {
	for limit, signedIn := range map[int]bool{maxAnonymous: false, maxConnections: true} {
		l, address := newLimiter(), netip.MustParseAddr("10.0.0.0")
		var slots []*slot
		for i := range limit {
			address = address.Next()
			s, refusal := l.admit(address)
			if refusal != nil || signedIn && s.assign(fmt.Sprint(i)) != nil {
				t.Fatalf("connection %d of %d was refused: %v", i, limit, refusal)
			}
			slots = append(slots, s)
		}
		if _, refusal := l.admit(address.Next()); refusal == nil || refusal.Code != apperr.Unavailable {
			t.Errorf("one more than %d got %v", limit, refusal)
		}
		for _, s := range slots {
			s.release()
			s.release()
			_ = s.assign("late")
		}
		if l.total != 0 || l.anonymous != 0 || len(l.byAddress) != 0 || len(l.byUser) != 0 {
			t.Errorf("still counted after release: %+v", l)
		}
	}
}

func TestWriteThatNobodyReadsFails(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server, client := net.Pipe()
		go func() { _, _ = client.Read(make([]byte, 1)) }()
		if _, err := (timedConn{server}).Write([]byte("2")); err != nil {
			t.Fatal(err)
		}
		if _, err := (timedConn{server}).Write([]byte("2")); !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Fatalf("got %v", err)
		}
	})
}

func TestPollThatTheLibraryForgetsIsAnswered(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		forgetful := http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
		w, start := httptest.NewRecorder(), time.Now()
		servePolling(forgetful, w, httptest.NewRequest(http.MethodGet, "/", nil))
		if waited := time.Since(start); waited != pollTimeout || w.Code != 400 || !strings.Contains(w.Body.String(), "has closed") {
			t.Fatalf("after %v got %d %s", waited, w.Code, w.Body)
		}
	})
}
