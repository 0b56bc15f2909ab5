package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/internal/slapd"
)

// directory syncs many people from a real slapd: first into an empty database, beside revocations, and then again with nothing changed.
func (r *run) directory(ctx context.Context) error {
	in, server, err := r.install(ctx, "directory")
	if err != nil {
		return err
	}
	owner, err := server.asOwner(ctx)
	if err != nil {
		return err
	}
	address, err := r.startSlapd(ctx)
	if err != nil {
		return err
	}
	settings := fmt.Sprintf(`{"kind":"openldap","url":%q,"bind_dn":%q,"bind_password":%q,"base_dn":%q}`, address, slapd.Reader, slapd.Password, slapd.Base)
	if _, err := server.call(ctx, 200, "PUT", "/api/settings/directory", settings, owner); err != nil {
		return err
	}
	sync := func(added int) (seconds float64, err error) {
		began := time.Now()
		reply, err := server.call(ctx, 200, "POST", "/api/settings/directory/sync", "", owner)
		var report struct{ People, Added int }
		if err == nil && (json.Unmarshal([]byte(reply), &report) != nil || report.People != r.directoryPeople || report.Added != added) {
			err = fmt.Errorf("the sync did not find everyone: %.300s", reply)
		}
		return time.Since(began).Seconds(), err
	}

	var first float64
	waits, err := revokeDuring(ctx, server, owner, func() (err error) {
		first, err = sync(r.directoryPeople)
		return err
	})
	if err != nil {
		return err
	}
	r.add(row{what: fmt.Sprintf("first sync of %d people from a directory", r.directoryPeople), measured: fmt.Sprintf("%.1f s", first)})
	r.add(row{what: "a revocation meanwhile", measured: waits.show("%.0f", " ms"), target: "each ≤ 1000 ms", met: slices.Max(waits) <= 1000})

	before, err := in.writes(ctx)
	var again series
	for i := 0; i < r.rounds && err == nil; i++ {
		again = append(again, 0)
		again[i], err = sync(0)
	}
	after, countErr := in.writes(ctx)
	if err = errors.Join(err, countErr); err != nil {
		return err
	}
	r.add(row{what: "a sync of those people, unchanged", measured: again.show("%.2f", " s"), target: "≤ 10 s", met: slices.Max(again) <= 10})
	r.add(row{what: "its writes to people, groups and the audit log", measured: fmt.Sprint(after - before), target: "0", met: after == before})
	return nil
}

// writes is a number that grows with every write to a person, a membership, a group or the audit log. Triggers count the first two.
func (in *installation) writes(ctx context.Context) (n int, err error) {
	const query = "SELECT (SELECT seq FROM change_counter) + (SELECT count(*) FROM users) + (SELECT count(*) FROM user_groups) + (SELECT count(*) FROM audit_events)"
	err = in.db.QueryRowContext(ctx, query).Scan(&n)
	return n, err
}

// revokeDuring makes and deletes keys until the job ends, and returns how long each deletion took.
func revokeDuring(ctx context.Context, server *process, owner string, job func() error) (waits series, err error) {
	done := make(chan error, 1)
	go func() { done <- job() }()
	for {
		var key struct{ ID string }
		reply, err := server.call(ctx, 201, "POST", "/api/keys", `{"name":"spare"}`, owner)
		if err = cmp.Or(err, json.Unmarshal([]byte(reply), &key)); err != nil {
			return nil, err
		}
		// Making the key ended with a pause of the sync's. This starts the deletion anywhere in its next turn.
		_ = sleep(ctx, rand.N(500*time.Millisecond))
		began := time.Now()
		if _, err := server.call(ctx, 204, "DELETE", "/api/keys/"+key.ID, "", owner); err != nil {
			return nil, err
		}
		if waits = append(waits, milliseconds(time.Since(began))); len(done) > 0 {
			return waits, <-done
		}
	}
}

// startSlapd puts each person in one of 100 teams, and those in one group.
func (r *run) startSlapd(ctx context.Context) (address string, err error) {
	const ou, teams = ",ou=team," + slapd.Base, 100
	var ldif strings.Builder
	for i := range r.directoryPeople {
		fmt.Fprintf(&ldif, "dn: uid=person%[1]d%[2]s\nobjectClass: inetOrgPerson\nuid: person%[1]d\ncn: Person %[1]d\nsn: %[1]d\nmail: person%[1]d@example.test\n\n", i, ou)
	}
	everyone := "dn: cn=everyone" + ou + "\nobjectClass: groupOfNames\ncn: everyone\n"
	for team := range min(teams, r.directoryPeople) {
		everyone += fmt.Sprintf("member: cn=team%d%s\n", team, ou)
		fmt.Fprintf(&ldif, "dn: cn=team%[1]d%[2]s\nobjectClass: groupOfNames\ncn: team%[1]d\n", team, ou)
		for i := team; i < r.directoryPeople; i += teams {
			fmt.Fprintf(&ldif, "member: uid=person%d%s\n", i, ou)
		}
		ldif.WriteString("\n")
	}
	const program = "/usr/sbin/slapd"
	dir, port := filepath.Join(r.dir, "slapd"), freePort()
	if err := os.Mkdir(dir, 0o700); err != nil {
		return "", err
	}
	address = "ldap://127.0.0.1:" + port
	args, err := slapd.Prepare(ctx, program, dir, ldif.String()+everyone, address)
	if err == nil {
		_, err = r.start(ctx, exec.Command(program, args...), port)
	}
	return address, err
}
