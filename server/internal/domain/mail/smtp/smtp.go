// Package smtp sends plain-text mail over SMTP.
package smtp

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"net"
	netmail "net/mail"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/wneessen/go-mail"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
)

// Message is a mail to one person.
type Message struct {
	To, Subject, Text string
	// FromName is shown as the sender, unless Config.From has a name of its own.
	FromName string
}

const sendTimeout = 20 * time.Second

// Send returns once the server has accepted the message. An apperr.BadGateway
// quotes the server, so it is for an administrator and not for a stranger.
func Send(ctx context.Context, cfg Config, message Message) error {
	return send(ctx, cfg, message, nil)
}

// send trusts the system's certificate authorities if roots is nil.
func send(ctx context.Context, cfg Config, message Message, roots *x509.CertPool) error {
	if err := cfg.Check(); err != nil {
		return err
	}
	composed, err := compose(cfg, message)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	if err = deliver(ctx, cfg, composed, roots); err == nil {
		return nil
	}
	server := net.JoinHostPort(cfg.Host, strconv.Itoa(cfg.Port))
	if ctx.Err() != nil {
		return apperr.New(apperr.BadGateway, "The mail server %s did not answer in time. Port 465 usually needs TLS, and 587 STARTTLS.", server)
	}
	return apperr.New(apperr.BadGateway, "Mail could not be sent through %s: %.400s", server, oneLine(cfg.hidePassword(err.Error())))
}

func compose(cfg Config, message Message) (*mail.Msg, error) {
	from, err := netmail.ParseAddress(cfg.From)
	if err != nil {
		return nil, err
	}
	if from.Name == "" {
		from.Name = oneLine(message.FromName)
	}
	m := mail.NewMsg(mail.WithNoDefaultUserAgent())
	if err := m.From(from.String()); err != nil {
		return nil, apperr.Invalid("from", "Give the sender's address, such as login@example.com.").Because(err)
	}
	if strings.ContainsFunc(message.To, unicode.IsControl) || m.To(message.To) != nil {
		return nil, apperr.Invalid("to", "Give one email address, such as ada@example.com.")
	}
	m.SetMessageIDWithValue(secret.Token(32) + "@" + cfg.ownDomain())
	m.Subject(oneLine(message.Subject))
	// Keeps out-of-office replies, which may quote a link, from being sent.
	m.SetGenHeader("Auto-Submitted", "auto-generated")
	m.SetBodyString(mail.TypeTextPlain, message.Text)
	return m, nil
}

func deliver(ctx context.Context, cfg Config, m *mail.Msg, roots *x509.CertPool) error {
	secure := &tls.Config{ServerName: cfg.Host, RootCAs: roots, MinVersion: tls.VersionTLS12}
	// The library's deadlines are for each step and ignore ctx, so the connection is ours to close.
	dial := func(context.Context, string, string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, "tcp", net.JoinHostPort(cfg.Host, strconv.Itoa(cfg.Port)))
		if err != nil {
			return nil, err
		}
		context.AfterFunc(ctx, func() { _ = conn.Close() })
		if cfg.Security == TLS {
			return tls.Client(conn, secure), nil
		}
		return conn, nil
	}
	policy := mail.NoTLS
	if cfg.Security == StartTLS {
		policy = mail.TLSMandatory
	}
	options := []mail.Option{mail.WithDialContextFunc(dial), mail.WithTLSConfig(secure), mail.WithTLSPolicy(policy), mail.WithTimeout(2 * sendTimeout), mail.WithHELO(cfg.ownDomain())}
	if cfg.Username != "" {
		options = append(options, mail.WithSMTPAuthCustom(&login{cfg: cfg}))
	}
	client, err := mail.NewClient(cfg.Host, options...)
	if err != nil {
		return err
	}
	// A server that hangs up rudely after accepting the message has still accepted it.
	if err := client.DialAndSendWithContext(ctx, m); err != nil && !m.IsDelivered() {
		return err
	}
	return nil
}

// hidePassword covers a server that quotes the command that it refused.
func (c Config) hidePassword(text string) string {
	if c.Password == "" {
		return text
	}
	encode := base64.StdEncoding.EncodeToString
	return strings.NewReplacer(encode(c.plainLogin()), "[hidden]", encode([]byte(c.Password)), "[hidden]", c.Password, "[hidden]").Replace(text)
}

func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}
