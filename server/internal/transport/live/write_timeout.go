package live

import (
	"bufio"
	"net"
	"net/http"
	"time"
)

const writeTimeout = 10 * time.Second

// timedWriter gives each write a deadline, which the library does not: a polling reply's, and after Hijack a WebSocket frame's.
type timedWriter struct{ http.ResponseWriter }

func (w timedWriter) Write(p []byte) (int, error) {
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(writeTimeout))
	return w.ResponseWriter.Write(p)
}

func (w timedWriter) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	conn, buffered, err := http.NewResponseController(w.ResponseWriter).Hijack()
	if err != nil {
		return nil, nil, err
	}
	return timedConn{conn}, buffered, nil
}

func (w timedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

type timedConn struct{ net.Conn }

func (c timedConn) Write(p []byte) (int, error) {
	_ = c.SetWriteDeadline(time.Now().Add(writeTimeout))
	return c.Conn.Write(p)
}
