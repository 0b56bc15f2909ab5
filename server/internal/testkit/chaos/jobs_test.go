//go:build linux

package chaos_test

import (
	"fmt"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

const manyRows = 100_000

// insertMany adds rows by SQL, in which i counts them and u is the owner.
func insertMany(t *testing.T, db apptest.Database, into, values string) {
	db.Exec(t, fmt.Sprintf("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) INSERT INTO %s SELECT %s FROM n, users u WHERE u.username = 'owner'", manyRows, into, values))
}

// inTurns runs a job that deletes the counted rows, and fails unless it commits while some are left.
func inTurns(t *testing.T, db apptest.Database, count string, job func() *apptest.Reply) {
	done := make(chan *apptest.Reply, 1)
	go func() { done <- job() }()
	left := manyRows
	apptest.Eventually(t, "rows are deleted", func() bool {
		left = db.Count(t, count)
		return left < manyRows
	})
	(<-done).Want(204)
	apptest.Equal(t, "it let go of the writer before the end", left > 0, true)
	apptest.Equal(t, "rows left", db.Count(t, count), 0)
}

func TestLargeDeletionsTakeTurnsWithOtherWriters(t *testing.T) {
	db := apptest.SQLite(t)
	_, owner := start(t, db)
	provider := owner.Post("/api/providers", apptest.Object{"kind": "github", "client_id": "id", "client_secret": "secret"}).Want(201).Text("id")
	insertMany(t, db, "identities (id, provider_id, subject, user_id, account, created_at)", "hex(randomblob(8)), '"+provider+"', i, u.id, '', u.created_at")
	inTurns(t, db, "SELECT count(*) FROM identities", func() *apptest.Reply { return owner.Delete("/api/providers/" + provider) })
	owner.Get("/api/audit?action=provider.delete").Says(fmt.Sprint(manyRows, " links removed"))

	owner.Login("owner", apptest.Password).Want(200)
	insertMany(t, db, "api_keys (id, key_hash, parent_hash, user_id, key_type, kind, prefix, name, disabled, read_only, manage, provider, ip_address, user_agent, created_at, created_by, verified_by, needs_factor)",
		"hex(randomblob(8)), i, (SELECT key_hash FROM api_keys WHERE kind = 'bearer' ORDER BY created_at DESC LIMIT 1), u.id, 'web', 'app', '', '', false, false, false, '', '', '', u.created_at, '', '', false")
	inTurns(t, db, "SELECT count(*) FROM api_keys WHERE kind = 'app'", func() *apptest.Reply { return owner.Delete("/api/sessions") })
}
