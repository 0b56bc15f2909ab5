// Package account manages people and their groups.
package account

import (
	"context"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/password"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
)

// DevID is the fixed id of the user that --dev provides.
const DevID = "00000000-0000-4000-8000-000000000001"

// User is a person who can sign in, or a service account.
type User struct {
	ID       string
	Username string
	Email    string
	// EmailConfirmed is false for an address that people typed for themselves.
	EmailConfirmed bool
	// EmailSource says who gave the address. It is empty for one from before format 3.
	EmailSource string
	DisplayName string
	Role        role.Role
	// KeyRoleLimit, if set, is the role that their API keys keep until they show the second factor that Role needs.
	KeyRoleLimit role.Role
	Active       bool
	// Service marks an account that has only API keys. It never changes.
	Service bool
	// PasswordHash is empty for someone who has no password.
	PasswordHash string
	// PasswordVersion rises with each new password, but not when the same one is hashed anew.
	PasswordVersion    int
	MustChangePassword bool
	// PasswordExpiresAt is when a temporary password stops working.
	PasswordExpiresAt *time.Time
	// AvatarVersion is empty without a picture.
	AvatarVersion string
	LastLoginAt   *time.Time
	CreatedAt     time.Time
	CreatedBy     string
	// DirectoryID is their entry's, in hex, if they came from the directory.
	DirectoryID string
	// DisabledBySync is true if it was the directory that disabled them.
	DisabledBySync bool
	// Released makes a local account of one that came from the directory or a provider.
	Released bool
	// RecheckedAt is when their provider last vouched for them, while it had recheck_days.
	RecheckedAt *time.Time
	// ExpiresAt is when their sessions, keys and tokens stop. ExpiryNoted is set once their apps and the audit log have been told.
	ExpiresAt   *time.Time
	ExpiryNoted bool

	Groups []string `gorm:"-"`
	// GroupSources says who gives each of the groups that are not only local.
	GroupSources map[string][]string `gorm:"-"`
	// Origin is nil unless they came from a provider.
	Origin *Origin `gorm:"-"`
}

// Target names the user in the audit log.
func (u *User) Target() audit.Target { return audit.Target{Type: "user", ID: u.ID, Name: u.Username} }

// Store keeps people. Methods that fetch one thing return nil if it is absent.
type Store interface {
	// Atomic runs fn in a transaction, which calls made with its context join. Transactions run one at a time.
	Atomic(ctx context.Context, fn func(context.Context) error) error
	// Attempt runs fn inside the context's transaction, and undoes only what fn did if it fails.
	Attempt(ctx context.Context, fn func(context.Context) error) error

	User(ctx context.Context, id string) (*User, error)
	UsersByID(ctx context.Context, ids []string) ([]*User, error)
	DirectoryUser(ctx context.Context, directoryID string) (*User, error)
	// UsersCreatedBy returns a page of them, in the order of their ids.
	UsersCreatedBy(ctx context.Context, creator, afterID string) ([]*User, error)
	// NameOwners maps those of the folded names that are taken to their users' ids.
	NameOwners(ctx context.Context, names []string) (map[string]string, error)
	// Users returns those after the position, in order, who match.
	Users(ctx context.Context, f Filter, after Position, limit int) ([]Listed, error)
	// UnnotedExpiries returns the ids of some who have expired and lack ExpiryNoted.
	UnnotedExpiries(ctx context.Context, now time.Time) ([]string, error)
	// CountSuperadmins counts the active ones who never expire, leaving out the dev user.
	CountSuperadmins(ctx context.Context) (int64, error)
	// SuperadminIDs lists those that CountSuperadmins counts.
	SuperadminIDs(ctx context.Context) ([]string, error)
	AddUsers(ctx context.Context, users []User) error
	SaveUser(ctx context.Context, u *User) error
	DeleteUser(ctx context.Context, id string) error

	// EndSessions ends a user's sessions except the one with the given id, voids their tickets, signs them out of every app and disconnects their programs.
	EndSessions(ctx context.Context, userID, exceptID string) error
	DeleteAPIKeys(ctx context.Context, userID string) error
	DeleteDeviceKeys(ctx context.Context, userID string) error
	// LockedUsers returns those of the ids whose password sign-in is locked.
	LockedUsers(ctx context.Context, ids []string, now time.Time) ([]string, error)
	// ClearLock forgets wrong passwords and wrong codes, and ClearPasswordLock only the passwords.
	ClearLock(ctx context.Context, userID string) error
	ClearPasswordLock(ctx context.Context, userID string) error
	// LimitSessions holds the user's sessions that have shown no second factor to a role, unless they are held lower.
	LimitSessions(ctx context.Context, userID string, limit role.Role) error
	// UnverifyLimitedSessions makes those sessions prove their identity before any sensitive change.
	UnverifyLimitedSessions(ctx context.Context, userID string) error

	Ways(ctx context.Context, userID string) (Ways, error)
	// UsersWithFactors returns those of the ids who have a second factor.
	UsersWithFactors(ctx context.Context, ids []string) ([]string, error)
	DeleteFactors(ctx context.Context, userID string) error
	CountAPIKeys(ctx context.Context, userID string) (int64, error)
	// ProvidersRoles returns the roles that newcomers get from the providers that the user came from or has linked.
	ProvidersRoles(ctx context.Context, u *User) ([]role.Role, error)
	// LinkedAccounts describes the user's accounts at providers, enabled or not.
	LinkedAccounts(ctx context.Context, userID string) ([]string, error)
	DeleteIdentities(ctx context.Context, userID string) error
	// LastEmailEvent returns the newest audit event that created the user or changed their email, or nil.
	LastEmailEvent(ctx context.Context, u *User) (*audit.Event, error)

	Avatar(ctx context.Context, userID string) ([]byte, error)
	// SaveAvatar removes the picture if data is nil.
	SaveAvatar(ctx context.Context, userID string, data []byte) error

	GroupStore
	ImportStore
}

// Service applies the rules about people, for the API and the CLI alike.
type Service struct {
	store    Store
	hasher   *password.Hasher
	settings *settings.Service
	audit    *audit.Log
	now      func() time.Time
	// accessChanged is called inside the transaction that changes someone's role or groups.
	accessChanged func(context.Context, *User) error
	// rolesManaged reports whether the directory decides its people's roles.
	rolesManaged func(context.Context) (bool, error)
	// decoding admits one picture at a time, as the largest takes hundreds of megabytes.
	decoding chan struct{}
}

// New returns a Service.
func New(store Store, hasher *password.Hasher, set *settings.Service, log *audit.Log, now func() time.Time) *Service {
	return &Service{store: store, hasher: hasher, settings: set, audit: log, now: now, decoding: make(chan struct{}, 1)}
}

// OnAccessChange says whom to tell when someone's role or groups change. Call it before any change.
func (s *Service) OnAccessChange(review func(context.Context, *User) error) { s.accessChanged = review }

// OnRoleChange says whom to ask whether the directory decides its people's roles. Call it before any change.
func (s *Service) OnRoleChange(managed func(context.Context) (bool, error)) { s.rolesManaged = managed }

// Get returns a user or a not_found apperr.
func (s *Service) Get(ctx context.Context, id string) (*User, error) {
	u, err := s.store.User(ctx, id)
	if u == nil && err == nil {
		err = apperr.New(apperr.NotFound, "There is no such person.")
	}
	return u, err
}

// Find returns the user with this username or email, or nil.
func (s *Service) Find(ctx context.Context, name string) (*User, error) {
	name = Fold(name)
	owners, err := s.store.NameOwners(ctx, []string{name})
	if err != nil {
		return nil, err
	}
	// Asked even for an unknown name, which then takes as long as a known one.
	return s.store.User(ctx, owners[name])
}

// HasSuperadmin reports whether the first run is over.
func (s *Service) HasSuperadmin(ctx context.Context) (bool, error) {
	n, err := s.store.CountSuperadmins(ctx)
	return n > 0, err
}

// with runs fn on a user in one transaction.
func (s *Service) with(ctx context.Context, id string, fn func(context.Context, *User) error) error {
	return s.store.Atomic(ctx, func(ctx context.Context) error {
		u, err := s.Get(ctx, id)
		if err != nil {
			return err
		}
		return fn(ctx, u)
	})
}
