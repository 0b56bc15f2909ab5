// Package mailtest catches mail with an SMTP server on loopback.
package mailtest

import (
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/mail"
	"time"

	"github.com/emersion/go-smtp"
)

// Mail is a caught message, decoded, with \n between lines.
type Mail struct {
	// To is from the envelope.
	To      string      `json:"to"`
	Subject string      `json:"subject"`
	Text    string      `json:"text"`
	Header  mail.Header `json:"-"`
	// Greeting is the name that the client gave in EHLO.
	Greeting string `json:"-"`
}

// Options makes a server more demanding.
type Options struct {
	// Username and Password are required of a client, if set.
	Username, Password string
	// TLS is offered by STARTTLS, or with ImplicitTLS from the first byte.
	TLS         *tls.Config
	ImplicitTLS bool
}

// Server is a running catcher.
type Server struct {
	Host string `json:"host"`
	Port int    `json:"port"`

	listener net.Listener
	smtp     *smtp.Server
	caught   chan Mail
}

// New starts a server that needs no password and no TLS.
func New() *Server { return Start(Options{}) }

// Start starts a server. Like httptest, it panics if it cannot listen.
func Start(options Options) *Server {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		panic(err)
	}
	if options.ImplicitTLS {
		listener = tls.NewListener(listener, options.TLS)
	}
	s := &Server{Host: "127.0.0.1", Port: listener.Addr().(*net.TCPAddr).Port, listener: listener, caught: make(chan Mail, 1000)}
	s.smtp = smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		return &session{conn: conn, options: options, caught: s.caught}, nil
	}))
	s.smtp.Domain, s.smtp.TLSConfig, s.smtp.AllowInsecureAuth, s.smtp.EnableSMTPUTF8 = "localhost", options.TLS, true, true
	s.smtp.ErrorLog = log.New(io.Discard, "", 0)
	go func() { _ = s.smtp.Serve(listener) }()
	return s
}

// Close stops the server, even one whose goroutine has yet to run.
func (s *Server) Close() {
	_ = s.smtp.Close()
	_ = s.listener.Close()
}

// Next returns the oldest mail not yet returned. With a timeout of 0 it only looks.
func (s *Server) Next(timeout time.Duration) (Mail, bool) {
	select {
	case m := <-s.caught:
		return m, true
	default:
	}
	select {
	case m := <-s.caught:
		return m, true
	case <-time.After(timeout):
		return Mail{}, false
	}
}
