package store

import (
	"context"
	"errors"
)

// Tentatively runs fn as a part of a transaction, and undoes that part alone if fn fails or does not want to keep it.
func (s *Store) Tentatively(ctx context.Context, fn func(context.Context) (keep bool, err error)) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		if err := s.exec(ctx, "SAVEPOINT tentative"); err != nil {
			return err
		}
		keep, err := fn(ctx)
		if !keep || err != nil {
			err = errors.Join(err, s.exec(ctx, "ROLLBACK TO SAVEPOINT tentative"))
		}
		return errors.Join(err, s.exec(ctx, "RELEASE SAVEPOINT tentative"))
	})
}
