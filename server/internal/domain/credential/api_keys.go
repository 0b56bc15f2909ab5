package credential

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

const (
	maxAPIKeys = 1000
	maxKeyName = 100
)

// Draft describes an API key to create.
type Draft struct {
	Name             string
	ExpiresAt        *time.Time
	ReadOnly, Manage bool
	AppIDs           []string
	// FactorShown is true if the session that asks has shown a second factor.
	FactorShown bool
	Device      bool
}

func (k *Key) target() audit.Target {
	return audit.Target{Type: "key", ID: k.ID, Name: k.Name, OwnerID: k.UserID}
}

// CreateKey returns a new API key and its secret, which is not kept.
func (s *Service) CreateKey(ctx context.Context, owner *account.User, d Draft) (*Key, string, error) {
	name, err := text.Required("name", d.Name, maxKeyName)
	if err != nil {
		return nil, "", err
	}
	if d.ExpiresAt != nil && (!d.ExpiresAt.After(s.now()) || d.ExpiresAt.UTC().Year() > 9999) {
		return nil, "", apperr.Invalid("expires_at", "The expiry must be in the future. Leave it out for a key that does not expire.")
	}
	if d.Manage && owner.Service {
		return nil, "", apperr.Invalid("manage", "A service account is below admin, so its keys have nothing to manage.")
	}
	if slices.ContainsFunc(d.AppIDs, func(id string) bool { return uuid.Validate(id) != nil }) {
		return nil, "", apperr.Invalid("app_ids", "Name each app by its id, a UUID.")
	}
	k := &Key{
		ID: uuid.NewString(), UserID: owner.ID, KeyType: API, Name: name, ExpiresAt: d.ExpiresAt,
		ReadOnly: d.ReadOnly, Manage: d.Manage, AppIDs: d.AppIDs, FactorShown: d.FactorShown, Device: d.Device,
		CreatedAt: s.now(), CreatedBy: audit.Creator(ctx),
	}
	token := k.mint()
	return k, token, s.store.Atomic(ctx, func(ctx context.Context) error {
		missing, err := s.store.MissingApps(ctx, d.AppIDs)
		if err != nil {
			return err
		}
		if len(missing) > 0 {
			return apperr.Invalid("app_ids", "There is no app with the id %s.", missing[0])
		}
		n, err := s.store.CountKeys(ctx, owner.ID, API)
		if err != nil {
			return err
		}
		if n >= maxAPIKeys {
			return apperr.New(apperr.Conflict, "One person can have %d API keys. Delete one first.", maxAPIKeys)
		}
		if err := s.store.AddKeys(ctx, *k); err != nil {
			return err
		}
		detail := fmt.Sprintf("owner: %s; read_only: %t; manage: %t", audit.Show(owner.Username), k.ReadOnly, k.Manage)
		if len(k.AppIDs) > 0 {
			detail += "; app_ids: " + audit.Show(k.AppIDs)
		}
		if k.ExpiresAt != nil {
			detail += "; expires_at: " + k.ExpiresAt.UTC().Format(time.RFC3339)
		}
		return s.audit.Record(ctx, audit.KeyCreate, detail, k.target())
	})
}

// CreateServiceKey is CreateKey for an administrator, who must not be able to act as a person.
func (s *Service) CreateServiceKey(ctx context.Context, owner *account.User, d Draft) (*Key, string, error) {
	if !owner.Service {
		return nil, "", apperr.New(apperr.Conflict, "%s is a person, and makes their own keys. For a script, add a service account.", owner.Username)
	}
	return s.CreateKey(ctx, owner, d)
}

// Keys lists a user's API keys.
func (s *Service) Keys(ctx context.Context, userID string) ([]Key, error) {
	s.flush(ctx)
	return s.store.Keys(ctx, userID, API)
}

// UpdateKey renames, disables or enables one of a user's API keys.
func (s *Service) UpdateKey(ctx context.Context, userID, id string, name *string, disabled *bool) (*Key, error) {
	var k Key
	return &k, s.withOwn(ctx, userID, id, API, func(ctx context.Context, was *Key) (err error) {
		k = *was
		if name != nil {
			if k.Name, err = text.Required("name", *name, maxKeyName); err != nil {
				return err
			}
		}
		if disabled != nil {
			k.Disabled = *disabled
		}
		if err := s.store.UpdateKey(ctx, &k, "Name", "Disabled"); err != nil {
			return err
		}
		if k.Disabled {
			// Enabling the key again must not revive the sessions that it opened.
			if err := s.store.TrimChildren(ctx, k.KeyHash, "", 0); err != nil {
				return err
			}
		}
		var diff audit.Diff
		diff.Note("name", was.Name, k.Name)
		diff.Note("disabled", was.Disabled, k.Disabled)
		return s.audit.Record(ctx, audit.KeyUpdate, diff.String(), k.target())
	})
}

// DeleteKey deletes one of a user's API keys.
func (s *Service) DeleteKey(ctx context.Context, userID, id string) error {
	return s.withOwn(ctx, userID, id, API, func(ctx context.Context, k *Key) error {
		if err := s.store.DeleteKey(ctx, id); err != nil {
			return err
		}
		detail := ""
		if audit.ActorOf(ctx).ID != userID {
			owner, err := s.store.User(ctx, userID)
			if err != nil {
				return err
			}
			detail = "owner: " + audit.Show(owner.Username)
		}
		return s.audit.Record(ctx, audit.KeyDelete, detail, k.target())
	})
}
