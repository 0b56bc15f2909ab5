package main

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/bench/load"
)

// way is how a request shows who sent it.
type way string

const (
	byCookie way = "cookie"
	byKey    way = "API key"
)

func ways() []way { return []way{byCookie, byKey} }

// pass is one person's two ways into one app: the app's cookie, which descends from a session, and an API key.
type pass struct {
	host, keyID string
	header      map[way]string
}

const (
	checkPath = "/_stagedoor/api/gate/caddy"
	appPath   = "/section0/reports/summary?year=2026"
)

// asking returns the headers by which a proxy asks about a request.
func (p pass) asking(w way) []string {
	return []string{"X-Forwarded-Method: GET", "X-Forwarded-Proto: http", "X-Forwarded-Host: " + p.host, "X-Forwarded-Uri: " + appPath, p.header[w]}
}

func (p pass) check(w way) []byte {
	return load.Request("GET", "localhost", checkPath, "", p.asking(w)...)
}

func (p pass) visit(w way) []byte { return load.Request("GET", p.host, appPath, "", p.header[w]) }

// everyCheck returns a check for each pass.
func (in *installation) everyCheck(w way) (requests [][]byte) {
	for _, p := range in.passes {
		requests = append(requests, p.check(w))
	}
	return requests
}

const insertKeys = `INSERT INTO api_keys (id, user_id, key_type, kind, key_hash, parent_hash, app_id, expires_at,
	prefix, name, disabled, read_only, manage, provider, ip_address, user_agent, created_by, verified_by, needs_factor, created_at, last_used_at)`

func (in *installation) keyDefaults() string {
	const browser = "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36"
	return fmt.Sprintf("'dbb_bench0', 'bench', false, false, false, 'password', '127.0.0.1', '%s', 'owner', 'password', false, %s, %[2]s", browser, in.fromNow("0"))
}

// issue stores n passes, spread over the apps. A running server needs no notice of new keys.
func (in *installation) issue(ctx context.Context, n int, owner func(i int) string) ([]pass, error) {
	passes, rows := make([]pass, n), []string{}
	for i := range passes {
		add := func(prefix, keyType, kind, parent, app, expires string) (id, token, hash string) {
			id, token = uuid.NewString(), prefix+strings.ToLower(rand.Text() + rand.Text())[:32]
			hash = fmt.Sprintf("'%x'", sha256.Sum256([]byte(token)))
			rows = append(rows, fmt.Sprintf("('%s', '%s', '%s', '%s', %s, %s, %s, %s, %s)", id, owner(i), keyType, kind, hash, parent, app, expires, in.keyDefaults()))
			return id, token, hash
		}
		app := idOf(i % in.apps)
		_, _, session := add("web_", "web", "cookie", "NULL", "NULL", in.fromNow("8 * 3600"))
		_, cookie, _ := add("web_", "web", "app", session, "'"+app+"'", "NULL")
		keyID, key, _ := add("dbb_", "api", "", "NULL", "NULL", "NULL")
		passes[i] = pass{host: fmt.Sprintf("app%d.localhost", i%in.apps), keyID: keyID, header: map[way]string{
			byCookie: fmt.Sprintf("Cookie: stagedoor_%s_%s=%s", in.id, app[:8], cookie),
			byKey:    "Authorization: Bearer " + key,
		}}
	}
	var statements []string
	for some := range slices.Chunk(rows, 300) {
		statements = append(statements, insertKeys+" VALUES "+strings.Join(some, ","))
	}
	return passes, in.exec(ctx, statements...)
}
