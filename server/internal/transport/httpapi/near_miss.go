package httpapi

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// limitingFields returns the fields of a route's body that limit access.
func limitingFields(route string) []string {
	switch route {
	case "POST /api/apps", "PUT /api/apps/:id":
		return []string{"min_role", "groups", "rules", "public_paths", "mode", "pass_preflight", "networks", "second_factor", "exemptions", "headers", "signed_identity"}
	case "POST /api/keys", "POST /api/users/:id/keys":
		return []string{"read_only", "app_ids", "expires_at"}
	case "PUT /api/keys/:id":
		return []string{"disabled"}
	case "POST /api/users":
		return []string{"role", "groups", "service"}
	case "PUT /api/users/:id":
		return []string{"role", "groups", "active"}
	case "PUT /api/users/:id/password", "POST /api/users/:id/password", "POST /api/users/:id/sign-out":
		return []string{"revoke_keys"}
	case "POST /api/providers", "PUT /api/providers/:id":
		return []string{"role", "groups", "enabled", "allowed_domains", "allowed_orgs", "recheck_days"}
	case "PUT /api/settings":
		return []string{"key_login", "second_factor_from", "min_password_length", "program_redirect_hosts"}
	case "PUT /api/settings/directory":
		return []string{"user_filter", "disabled_filter", "role_groups", "default_role", "start_tls"}
	case "POST /api/settings/directory/sync":
		return []string{"dry_run"}
	}
	return nil
}

// refuseNearMisses refuses a body in which a limiting field is absent and a misspelling of it is present.
// Unknown fields are otherwise ignored, which here would grant more than the caller meant to.
// where locates a nested object for the message. Wrong types are left for the decoder to report.
func refuseNearMisses(body []byte, limits []string, where string) error {
	var object map[string]json.RawMessage
	if len(limits) == 0 || json.Unmarshal(body, &object) != nil {
		return nil
	}
	present, misspelt := map[string]bool{}, map[string]string{}
	byStem := map[string]string{}
	for _, limit := range limits {
		byStem[fieldStem(limit)] = limit
	}
	for _, name := range slices.Sorted(maps.Keys(object)) {
		limit, ok := byStem[fieldStem(name)]
		if !ok {
			continue
		}
		// The decoder ignores letter case.
		if !strings.EqualFold(name, limit) {
			misspelt[limit] = name
			continue
		}
		present[limit] = present[limit] || string(object[name]) != "null"
		if err := refuseNearMissesInEntries(limit, object[name]); err != nil {
			return err
		}
	}
	for _, limit := range limits {
		if name, ok := misspelt[limit]; ok && !present[limit] {
			return apperr.Invalid(limit, "There is no field %.60q%s. Write %s instead.", name, where, limit)
		}
	}
	return nil
}

func refuseNearMissesInEntries(field string, list []byte) error {
	limits := map[string][]string{
		"rules": {"min_role", "groups", "methods", "networks", "second_factor"}, "exemptions": {"methods"}, "headers": {"secret"},
	}[field]
	var entries []json.RawMessage
	_ = json.Unmarshal(list, &entries)
	for i, entry := range entries {
		if err := refuseNearMisses(entry, limits, fmt.Sprintf(" in entry %d of %s", i+1, field)); err != nil {
			return err
		}
	}
	return nil
}

// fieldStem is a name without letter case, separators or a final s.
func fieldStem(name string) string {
	return strings.TrimSuffix(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name), "s")
}
