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

// optionColumns came with format 4, clientColumns with 5 and programColumns with 6.
// doctor reads older databases, whose apps have their defaults.
const (
	optionColumns = `preset, read_methods, read_paths, networks, exemptions, second_factor,
		upstream_host, upstream_fingerprint, upstream_ca, upstream_username, sealed_upstream_password, headers, routes`
	optionDefaults  = `'', '', '', '', '', false, '', '', '', '', '', '', ''`
	clientColumns   = `redirect_uris, post_logout_redirect_uris, backchannel_logout_uri, public_client, client_preset, client_secret_hash, signed_identity`
	clientDefaults  = `'', '', '', false, '', '', false`
	programColumns  = `oauth_access, device_grant`
	programDefaults = `false, false`
)

func (s *Store) selectApps(where string) string {
	options, client, programs := optionColumns, clientColumns, programColumns
	if s.format < 4 {
		options = optionDefaults
	}
	if s.format < 5 {
		client = clientDefaults
	}
	if s.format < 6 {
		programs = programDefaults
	}
	return "SELECT " + strings.Join([]string{appColumns, options, client, programs}, ", ") + " FROM apps WHERE " + where + " ORDER BY created_at, id"
}

// scanApp decodes each column by itself, so that a bad value damages one app and does not fail the query.
func scanApp(rows *sql.Rows) (app gate.App, err error) {
	var groups, publicPaths, rules, passPreflight, auditWrites, fromFlags sql.NullString
	var readMethods, readPaths, networks, exemptions, secondFactor, headers, routes sql.NullString
	var redirectURIs, postLogoutURIs, publicClient, signedIdentity, oauthAccess, deviceGrant sql.NullString
	var createdAt any
	err = rows.Scan(&app.ID, &app.Name, &app.URL, &app.Upstream, &app.Mode, &app.MinRole, &groups, &publicPaths, &rules,
		&passPreflight, &auditWrites, &fromFlags, &createdAt, &app.CreatedBy,
		&app.Preset, &readMethods, &readPaths, &networks, &exemptions, &secondFactor,
		&app.UpstreamHost, &app.UpstreamFingerprint, &app.UpstreamCA, &app.UpstreamUsername, &app.SealedUpstreamPassword, &headers, &routes,
		&redirectURIs, &postLogoutURIs, &app.BackchannelLogoutURI, &publicClient, &app.ClientPreset, &app.ClientSecretHash, &signedIdentity,
		&oauthAccess, &deviceGrant)
	if err != nil {
		return app, err
	}
	app.CreatedAt, _ = createdAt.(time.Time)
	app.Groups = decodeList(groups.String, gate.Unreadable)
	app.PublicPaths = decodeList(publicPaths.String, gate.Unreadable)
	app.Rules = decodeList(rules.String, gate.Rule{Path: gate.Unreadable})
	app.ReadMethods = decodeList(readMethods.String, gate.Unreadable)
	app.ReadPaths = decodeList(readPaths.String, gate.Unreadable)
	app.Networks = decodeList(networks.String, gate.Unreadable)
	app.Exemptions = decodeList(exemptions.String, gate.Exemption{Path: gate.Unreadable})
	app.Headers = decodeList(headers.String, gate.Header{Name: gate.Unreadable})
	app.Routes = decodeList(routes.String, gate.Route{Path: gate.Unreadable})
	app.RedirectURIs = decodeList(redirectURIs.String, gate.Unreadable)
	app.PostLogoutRedirectURIs = decodeList(postLogoutURIs.String, gate.Unreadable)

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
	app.SecondFactor = boolean("second_factor", secondFactor, true)
	app.PublicClient = boolean("public_client", publicClient, false)
	app.SignedIdentity = boolean("signed_identity", signedIdentity, false)
	app.OAuthAccess = boolean("oauth_access", oauthAccess, false)
	app.DeviceGrant = boolean("device_grant", deviceGrant, false)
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
	for column, unreadable := range map[string]bool{
		"groups":       slices.Contains(app.Groups, gate.Unreadable),
		"public_paths": slices.Contains(app.PublicPaths, gate.Unreadable),
		"read_methods": slices.Contains(app.ReadMethods, gate.Unreadable),
		"read_paths":   slices.Contains(app.ReadPaths, gate.Unreadable),
		"networks":     slices.Contains(app.Networks, gate.Unreadable),
		"rules":        len(app.Rules) == 1 && app.Rules[0].Path == gate.Unreadable,
		"exemptions":   len(app.Exemptions) == 1 && app.Exemptions[0].Path == gate.Unreadable,
		"headers":      len(app.Headers) == 1 && app.Headers[0].Name == gate.Unreadable,
		"routes":       len(app.Routes) == 1 && app.Routes[0].Path == gate.Unreadable,

		"redirect_uris":             slices.Contains(app.RedirectURIs, gate.Unreadable),
		"post_logout_redirect_uris": slices.Contains(app.PostLogoutRedirectURIs, gate.Unreadable),
	} {
		if unreadable {
			columns = append(columns, column)
		}
	}
	return columns
}
