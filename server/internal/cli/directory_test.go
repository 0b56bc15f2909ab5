package cli_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/ldaptest"
)

func TestDirectoryIsSyncedAndLookedAfterFromTheCommandLine(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s, ldap := db.Start(t), ldaptest.Slapd(t)
		owner, doctor := s.Owner(), []string{"doctor", "--listen", "127.0.0.1:" + s.Port()}
		contains(t, refusal(t, db, "directory", "sync"), "No directory is set up")
		owner.Put("/api/settings/directory", ldap.Settings(nil)).Want(200)
		editor, other := ldap.Person("editor"), ldap.Person("other")
		ldap.Person("owner")

		contains(t, stagedoor(t, db, "directory", "sync", "--dry-run"), "add      editor", "A local account signs in as owner")
		s.Nobody().Login("editor", ldaptest.Password).Want(401, "invalid_credentials")
		stagedoor(t, db, "directory", "sync")
		session := s.Nobody().Login("editor", ldaptest.Password).Want(200).Session()
		contains(t, stagedoor(t, db, doctor...), "ok       directory", "2 added")
		contains(t, refusal(t, db, "user", "reset-password", "editor"), "directory password")

		ldap.Delete(editor, other)
		contains(t, stagedoor(t, db, "directory", "sync"), "wait     editor")
		session.Me().Want(200)
		contains(t, refusal(t, db, doctor...), "2 people are missing and still active")
		stagedoor(t, db, "directory", "sync", "--disable-missing", "2")
		session.Me().Want(401, "invalid_token")

		ldap.Stop()
		contains(t, refusal(t, db, "directory", "sync"), "could not connect", "Nobody was changed")
		contains(t, refusal(t, db, doctor...), "PROBLEM  directory")
		stagedoor(t, db, "user", "release", "editor")
		stagedoor(t, db, "user", "enable", "editor")
		s.Nobody().Login("editor", stagedoor(t, db, "user", "reset-password", "editor")).Want(200)
		contains(t, refusal(t, db, "user", "release", "editor"), "a local account already")
	})
}

func TestDirectorysPeopleSurviveABackupAndALostSecretKey(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s, ldap := apptest.SQLite(t).Start(t), ldaptest.Slapd(t)
		owner, from := s.Owner(), apptest.Database{"--data-dir", s.Config.DataDir}
		ldap.Group("crew", ldap.Person("editor"))
		owner.Put("/api/settings/directory", ldap.Settings(nil)).Want(200)
		stagedoor(t, from, "directory", "sync")
		file := filepath.Join(t.TempDir(), "backup.zip")
		stagedoor(t, from, "backup", file)
		key, err := os.ReadFile(boot.KeyPath(s.Config.Storage))
		apptest.Check(t, err)
		apptest.Check(t, os.WriteFile(filepath.Join(db[1], "secret.key"), key, 0o600))
		stagedoor(t, db, "restore", file)

		s = db.Start(t)
		apptest.Equal(t, "changes", stagedoor(t, db, "directory", "sync"), "")
		s.Nobody().Login("editor", ldaptest.Password).Want(200).Has("user.group_sources.crew", "[directory]")
		s.Stop()

		apptest.Check(t, os.Remove(boot.KeyPath(s.Config.Storage)))
		contains(t, refusal(t, db, "secret", "reset"), "directory")
		stagedoor(t, db, "secret", "reset", "--yes")
		s = s.Sibling()
		s.Nobody().Login("editor", ldaptest.Password).Want(503, "unavailable")
		contains(t, refusal(t, db, "directory", "sync"), "no longer has the directory's bind password")
		s.Nobody().Login("owner", apptest.Password).Want(200).Session().Put("/api/settings/directory", ldap.Settings(nil)).Want(200)
		s.Nobody().Login("editor", ldaptest.Password).Want(200)
	})
}
