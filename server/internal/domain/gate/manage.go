package gate

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/batch"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Store keeps apps and what was seen of them.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	Apps(ctx context.Context) ([]App, error)
	// App returns nil if there is none.
	App(ctx context.Context, id string) (*App, error)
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
	DeleteContact(ctx context.Context, appID string) error
	// Contact returns nil if no proxy has asked about the app.
	Contact(ctx context.Context, appID string) (*Contact, error)
	Contacts(ctx context.Context) ([]Contact, error)

	RefusalStore
	UseStore
}

// SignIns ends people's sign-ins to OpenID clients, and their programs' access. Each method takes as many short transactions as it needs.
type SignIns interface {
	// ReviewApp ends those that a change to the app no longer allows.
	ReviewApp(ctx context.Context, was, app *App) error
	// EndAll ends what the app holds as a client, and EndPrograms what programs hold for it.
	EndAll(ctx context.Context, appID string) error
	EndPrograms(ctx context.Context, appID string) error
}

// Service manages apps.
type Service struct {
	Flags     Flags
	store     Store
	accounts  *account.Service
	signIns   SignIns
	audit     *audit.Log
	now       func() time.Time
	log       *slog.Logger
	directory *lease.Value[Directory]
	observed  *batch.Queue[ObservationKey, Observation]
	refused   *batch.Queue[RefusalKey, Refusal]
	// used has the day of each app's first use since its count was written.
	used     *batch.Queue[string, string]
	contacts *batch.Queue[string, Contact]
	// key is nil for the commands that have no use for secrets.
	key     *secret.Key
	tallies sync.Map // app id -> *tally
}

// New returns a Service, which must be closed.
func New(store Store, l *lease.Lease, accounts *account.Service, record *audit.Log, now func() time.Time, log *slog.Logger, flags Flags) *Service {
	s := &Service{Flags: flags, store: store, accounts: accounts, audit: record, now: now, log: log}
	s.directory = lease.NewValue(l, lease.App, s.loadAndReport)
	s.startQueues(log)
	return s
}

// UseKey gives the Service the key to apps' secrets. Call it before anything else.
func (s *Service) UseKey(key *secret.Key) { s.key = key }

// UseSignIns says whom to tell of changes to clients. Call it before any change.
func (s *Service) UseSignIns(signIns SignIns) { s.signIns = signIns }

func (s *Service) load(ctx context.Context) (*Directory, error) {
	stored, err := s.store.Apps(ctx)
	if err != nil {
		return nil, err
	}
	d := NewDirectory(stored, s.Flags)
	for _, app := range d.Apps {
		app.openSecrets(s.key)
	}
	return d, nil
}

func (s *Service) loadAndReport(ctx context.Context) (*Directory, error) {
	d, err := s.load(ctx)
	if err != nil {
		return nil, err
	}
	if before := s.directory.Last(); before != nil {
		d.keepConnections(before)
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
		return s.store.SaveApp(ctx, app.row())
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

// LastKnown returns the apps as they were last loaded, without asking the database. It must not be used to grant access.
func (s *Service) LastKnown() *Directory { return s.directory.Last() }

// AsksForFactor reports whether any app needs a second factor. It reads the database, so it may be called inside a transaction.
func (s *Service) AsksForFactor(ctx context.Context) (bool, error) {
	d, err := s.load(ctx)
	return err == nil && d.AsksForFactor(), err
}

// Stored lists every app in the database, even the --upstream app of another run.
func (s *Service) Stored(ctx context.Context) ([]App, error) {
	stored, err := s.store.Apps(ctx)
	for i := range stored {
		s.Flags.compileStored(&stored[i])
	}
	return stored, err
}

// Reread returns an app from the database and not from memory, or nil. It may be called inside a transaction.
func (s *Service) Reread(ctx context.Context, id string) (*App, error) {
	app, err := s.store.App(ctx, id)
	if app != nil {
		s.Flags.compileStored(app)
	}
	return app, err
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

// Delete removes an app. The --upstream app cannot be removed: a command resets it to its defaults, and its server refuses.
func (s *Service) Delete(ctx context.Context, id string) error {
	if _, err := s.deletable(ctx, id); err != nil {
		return err
	}
	// First, as there may be too many to go with the app in one short transaction.
	if err := errors.Join(s.signIns.EndAll(ctx, id), s.signIns.EndPrograms(ctx, id), s.store.DeleteAppCookies(ctx, id)); err != nil {
		return err
	}
	return s.store.Atomic(ctx, func(ctx context.Context) error {
		app, err := s.deletable(ctx, id)
		if err != nil {
			return err
		}
		// Again, for whoever has signed in meanwhile.
		if err := s.signIns.EndAll(ctx, id); err != nil {
			return err
		}
		if app.FromFlags {
			// A running server needs the row, so it goes back to its defaults.
			fresh := FlagApp()
			fresh.ID, fresh.URL, fresh.Upstream, fresh.CreatedAt = id, app.URL, app.Upstream, s.now()
			fresh.Mode, fresh.MinRole = Enforce, role.Readonly
			err = s.store.SaveApp(ctx, &fresh)
		} else {
			err = s.store.DeleteApp(ctx, id)
		}
		if err != nil {
			return err
		}
		return s.audit.Record(ctx, audit.AppDelete, app.URL, app.Target())
	})
}

func (s *Service) deletable(ctx context.Context, id string) (*App, error) {
	stored, err := s.store.Apps(ctx)
	switch i := slices.IndexFunc(stored, func(a App) bool { return a.ID == id }); {
	case err != nil:
		return nil, err
	case i < 0:
		return nil, errNoApp()
	case stored[i].FromFlags && s.Flags.Upstream != nil:
		return nil, apperr.New(apperr.Conflict, "This app comes from --upstream. Start Stagedoor without that flag to remove it.")
	default:
		return &stored[i], nil
	}
}
