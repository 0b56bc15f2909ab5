package device

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/atomicfile"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// The ways in which Keys.Get finds no key.
var (
	ErrNoKey   = errors.New("no key is kept")
	ErrDamaged = errors.New("is damaged")
)

// Key is an API key for one app.
type Key struct {
	App   string `json:"app"`
	Token string `json:"key"`
	// ExpiresAt is zero if the server did not say.
	ExpiresAt time.Time `json:"expires_at,omitzero"`
	// RevokeAt is kept so that the key goes back to its issuer, whichever one the app names later.
	RevokeAt string `json:"revocation_endpoint"`
}

// Expired reports whether the key's time is up.
func (k Key) Expired(now time.Time) bool { return !k.ExpiresAt.IsZero() && !now.Before(k.ExpiresAt) }

// Keys is a private folder with a file for each app.
type Keys struct{ Folder string }

// UserKeys returns the keys in the user's configuration folder.
func UserKeys() (Keys, error) {
	folder, err := os.UserConfigDir()
	if err != nil {
		return Keys{}, fmt.Errorf("there is no folder to keep keys in: %w; set HOME to yours", err)
	}
	return Keys{Folder: filepath.Join(folder, "stagedoor")}, nil
}

// Path returns where an app's key is kept. The name has no colon, which Windows forbids.
func (k Keys) Path(app App) string {
	host := strings.ReplaceAll(app.origin.Hostname(), ":", "+")
	return filepath.Join(k.Folder, app.origin.Scheme+"_"+host+"_"+origin.Port(app.origin)+".json")
}

// Prepare makes the folder, and fails if a key could not be written to it.
func (k Keys) Prepare() error {
	err := os.MkdirAll(k.Folder, 0o700)
	if err == nil {
		err = os.Chmod(k.Folder, 0o700) //nolint:gosec // A folder needs its x.
	}
	if err != nil {
		return k.unwritable(err)
	}
	probe, err := os.CreateTemp(k.Folder, ".probe-*")
	if err != nil {
		return k.unwritable(err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// Get returns an app's key, expired or not.
func (k Keys) Get(app App) (Key, error) {
	file, err := os.Open(k.Path(app))
	if errors.Is(err, fs.ErrNotExist) {
		return Key{}, fmt.Errorf("%w for %s", ErrNoKey, app)
	} else if err != nil {
		return Key{}, fmt.Errorf("%w; make that file yours, or delete it", err)
	}
	defer file.Close()
	var key Key
	err = json.NewDecoder(io.LimitReader(file, maxReply)).Decode(&key)
	if err != nil || key.App != app.String() || !isWord(key.Token) || originOf(key.RevokeAt) == "" {
		return Key{}, fmt.Errorf("%s %w", k.Path(app), ErrDamaged)
	}
	return key, nil
}

// Replace keeps a key, and returns the one that it displaced, or the zero Key.
func (k Keys) Replace(ctx context.Context, app App, key Key) (old Key, err error) {
	err = k.locked(ctx, func() error {
		old, _ = k.Get(app)
		return atomicfile.Write(k.Path(app), func(w io.Writer) error {
			return json.NewEncoder(w).Encode(key)
		})
	})
	return old, err
}

// Remove deletes an app's file, unless a sign-in has put another key in it meanwhile.
func (k Keys) Remove(ctx context.Context, app App, key Key) error {
	return k.locked(ctx, func() error {
		if kept, err := k.Get(app); errors.Is(err, ErrNoKey) || err == nil && kept.Token != key.Token {
			return nil
		}
		return os.Remove(k.Path(app))
	})
}

// locked runs one change at a time, so that every key is either kept or handed back to be revoked.
func (k Keys) locked(ctx context.Context, change func() error) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	lock := flock.New(filepath.Join(k.Folder, ".lock"))
	if _, err := lock.TryLockContext(ctx, 10*time.Millisecond); err != nil {
		return k.unwritable(err)
	}
	defer lock.Close()
	if err := change(); err != nil {
		return k.unwritable(err)
	}
	return nil
}

func (k Keys) unwritable(err error) error {
	return fmt.Errorf("cannot write to %s (%w); check that the folder is yours and that its disk has room", k.Folder, err)
}
