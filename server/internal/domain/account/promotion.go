package account

import "context"

// holdPromotion keeps a person's sessions and API keys at their old role until they show the second factor
// that the new one needs. Call it inside the transaction that changes the role, before u is saved.
func (s *Service) holdPromotion(ctx context.Context, was, u *User) error {
	if was.Role.AtLeast(u.Role) || u.ID == DevID || u.Service {
		return nil
	}
	current, err := s.settings.Load(ctx)
	if err != nil || !current.RequiresFactor(u.Role) {
		return err
	}
	ways, err := s.store.Ways(ctx, u.ID)
	if err != nil {
		return err
	}
	// Keys are not held if every sign-in already asks for a factor. A passkey that was never required can be bypassed by password.
	alwaysAsked := ways.Authenticator || ways.HasFactor() && current.RequiresFactor(was.Role)
	if !alwaysAsked && (u.KeyRoleLimit == "" || u.KeyRoleLimit.AtLeast(was.Role)) {
		u.KeyRoleLimit = was.Role
	}
	if err := s.store.LimitSessions(ctx, u.ID, was.Role); err != nil || !ways.HasFactor() {
		return err
	}
	// Otherwise a held session could enrol a factor of its own in place of showing theirs.
	return s.store.UnverifyLimitedSessions(ctx, u.ID)
}
