package cli_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestCommandsManageAppsPeopleAndKeysOfARunningServer(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		editor := s.AddUser("editor", role.User)
		contains(t, refusal(t, db, "app", "create", "Wiki"), "missing --url")
		id := stagedoor(t, db, "app", "create", "Wiki", "--url", "http://wiki.test", "--upstream", apptest.Upstream(t), "--groups", "editors", "--public-path", "/health")
		token := stagedoor(t, db, "key", "create", "editor", "--name", "backups", "--app", "Wiki")
		wiki := s.Nobody().Bearer(token).With("Host", "wiki.test")
		wiki.Get("/").Want(403, "forbidden").Says("members of editors")

		contains(t, refusal(t, db, "user", "update", "editor", "--expires-at", "soon"), "write it like 2030-06-30")
		stagedoor(t, db, "user", "update", "editor", "--groups", "editors", "--expires-at", "2999-01-02T03:04:05Z")
		owner.Get("/api/users/"+editor.ID).Has("expires_at", "2999-01-02T03:04:05Z")
		wiki.Get("/").Want(200)
		stagedoor(t, db, "user", "update", "editor", "--expires-at", "2001-01-01")
		contains(t, stagedoor(t, db, "user", "list"), "editors  expired")
		contains(t, stagedoor(t, db, "key", "list"), "owner-expired")
		stagedoor(t, db, "user", "update", "editor", "--expires-at", "never")
		owner.Get("/api/users/"+editor.ID).Has("expires_at", nil).Has("groups", "[editors]")
		contains(t, stagedoor(t, db, "group", "list"), "editors  1        Wiki")

		contains(t, refusal(t, db, "app", "update", "Wiki"), "nothing to change")
		contains(t, refusal(t, db, "app", "update", "Wiki", "--mode", "watch"), "one of enforce, observe")
		stagedoor(t, db, "app", "update", "Wiki", "--public-paths", "", "--audit-writes")
		owner.Get("/api/apps/"+id).Has("public_paths", "[]").Has("audit_writes", true).Has("groups", "[editors]")

		contains(t, stagedoor(t, db, "key", "list"), "editor  backups  "+token[:10]+"  write   Wiki  active")
		contains(t, refusal(t, db, "key", "delete", "owner", "backups"), "no API key has that")
		stagedoor(t, db, "key", "delete", token[:10])
		wiki.Get("/").Want(401, "invalid_token")

		contains(t, refusal(t, db, "user", "delete", "owner"), "last active superadmin")
		stagedoor(t, db, "user", "delete", "editor")
		owner.Get("/api/users/"+editor.ID).Want(404, "not_found")
	})
}
