package config

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"
)

// Storage says where the data is. Every command that touches it takes these flags.
type Storage struct {
	DataDir, DatabaseURL string
	// SecretKey is set from the environment only, as other users can read a command line.
	SecretKey string
}

// Bind declares the flags.
func (s *Storage) Bind(flags *pflag.FlagSet) {
	flags.StringVar(&s.DataDir, "data-dir", "stagedoor-data", "`folder` for stagedoor.db and secret.key")
	flags.StringVar(&s.DatabaseURL, "database-url", "", "PostgreSQL `URL`, in place of SQLite")
}

// Check completes and checks the values.
func (s *Storage) Check(getenv func(string) string) (err error) {
	if s.DataDir == "" {
		return errors.New("--data-dir cannot be empty; name a folder such as ./stagedoor-data")
	}
	if s.DatabaseURL != "" && !strings.HasPrefix(s.DatabaseURL, "postgres://") && !strings.HasPrefix(s.DatabaseURL, "postgresql://") {
		return errors.New("--database-url must be a PostgreSQL URL such as postgres://stagedoor:PASSWORD@localhost:5432/stagedoor; leave it out for SQLite")
	}
	s.SecretKey, err = Secret("secret-key", getenv)
	return err
}
