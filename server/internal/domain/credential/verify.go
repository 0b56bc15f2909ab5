package credential

import (
	"cmp"
	"context"
)

// Proof is how a session's owner has just shown who they are.
type Proof struct {
	By string
	// WithFactor is true if it included a second factor.
	WithFactor bool
	// Partial is true if it lacked a factor that the session needs. It then does not make the session fresh.
	Partial bool
}

// Verify records a session's reauthentication. With rotate it also replaces the session's secret, which it returns.
func (s *Service) Verify(ctx context.Context, session *Key, proof Proof, rotate bool) (token string, err error) {
	err = s.store.Atomic(ctx, func(ctx context.Context) error {
		k, err := s.store.KeyByHash(ctx, session.KeyHash)
		if k == nil || err != nil {
			return cmp.Or(err, error(ErrDead))
		}
		if rotate {
			// Whoever had copied the old secret could have obtained app cookies with it.
			if err := s.store.TrimChildren(ctx, k.KeyHash, "", 0); err != nil {
				return err
			}
			token = k.mint()
		}
		if k.VerifiedBy = proof.By; !proof.Partial {
			k.VerifiedAt = new(s.now())
		}
		if proof.WithFactor {
			if err := s.store.NoteFactorShown(ctx, k.UserID, k.ID); err != nil {
				return err
			}
		}
		return s.store.UpdateKey(ctx, k, "KeyHash", "Prefix", "VerifiedAt", "VerifiedBy")
	})
	return token, err
}
