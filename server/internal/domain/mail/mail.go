// Package mail keeps the SMTP settings and sends Stagedoor's mail.
package mail

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail/smtp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
)

// SMTP is the stored settings. Mail is off while Host is empty.
type SMTP struct {
	Host           string `json:"host"`
	Port           int    `json:"port"`
	Security       string `json:"security"`
	Username       string `json:"username"`
	SealedPassword string `json:"sealed_password"`
	From           string `json:"from"`
}

// Document names the stored settings.
const Document = "smtp"

// DefaultPort is the usual one for STARTTLS.
const DefaultPort = 587

// maxLater bounds the mail that is being sent in the background.
const maxLater = 32

// Deps is what a Service needs.
type Deps struct {
	Store    settings.Store
	Settings *settings.Service
	Audit    *audit.Log
	Secret   *secret.Key
	Log      *slog.Logger
	// Hostname is the public URL's, by which Stagedoor names itself to mail servers.
	Hostname string
}

// Service sends mail.
type Service struct {
	Deps
	later errgroup.Group
}

// New returns a Service, which must be closed.
func New(deps Deps) *Service {
	s := &Service{Deps: deps}
	s.later.SetLimit(maxLater)
	return s
}

// Close waits for mail that is being sent.
func (s *Service) Close() { _ = s.later.Wait() }

// Get returns the settings.
func (s *Service) Get(ctx context.Context) (SMTP, error) {
	current := SMTP{Port: DefaultPort, Security: smtp.StartTLS}
	err := s.Store.LoadSetting(ctx, Document, &current)
	return current, err
}

// Update applies edit to the settings. A nil password keeps the stored one.
func (s *Service) Update(ctx context.Context, password *string, edit func(*SMTP)) (next SMTP, err error) {
	err = s.Store.Atomic(ctx, func(ctx context.Context) error {
		was, err := s.Get(ctx)
		if err != nil {
			return err
		}
		next = was
		edit(&next)
		next.Host, next.From, next.Username = strings.TrimSpace(next.Host), strings.TrimSpace(next.From), strings.TrimSpace(next.Username)
		switch {
		case next.Username == "" || password != nil && *password == "":
			next.SealedPassword = ""
		case password != nil:
			next.SealedPassword = s.Secret.Seal(Document, *password)
		case was.SealedPassword != "" && (next.Host != was.Host || next.Port != was.Port || next.Security != was.Security):
			// Otherwise the password could be read by pointing Stagedoor at another server.
			return apperr.Invalid("password", "Enter the password again for the new server.")
		}
		cfg, err := s.config(next)
		if err = cmp.Or(err, cfg.Check()); err != nil {
			return err
		}
		diff := audit.Diff{fmt.Sprintf("email through %s:%d (%s) from %s", next.Host, next.Port, next.Security, audit.Show(next.From))}
		diff.Note("username", was.Username, next.Username)
		if next.SealedPassword != was.SealedPassword {
			diff = append(diff, map[bool]string{true: "password removed", false: "password set"}[next.SealedPassword == ""])
		}
		return s.save(ctx, next, diff.String())
	})
	return next, err
}

// TurnOff forgets the settings.
func (s *Service) TurnOff(ctx context.Context) error {
	return s.Store.Atomic(ctx, func(ctx context.Context) error { return s.save(ctx, struct{}{}, "email turned off") })
}

func (s *Service) save(ctx context.Context, value any, detail string) error {
	if err := s.Store.SaveSetting(ctx, Document, value); err != nil {
		return err
	}
	return s.Audit.Record(ctx, audit.SettingsUpdate, detail, audit.Target{Type: "settings"})
}

func (s *Service) config(stored SMTP) (cfg smtp.Config, err error) {
	cfg = smtp.Config{Host: stored.Host, Port: stored.Port, Security: stored.Security, Username: stored.Username, From: stored.From, OwnName: s.Hostname}
	if stored.SealedPassword != "" {
		cfg.Password, err = s.Secret.Open(Document, stored.SealedPassword)
	}
	return cfg, err
}

// Ready returns the settings, or a method_disabled error if there are none.
func (s *Service) Ready(ctx context.Context) (SMTP, error) {
	stored, err := s.Get(ctx)
	if err == nil && stored.Host == "" {
		err = apperr.New(apperr.MethodDisabled, "Stagedoor is not set up to send email. Ask your administrator.")
	}
	return stored, err
}

// Send mails a message and waits for the server's answer. The installation's name replaces {name} in the subject and text.
func (s *Service) Send(ctx context.Context, to, subject, text string) error {
	stored, err := s.Ready(ctx)
	if err != nil {
		return err
	}
	cfg, err := s.config(stored)
	if err != nil {
		return err
	}
	current, err := s.Settings.Get(ctx)
	if err != nil {
		return err
	}
	named := strings.NewReplacer("{name}", current.Name).Replace
	return smtp.Send(ctx, cfg, smtp.Message{To: to, Subject: named(subject), Text: named(text), FromName: current.Name})
}

// Test sends a message that only proves the settings.
func (s *Service) Test(ctx context.Context, to string) error {
	if address, err := account.CleanEmail(to); err != nil || address == "" {
		return apperr.Invalid("to", "Enter an email address such as name@example.com.")
	}
	return s.Send(ctx, strings.TrimSpace(to), "Test message from {name}", "{name} can send email, so reset links and invitations will work.\n")
}

// Later does work in the background, where neither its time nor its failure shows in a reply.
func (s *Service) Later(ctx context.Context, work func(context.Context) error) {
	ctx = context.WithoutCancel(ctx)
	started := s.later.TryGo(func() error {
		if err := work(ctx); err != nil {
			s.Log.WarnContext(ctx, "mail was not sent", "error", err)
		}
		return nil
	})
	if !started {
		s.Log.WarnContext(ctx, "mail was not sent", "error", "too many messages are waiting for the mail server")
	}
}
