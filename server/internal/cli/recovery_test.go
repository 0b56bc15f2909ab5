package cli_test

import (
	"os"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestLostFactorsAndALostSecretKeyHaveAWayBack(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		s.EnrolTOTP(owner)
		s.EnrolTOTP(s.Person("user", role.User))
		p := s.AddProvider(owner, "github", nil)
		s.AddMailbox(owner)
		stagedoor(t, db, "user", "reset-factors", "user")
		s.Nobody().Login("user", apptest.Password).Want(200)
		s.Nobody().Login("owner", apptest.Password).Want(401, "second_factor_required")
		s.Stop()

		contains(t, refusal(t, db, "secret", "reset", "--yes"), "is not lost")
		apptest.Check(t, os.Remove(boot.KeyPath(s.Config.Storage)))
		stagedoor(t, db, "user", "list")
		contains(t, refusal(t, db, "secret", "reset"), "authenticator apps and their recovery codes (1)", "github", "SMTP password", "nothing was changed")
		stagedoor(t, db, "secret", "reset", "--yes")

		s = s.Sibling()
		s.Nobody().Login("owner", apptest.Password).Want(200)
		owner = owner.On(s)
		owner.Get("/api/settings/email").Has("has_password", false).Has("configured", true)
		owner.Put(p.Path, apptest.Object{"enabled": true}).Want(400).Says("client secret")
		owner.Put(p.Path, apptest.Object{"enabled": true, "client_secret": p.ClientSecret}).Want(200)
	})
}
