package live

import (
	"context"
	"net/http"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

// pollTimeout is well over the 25 seconds after which a heartbeat answers a poll.
const pollTimeout = time.Minute

// servePolling passes a request that is not a WebSocket to the library, and may change its headers.
func servePolling(library http.Handler, w http.ResponseWriter, r *http.Request) {
	// The library parses Upgrade in its own way, and must agree that this is not one.
	r.Header.Del("Upgrade")
	// A compressed reply would need its Content-Encoding, which pollingWriter drops.
	r.Header.Del("Accept-Encoding")
	// The library never answers a poll that arrives just as its connection closes.
	ctx, cancel := context.WithTimeout(r.Context(), pollTimeout)
	defer cancel()
	writer := &pollingWriter{ResponseWriter: w}
	library.ServeHTTP(writer, r.WithContext(ctx))
	if !writer.answered {
		reply.Error(w, apperr.New(apperr.InvalidRequest, "This connection has closed. Open a new one."))
	}
}

// pollingWriter keeps the library away from a reply's headers. When a connection closes during a request,
// the library answers that request from two goroutines, and two writes to one map would end the process.
// Only one of them gets as far as WriteHeader.
type pollingWriter struct {
	http.ResponseWriter
	answered bool
}

// Header returns a new map each time, which is never sent.
func (*pollingWriter) Header() http.Header { return http.Header{} }

func (w *pollingWriter) WriteHeader(status int) {
	w.answered = true
	contentType := "application/json"
	if status == http.StatusOK {
		contentType = "text/plain; charset=utf-8"
	}
	w.ResponseWriter.Header().Set("Content-Type", contentType)
	w.ResponseWriter.WriteHeader(status)
}
