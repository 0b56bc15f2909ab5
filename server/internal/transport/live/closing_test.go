package live_test

import (
	"bytes"
	"net/http/httptest"
	"runtime/pprof"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/live"
)

// Not parallel, as it looks at every goroutine in the process.
func TestAbandonedUpgradeLeavesNoTimer(t *testing.T) {
	s := apptest.Start(t)
	timerRuns := func() bool {
		var stacks bytes.Buffer
		apptest.Check(t, pprof.Lookup("goroutine").WriteTo(&stacks, 1))
		return bytes.Contains(stacks.Bytes(), []byte("utils.SetInterval"))
	}
	for range 10 {
		c := dial(t, s, "websocket&sid="+open(t, s, "polling").sid)
		c.send("2probe")
		apptest.Eventually(t, "a probe starts the timer", timerRuns)
		c.send("2probe")
		c.rest()
	}
	apptest.Eventually(t, "the timer stops", func() bool { return !timerRuns() })
}

func TestSilentPollingClientLosesItsPlace(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t)
	for range 32 {
		open(t, s, "polling")
	}
	s.Nobody().Get(endpoint+"polling").Want(429, "too_many_attempts")
	// The library alone would keep them for 40 seconds, which is longer than this waits.
	apptest.Eventually(t, "a place is free", func() bool { return s.Nobody().Get(endpoint+"polling").Status == 200 })
}

func TestClosedServerOpensNoConnection(t *testing.T) {
	t.Parallel()
	service := apptest.Start(t).Service()
	sockets := live.New(service.Site, service.Credentials, time.Now)
	handshake := func() *httptest.ResponseRecorder {
		w := httptest.NewRecorder()
		sockets.ServeHTTP(w, httptest.NewRequest("GET", endpoint+"polling", nil))
		return w
	}
	apptest.Equal(t, "while open", handshake().Code, 200)
	sockets.Close()
	refused := handshake()
	apptest.Equal(t, "once closed", refused.Code, 503)
	apptest.Equal(t, refused.Body.String(), bytes.Contains(refused.Body.Bytes(), []byte("is stopping")), true)
}
