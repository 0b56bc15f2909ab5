package boot

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/atomicfile"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/store"
)

// KeyPath returns where the secret key is kept when the environment does not supply it.
func KeyPath(storage config.Storage) string { return filepath.Join(storage.DataDir, "secret.key") }

// ReadKey returns the configured secret key, or nil if there is none, and names where it looked.
func ReadKey(storage config.Storage) (key *secret.Key, source string, err error) {
	text, source := storage.SecretKey, config.Variable("secret-key")
	if text == "" {
		source = KeyPath(storage)
		data, err := os.ReadFile(source)
		if errors.Is(err, fs.ErrNotExist) {
			return nil, source, nil
		} else if err != nil {
			return nil, source, fmt.Errorf("cannot read the secret key: %w", err)
		}
		text = string(data)
	}
	if key, err = secret.Parse(text); err != nil {
		return nil, source, fmt.Errorf("%s: %w", source, err)
	}
	return key, source, nil
}

// MatchKey says what to do if a key, which may be nil, is not the one that the database was set up with.
func MatchKey(installation *store.Installation, key *secret.Key, source string) error {
	const cure = "put the original back (every instance needs the same one), or run `stagedoor secret reset` if it is lost"
	switch {
	case key == nil:
		return fmt.Errorf("this database was set up with a secret key, and %s is missing; %s", source, cure)
	case key.Fingerprint() != installation.SecretFingerprint:
		return fmt.Errorf("%s is not the secret key that this database was set up with; %s", source, cure)
	}
	return nil
}

// loadSecretKey returns the secret key and the installation's id, and makes both on the first run.
// The transaction keeps instances that start together from each making a key.
func (c *Core) loadSecretKey(ctx context.Context, storage config.Storage) (key *secret.Key, id string, err error) {
	err = c.Store.Atomic(ctx, func(ctx context.Context) error {
		installation, err := c.Store.Installation(ctx)
		if err != nil {
			return err
		}
		var source string
		if key, source, err = ReadKey(storage); err != nil {
			return err
		}
		if installation != nil {
			id = installation.ID
			return MatchKey(installation, key, source)
		}
		if key == nil {
			if key, err = createKey(source); err != nil {
				return err
			}
		}
		id = secret.Token(8)
		return c.Store.SaveInstallation(ctx, store.Installation{ID: id, SecretFingerprint: key.Fingerprint()})
	})
	return key, id, err
}

// createKey has the file on disk, whole, before the database learns its fingerprint.
func createKey(path string) (*secret.Key, error) {
	text := secret.Generate()
	err := os.MkdirAll(filepath.Dir(path), 0o700)
	if err == nil {
		err = atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text+"\n")
			return err
		})
	}
	if err != nil {
		return nil, fmt.Errorf("--data-dir: cannot write the secret key (%w); choose a folder that this user owns, or set %s", err, config.Variable("secret-key"))
	}
	return secret.Parse(text)
}

// Key returns the secret key for a command, or nil if no server has run on the database.
func (c *Core) Key(ctx context.Context, storage config.Storage) (*secret.Key, error) {
	installation, err := c.Store.Installation(ctx)
	if installation == nil || err != nil {
		return nil, err
	}
	key, source, err := ReadKey(storage)
	if err != nil {
		return nil, err
	}
	return key, MatchKey(installation, key, source)
}
