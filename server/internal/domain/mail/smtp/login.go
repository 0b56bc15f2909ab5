package smtp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wneessen/go-mail/smtp"
)

// login signs in by the first mechanism of ours that the server offers. The library's own choice
// prefers challenges that many servers advertise and cannot check, and gives up on loopback.
// Config.Check has already refused to send a password over an open network.
type login struct {
	cfg Config
	smtp.Auth
}

func (l *login) Start(server *smtp.ServerInfo) (string, []byte, error) {
	switch {
	case slices.Contains(server.Auth, "PLAIN"):
		l.Auth = smtp.PlainAuth("", l.cfg.Username, l.cfg.Password, l.cfg.Host, true)
	case slices.Contains(server.Auth, "LOGIN"):
		l.Auth = smtp.LoginAuth(l.cfg.Username, l.cfg.Password, l.cfg.Host, true)
	case slices.Contains(server.Auth, "CRAM-MD5"):
		l.Auth = smtp.CRAMMD5Auth(l.cfg.Username, l.cfg.Password)
	default:
		return "", nil, fmt.Errorf("the server offers %s, and not PLAIN, LOGIN or CRAM-MD5", strings.Join(server.Auth, ", "))
	}
	return l.Auth.Start(server)
}

func (c Config) plainLogin() []byte { return []byte("\x00" + c.Username + "\x00" + c.Password) }
