package edge

import (
	"errors"
	"io"
	"net/http"
	"sync/atomic"
	"time"
)

// MaxSilence is how long a request's body may stall. An upload can take any time in all.
const MaxSilence = 30 * time.Second

// LimitSilence returns the request with a body that fails when the client stops sending it.
func LimitSilence(w http.ResponseWriter, r *http.Request) *http.Request {
	body := &patientBody{ReadCloser: r.Body, control: http.NewResponseController(w)}
	// The server itself reads a body that the handler leaves, and that needs a deadline too.
	_ = body.control.SetReadDeadline(time.Now().Add(MaxSilence))
	limited := *r
	limited.Body = body
	return &limited
}

type patientBody struct {
	io.ReadCloser
	control *http.ResponseController
	// ended stops further deadlines, which would cut off a long reply or the connection's next request.
	ended atomic.Bool
}

func (b *patientBody) Read(p []byte) (int, error) {
	if !b.ended.Load() {
		_ = b.control.SetReadDeadline(time.Now().Add(MaxSilence))
	}
	n, err := b.ReadCloser.Read(p)
	if err != nil && !b.ended.Swap(true) && errors.Is(err, io.EOF) {
		_ = b.control.SetReadDeadline(time.Time{})
	}
	return n, err
}

func (b *patientBody) Close() error {
	b.ended.Store(true)
	return b.ReadCloser.Close()
}
