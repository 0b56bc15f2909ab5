package gate

import (
	"context"
	"log/slog"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/batch"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Store keeps apps and what was seen of them.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	Apps(ctx context.Context) ([]App, error)
	// SaveApp adds or replaces.
	SaveApp(ctx context.Context, app *App) error
	DeleteApp(ctx context.Context, id string) error
	// DeleteAppCookies takes as many short transactions as it needs. Browsers get new cookies by a handoff.
	DeleteAppCookies(ctx context.Context, id string) error

	// AddObservations adds to the counts, ignores apps that are gone, and keeps each app's newest.
	AddObservations(ctx context.Context, seen []Observation, keep int) error
	Observations(ctx context.Context, appID string) ([]Observation, error)
	DeleteObservations(ctx context.Context, appID string) error
	// SaveContacts ignores apps that are gone.
	SaveContacts(ctx context.Context, contacts []Contact) error
	// Contact returns nil if no proxy has asked about the app.
	Contact(ctx context.Context, appID string) (*Contact, error)
}

// Service manages apps.
type Service struct {
	Flags     Flags
	store     Store
	accounts  *account.Service
	audit     *audit.Log
	now       func() time.Time
	log       *slog.Logger
	directory *lease.Value[Directory]
	observed  *batch.Queue[ObservationKey, Observation]
	contacts  *batch.Queue[string, Contact]
	contacted sync.Map // app id -> *atomic.Int64, when a contact was last queued
}

// New returns a Service, which must be closed.
func New(store Store, l *lease.Lease, accounts *account.Service, record *audit.Log, now func() time.Time, log *slog.Logger, flags Flags) *Service {
	s := &Service{Flags: flags, store: store, accounts: accounts, audit: record, now: now, log: log}
	s.directory = lease.NewValue(l, lease.App, s.loadAndReport)
	s.startQueues(log)
	return s
}

func (s *Service) load(ctx context.Context) (*Directory, error) {
	stored, err := s.store.Apps(ctx)
	if err != nil {
		return nil, err
	}
	return NewDirectory(stored, s.Flags), nil
}

func (s *Service) loadAndReport(ctx context.Context) (*Directory, error) {
	d, err := s.load(ctx)
	if err != nil {
		return nil, err
	}
	for _, app := range d.Apps {
		if app.damage != nil {
			s.log.Error("an app is damaged", "app", app.Name, "cause", app.damage)
		}
	}
	return d, nil
}

// Start stores the --upstream app on its first run, and loads the directory.
func (s *Service) Start(ctx context.Context) error {
	if d, err := s.Directory(ctx); err != nil || s.Flags.Upstream == nil || d.Fallback != nil {
		return err
	}
	err := s.store.Atomic(ctx, func(ctx context.Context) error {
		if d, err := s.load(ctx); err != nil || d.Fallback != nil {
			return err
		}
		app := FlagApp()
		app.CreatedAt = s.now()
		if err := s.Flags.compile(&app); err != nil {
			return err
		}
		return s.store.SaveApp(ctx, &app)
	})
	if err == nil {
		_, err = s.Directory(ctx)
	}
	return err
}

// Directory returns the apps from memory. After Start, an error comes with the last
// directory known, which is good for telling hosts apart and not for granting access.
func (s *Service) Directory(ctx context.Context) (*Directory, error) {
	d, err := s.directory.Get(ctx)
	if err != nil {
		return s.directory.Last(), err
	}
	return d, nil
}

// Stored lists every app in the database, even the --upstream app of another run.
func (s *Service) Stored(ctx context.Context) ([]App, error) {
	stored, err := s.store.Apps(ctx)
	for i := range stored {
		s.Flags.compileStored(&stored[i])
	}
	return stored, err
}

func errNoApp() error { return apperr.New(apperr.NotFound, "There is no such app.") }

// Get returns an app or a not_found apperr.
func (s *Service) Get(ctx context.Context, id string) (*App, error) {
	d, err := s.Directory(ctx)
	if err != nil {
		return nil, err
	}
	if d.ByID(id) == nil {
		return nil, errNoApp()
	}
	return d.ByID(id), nil
}

// Save applies edit to the app with this id, or to a new app if id is empty.
// here is the host by which the administrator reached the portal, which no app may take.
func (s *Service) Save(ctx context.Context, id, here string, edit func(*App)) (*App, error) {
	var app App
	return &app, s.store.Atomic(ctx, func(ctx context.Context) error {
		d, err := s.load(ctx)
		if err != nil {
			return err
		}
		was, action := d.ByID(id), audit.AppUpdate
		if id == "" {
			was, action = &App{ID: uuid.NewString(), CreatedAt: s.now(), CreatedBy: audit.Creator(ctx)}, audit.AppCreate
		} else if was == nil {
			return errNoApp()
		}
		app = *was
		app.damage = nil
		edit(&app)
		if err := s.check(ctx, d, was, &app, here); err != nil {
			return err
		}
		if err := s.store.SaveApp(ctx, &app); err != nil {
			return err
		}
		return s.audit.Record(ctx, action, describeChange(was, &app), app.Target())
	})
}

func (s *Service) check(ctx context.Context, d *Directory, was, app *App, here string) (err error) {
	if app.FromFlags && (app.URL != was.URL || app.Upstream != was.Upstream) {
		return apperr.Invalid("upstream", "This app's address and upstream come from --public-url and --upstream. Change them there.")
	}
	if err := s.Flags.compile(app); err != nil {
		return err
	}
	for _, groups := range app.GroupLists() {
		if *groups, err = s.accounts.EnsureGroups(ctx, *groups); err != nil {
			return err
		}
	}
	if app.FromFlags {
		return nil
	}
	// People also reach the portal by its IP address.
	byAddress := s.Flags.PointsBack(app.origin) && origin.Port(app.origin) == origin.Port(s.Flags.Portal) && !strings.HasSuffix(app.origin.Hostname(), ".localhost")
	if byAddress || s.Flags.isPortal(app.origin.Host) || origin.Address(here) == origin.Address(app.origin.Host) {
		return apperr.Invalid("url", "That is Stagedoor's own address, where the app's scripts could act as whoever is signed in. Give the app another host name or port.")
	}
	if other := d.ByHost(app.origin.Host); other != nil && other.ID != app.ID {
		return apperr.Field(apperr.Conflict, "url", "%s already has that address. Give this app another host name or port.", other.Name)
	}
	if app.target == nil {
		return nil
	}
	host := app.target.Host
	if s.Flags.PointsBack(app.target) || s.Flags.isPortal(host) || origin.Address(host) == origin.Address(app.origin.Host) {
		return apperr.Invalid("upstream", "That upstream points back at Stagedoor, so requests would go round in a circle. Enter the address that the app itself listens on.")
	}
	if ip, _ := netip.ParseAddr(app.target.Hostname()); ip.IsLinkLocalUnicast() {
		return apperr.Invalid("upstream", "Link-local addresses hold a cloud's credentials, not apps. Enter the address that the app listens on.")
	}
	return nil
}

func describeChange(was, app *App) string {
	var diff audit.Diff
	diff.Note("name", was.Name, app.Name)
	diff.Note("url", was.URL, app.URL)
	diff.Note("upstream", was.Upstream, app.Upstream)
	diff.Note("mode", was.Mode, app.Mode)
	diff.Note("min_role", was.MinRole, app.MinRole)
	diff.Note("groups", was.Groups, app.Groups)
	diff.Note("public_paths", was.PublicPaths, app.PublicPaths)
	diff.Note("pass_preflight", was.PassPreflight, app.PassPreflight)
	diff.Note("audit_writes", was.AuditWrites, app.AuditWrites)
	diff.Note("rules", was.Rules, app.Rules)
	return diff.String()
}

// Delete removes an app. The --upstream app cannot be removed: a command resets it to its defaults, and its server refuses.
func (s *Service) Delete(ctx context.Context, id string) error {
	// First, as there may be too many to go with the app in one short transaction.
	if err := s.store.DeleteAppCookies(ctx, id); err != nil {
		return err
	}
	return s.store.Atomic(ctx, func(ctx context.Context) error {
		stored, err := s.store.Apps(ctx)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(stored, func(a App) bool { return a.ID == id })
		switch {
		case i < 0:
			return errNoApp()
		case stored[i].FromFlags && s.Flags.Upstream != nil:
			return apperr.New(apperr.Conflict, "This app comes from --upstream. Start Stagedoor without that flag to remove it.")
		case stored[i].FromFlags:
			// A running server needs the row, so it goes back to its defaults.
			fresh := FlagApp()
			fresh.ID, fresh.URL, fresh.Upstream, fresh.CreatedAt = id, stored[i].URL, stored[i].Upstream, s.now()
			fresh.Mode, fresh.MinRole = Enforce, role.Readonly
			err = s.store.SaveApp(ctx, &fresh)
		default:
			err = s.store.DeleteApp(ctx, id)
		}
		if err != nil {
			return err
		}
		return s.audit.Record(ctx, audit.AppDelete, stored[i].URL, stored[i].Target())
	})
}
