package live_test

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// The race detector is what fails this: two writes to one map can end the process.
func TestClosingDuringAPollingRequestIsSafe(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t)
	_, key := newKey(s.Owner())
	for range 150 {
		c := open(t, s, "polling")
		address := endpoint + "polling&sid=" + c.sid
		var requests sync.WaitGroup
		for range 3 {
			// Overlapping requests close the connection, as do too many packets.
			requests.Go(func() { c.send(slices.Repeat([]string{"40/other,"}, 9)...) })
			requests.Go(func() { pollBriefly(t, s.URL()+address) })
		}
		requests.Wait()
	}
	apptest.Equal(t, "afterwards", open(t, s, "polling").signIn(key), "connected")
}

// pollBriefly gives up early, as a poll that loses the race waits for its timeout.
func pollBriefly(t *testing.T, address string) {
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if response, err := http.DefaultClient.Do(request); err == nil {
		_ = response.Body.Close()
	}
}

func TestOddUpgradeHeaderIsNotTakenForPolling(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t)
	s.Nobody().With("Connection", "Upgrade").With("Upgrade", "a/b").Get(endpoint + "polling").Want(200)
	s.Nobody().With("Connection", "Upgrade").With("Upgrade", "a/b, websocket").Get(endpoint + "polling").Want(400)
}

func TestPollingRepliesSayWhatTheyAre(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t)
	c := open(t, s, "polling", "Accept-Encoding", "gzip, br")
	address := endpoint + "polling&sid=" + c.sid
	// The answers repeat the name, and together are long enough for the library to compress.
	connect := "40/" + strings.Repeat("n", 200) + ","
	posted := c.http.Post(address, strings.Repeat(connect+"\x1e", 5)+connect).Want(200)
	polled := c.http.Get(address).Want(200)
	apptest.Equal(t, "answers", strings.Count(polled.Body, "Invalid namespace"), 6)
	for _, reply := range []*apptest.Reply{posted, polled} {
		apptest.Equal(t, "type", reply.Header.Get("Content-Type"), "text/plain; charset=utf-8")
		apptest.Equal(t, "caching", reply.Header.Get("Cache-Control"), "no-store")
	}
	apptest.Equal(t, "a refusal's type", c.http.Get(address+"x").Want(400).Header.Get("Content-Type"), "application/json")
}
