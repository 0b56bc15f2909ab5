package store

import (
	"database/sql"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

const appColumns = `id, name, url, upstream, mode, min_role, "groups", public_paths, rules, pass_preflight, audit_writes, from_flags, created_at, created_by`

// scanApp decodes each column by itself, so that a bad value damages one app and does not fail the query.
func scanApp(rows *sql.Rows) (app gate.App, err error) {
	var groups, publicPaths, rules, passPreflight, auditWrites, fromFlags sql.NullString
	var createdAt any
	err = rows.Scan(&app.ID, &app.Name, &app.URL, &app.Upstream, &app.Mode, &app.MinRole, &groups, &publicPaths, &rules,
		&passPreflight, &auditWrites, &fromFlags, &createdAt, &app.CreatedBy)
	if err != nil {
		return app, err
	}
	app.CreatedAt, _ = createdAt.(time.Time)
	app.Groups = decodeList(groups.String, gate.Unreadable)
	app.PublicPaths = decodeList(publicPaths.String, gate.Unreadable)
	app.Rules = decodeList(rules.String, gate.Rule{Path: gate.Unreadable})

	// SQLite keeps any text in a boolean column. The fallback is what the next save will store.
	boolean := func(column string, stored sql.NullString, fallback bool) bool {
		value, err := strconv.ParseBool(stored.String)
		if err != nil {
			app.SetDamage(column, errors.New("it is neither true nor false"))
			return fallback
		}
		return value
	}
	app.PassPreflight = boolean("pass_preflight", passPreflight, false)
	app.AuditWrites = boolean("audit_writes", auditWrites, true)
	app.FromFlags = boolean("from_flags", fromFlags, app.CreatedBy == gate.FlagAppCreator)
	return app, nil
}

// decodeList counts an unknown field as unreadable, since it may be a limit.
func decodeList[T any](stored string, unreadable T) (list []T) {
	decoder := json.NewDecoder(strings.NewReader(stored))
	decoder.DisallowUnknownFields()
	if stored != "" && (!json.Valid([]byte(stored)) || decoder.Decode(&list) != nil) {
		return []T{unreadable}
	}
	return list
}

// unreadableColumns names the columns whose stored text must outlast a save, for whoever repairs them.
func unreadableColumns(app *gate.App) (columns []string) {
	if slices.Contains(app.Groups, gate.Unreadable) {
		columns = append(columns, "groups")
	}
	if slices.Contains(app.PublicPaths, gate.Unreadable) {
		columns = append(columns, "public_paths")
	}
	if len(app.Rules) == 1 && app.Rules[0].Path == gate.Unreadable {
		columns = append(columns, "rules")
	}
	return columns
}
