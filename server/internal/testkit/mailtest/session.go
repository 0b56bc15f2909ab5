package mailtest

import (
	"errors"
	"io"
	"mime"
	"mime/quotedprintable"
	"net/mail"
	"strings"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

type session struct {
	conn     *smtp.Conn
	options  Options
	caught   chan<- Mail
	signedIn bool
	to       []string
}

func (s *session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, username, password string) error {
		s.signedIn = s.options.Username == "" || username == s.options.Username && password == s.options.Password
		if !s.signedIn {
			// Careless on purpose: a client must not pass this on.
			return &smtp.SMTPError{Code: 535, Message: "Wrong password: " + password}
		}
		return nil
	}), nil
}

func (s *session) Mail(string, *smtp.MailOptions) error {
	if s.options.Username != "" && !s.signedIn {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.to = append(s.to, to)
	return nil
}

func (s *session) Data(r io.Reader) error {
	message, err := mail.ReadMessage(r)
	if err != nil {
		return err
	}
	body := message.Body
	if message.Header.Get("Content-Transfer-Encoding") == "quoted-printable" {
		body = quotedprintable.NewReader(body)
	}
	text, textErr := io.ReadAll(body)
	subject, subjectErr := new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	if err := errors.Join(textErr, subjectErr); err != nil {
		return err
	}
	select {
	case s.caught <- Mail{To: strings.Join(s.to, ", "), Subject: subject, Text: strings.ReplaceAll(string(text), "\r\n", "\n"), Header: message.Header, Greeting: s.conn.Hostname()}:
		return nil
	default:
		return errors.New("too much unread mail")
	}
}

func (s *session) Reset()        { s.to = nil }
func (s *session) Logout() error { return nil }
