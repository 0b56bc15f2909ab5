package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// size is how much a database holds. live counts the passes in use, and keys the rows that nobody presents.
type size struct{ people, keys, apps, rules, events, live int }

const groups = 20

// seed writes straight into the tables, a statement for each: through the API a million keys would take hours.
func (r *run) seed(ctx context.Context, name string, s size) (*installation, error) {
	in, p, err := r.install(ctx, name)
	if err != nil {
		return nil, err
	}
	p.stop()
	in.size = s
	if err := in.exec(ctx, slices.Concat(in.addPeople(), in.addApps(r.app.address), in.addKeys(), in.addEvents())...); err != nil {
		return nil, err
	}
	// The last two people are kept for the scenario that disables them.
	if in.passes, err = in.issue(ctx, s.live, func(i int) string { return idOf(i * 7919 % (s.people - 2)) }); err != nil {
		return nil, err
	}
	// What the engines would otherwise do in the background, during a measurement.
	settle := []string{"PRAGMA wal_checkpoint(TRUNCATE)", "PRAGMA shrink_memory"}
	if in.postgres {
		settle = []string{"VACUUM ANALYZE", "CHECKPOINT"}
	}
	for _, statement := range settle {
		if _, err := in.db.ExecContext(ctx, statement); err != nil {
			return nil, err
		}
	}
	return in, nil
}

func (in *installation) addPeople() []string {
	id, people, now := in.uuid("i"), in.series(in.people), in.fromNow("0")
	name, email := "'person' || i", "'person' || i || '@example.com'"
	first := pick("i", "ada bruno chen dara emil farah goran hana ivan jo kofi lena maria noor omar priya rosa")
	last := pick("i / 17", "adams baker costa diaz evans fischer garcia haddad ito jones kim lopez martin novak okafor patel rossi smith tanaka")
	statements := []string{
		fmt.Sprintf(`INSERT INTO users (id, username, name_key, email, email_confirmed, display_name, role, active, password_hash,
			password_version, must_change_password, avatar_version, created_at, created_by)
			SELECT %s, %s, %[2]s, %s, true, %s || ' ' || %s, 'user', true, '%s', 1, false, '', %s, 'owner' FROM %s`,
			id, name, email, first, last, in.passwordHash, now, people),
		fmt.Sprintf("INSERT INTO user_groups (id, name, name_key, created_at, created_by) SELECT %s, 'team' || i, 'team' || i, %s, 'owner' FROM %s",
			id, now, in.series(groups+1)),
	}
	// Everyone is in team0, which the apps ask for, and all but the owner in one other.
	statements = append(statements, fmt.Sprintf("INSERT INTO memberships (user_id, group_id) VALUES ('%s', '%s')", in.ownerID, idOf(0)))
	for _, group := range []string{"0", fmt.Sprint("1 + i % ", groups)} {
		statements = append(statements, fmt.Sprintf("INSERT INTO memberships (user_id, group_id) SELECT %s, %s FROM %s", id, in.uuid(group), people))
	}
	for _, login := range []string{name, email} {
		statements = append(statements, fmt.Sprintf("INSERT INTO login_names (name, user_id) SELECT %s, %s FROM %s", login, id, people))
	}
	for _, term := range []string{name, first, last, "'example'", "'com'"} {
		statements = append(statements, fmt.Sprintf("INSERT INTO user_terms (term, user_id) SELECT %s, %s FROM %s", term, id, people))
	}
	return statements
}

// addApps gives each app rules of which only the last matches the load's path, so that all are tried.
func (in *installation) addApps(upstream string) []string {
	var rules []string
	for i := in.rules - 1; i >= 0; i-- {
		rules = append(rules, fmt.Sprintf(`{"path":"/section%d/*","min_role":"user","groups":["team%d"]}`, i, i%groups))
	}
	return []string{fmt.Sprintf(`INSERT INTO apps (id, name, url, upstream, mode, min_role, "groups", public_paths, rules,
		pass_preflight, audit_writes, from_flags, created_at, created_by)
		SELECT %s, 'App ' || i, 'http://app' || i || '.localhost', 'http://%s', 'enforce', 'readonly', '[]', '["/health"]', '[%s]',
		false, false, false, %s, 'owner' FROM %s`, in.uuid("i"), upstream, strings.Join(rules, ","), in.fromNow("0"), in.series(in.apps))}
}

// addKeys spreads ids and hashes evenly, so that the keys in use lie scattered among them.
func (in *installation) addKeys() []string {
	if in.keys == 0 {
		return nil
	}
	spread := fmt.Sprint("i * ", (1<<32-1)/in.keys)
	return []string{fmt.Sprintf("%s SELECT %s, %s, 'api', '', %s || '%s', NULL, NULL, NULL, %s FROM %s", insertKeys,
		in.uuid(spread), in.uuid(fmt.Sprintf("i * %d / %d", in.people, in.keys)), in.hex8(spread), strings.Repeat("0", 56), in.keyDefaults(), in.series(in.keys))}
}

// addEvents writes one every five seconds up to now: mostly sign-ins, some of them failed.
func (in *installation) addEvents() []string {
	if in.events == 0 {
		return nil
	}
	person := fmt.Sprint("(i * 7919) % ", in.people)
	action := pick("i", "login login login login login login logout logout key.create user.update app.write")
	return []string{fmt.Sprintf(`INSERT INTO audit_events (id, time, action, outcome, actor_type, actor_id, actor_name, key_id, key_name,
		target_type, target_id, target_name, ip_address, detail)
		SELECT %s, %s, %s, CASE WHEN i %% 55 = 0 THEN 'failure' ELSE 'success' END, 'user', %s, 'person' || (%s), '', '',
		'user', %[4]s, 'person' || (%[5]s), '127.0.0.1', 'password' FROM %s`,
		in.uuid("i"), in.fromNow(fmt.Sprintf("(i - %d) * 5", in.events)), action, in.uuid(person), person, in.series(in.events))}
}
