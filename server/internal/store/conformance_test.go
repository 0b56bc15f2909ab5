package store

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

var now = time.Date(2030, 1, 2, 3, 4, 5, 6000, time.FixedZone("", 3600))

func TestMain(m *testing.M) { pgtest.Main(m) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func got[T any](value T, err error) string {
	return strings.TrimSuffix(fmt.Sprint(value, " ", err), " <nil>")
}

func same(t testing.TB, actual, want string) {
	t.Helper()
	if actual != want {
		t.Errorf("got %s, want %s", actual, want)
	}
}

func sources(t testing.TB) map[string]Source {
	return map[string]Source{"sqlite": {DataDir: filepath.Join(t.TempDir(), "odd ?#% name"), Create: true}, "postgres": {URL: pgtest.URL(t), Create: true}}
}

func open(t testing.TB, source Source) *Store {
	t.Helper()
	s, err := Open(t.Context(), source)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

// onBoth is the conformance suite's harness: every test here runs on each engine.
func onBoth(t *testing.T, test func(t *testing.T, s *Store, source Source)) {
	t.Parallel()
	for name, source := range sources(t) {
		t.Run(name, func(t *testing.T) { test(t, open(t, source), source) })
	}
}

func person(id, name string, groups ...string) account.User {
	return account.User{ID: id, Username: id, DisplayName: name, Role: role.User, Active: true, CreatedAt: now, Groups: groups}
}

// seed puts one row in each cached table.
func seed(t *testing.T, s *Store) {
	ctx := t.Context()
	must(t, s.AddGroup(ctx, account.Group{ID: "g", Name: "Crew", CreatedAt: now}))
	must(t, s.AddUsers(ctx, []account.User{person("u", "", "Crew")}))
	must(t, s.SaveApp(ctx, &gate.App{ID: "a", Mode: gate.Enforce, CreatedAt: now}))
	must(t, s.SaveSetting(ctx, "general", 1))
	must(t, s.AddKeys(ctx, credential.Key{ID: "k", UserID: "u", KeyType: credential.Web, Kind: credential.Cookie, KeyHash: "hash", CreatedAt: now, LastUsedAt: &now}))
}

func logged(t *testing.T, s *Store, statement string) (entries []string) {
	before, _, err := s.ChangesSince(t.Context(), 0, 1)
	must(t, err)
	must(t, s.db.Exec(statement).Error)
	after, changes, err := s.ChangesSince(t.Context(), before, 100)
	must(t, err)
	same(t, fmt.Sprint(len(changes)), fmt.Sprint(after-before))
	for _, c := range changes {
		entries = append(entries, c.Kind+":"+c.Ref)
	}
	slices.Sort(entries)
	return slices.Compact(entries)
}

func TestNoChangeToACachedTableEscapesTheLog(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Store, _ Source) {
		seed(t, s)
		exempt := []string{"api_keys.last_used_at", "users.last_login_at", "users.password_hash"}
		for _, table := range []string{"api_keys", "users", "user_groups", "memberships", "apps", "settings"} {
			columns, err := s.columns(t.Context(), table)
			must(t, err)
			for column := range columns {
				entries := logged(t, s, fmt.Sprintf(`UPDATE %s SET %q = %[2]q`, table, column))
				if slices.Contains(exempt, table+"."+column) != (len(entries) == 0) {
					t.Errorf("%s.%s logs %v", table, column, entries)
				}
			}
		}
		same(t, fmt.Sprint(logged(t, s, "DELETE FROM user_groups")), "[user:u]")
		same(t, fmt.Sprint(logged(t, s, "DELETE FROM users")), "[key:hash user:u]")
		same(t, fmt.Sprint(logged(t, s, "DELETE FROM apps")), "[app:a]")
	})
}

func TestFailedTransactionLeavesNothing(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Store, _ Source) {
		seed(t, s)
		failure := errors.New("failed")
		err := s.Atomic(t.Context(), func(ctx context.Context) error {
			must(t, s.DeleteUser(ctx, "u"))
			must(t, s.AddEvents(ctx, []audit.Event{{ID: "e", Time: now}}))
			return failure
		})
		same(t, fmt.Sprint(err), "failed")
		same(t, got(s.CountKeys(t.Context(), "u", credential.Web)), "1")
		same(t, got(s.Events(t.Context(), audit.Filter{}, nil, 1)), "[]")
	})
}

func TestTransactionsOfSeparateProcessesRunOneAtATime(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Store, source Source) {
		stores := []*Store{s, open(t, source)}
		var group errgroup.Group
		for i := range 30 {
			group.Go(func() error {
				s := stores[i%2]
				return s.Atomic(t.Context(), func(ctx context.Context) error {
					counts, err := s.Counters(ctx, []string{"n"})
					next := append(counts, throttle.Counter{Key: "n", ExpiresAt: now})[0]
					next.Attempts++
					return errors.Join(err, s.SaveCounter(ctx, next))
				})
			})
		}
		must(t, group.Wait())
		same(t, got(s.count(t.Context(), "SELECT failures FROM throttles")), "30")
	})
}

func TestKeysRoundTripAndKeepTheirConstraints(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Store, _ Source) {
		seed(t, s)
		ctx := t.Context()
		child := credential.Key{ID: "c", UserID: "u", KeyType: credential.Web, Kind: credential.AppCookie, KeyHash: "c", ParentHash: new("hash"), AppID: new("a"), AppIDs: []string{"x"}, CreatedAt: now}
		must(t, s.AddKeys(ctx, child))
		read, err := s.KeyByHash(ctx, "c")
		must(t, err)
		same(t, fmt.Sprint(read.CreatedAt.Equal(now), read.AppIDs, *read.AppID, read.ExpiresAt), "true [x]a<nil>")
		for _, bad := range []credential.Key{
			{ID: "1", UserID: "u", KeyType: "other", KeyHash: "1"}, {ID: "2", UserID: "missing", KeyType: "api", KeyHash: "2"}, {ID: "3", UserID: "u", KeyType: "api", KeyHash: "hash"},
		} {
			if s.AddKeys(ctx, bad) == nil {
				t.Errorf("stored %+v", bad)
			}
		}
		must(t, s.TouchKeys(ctx, map[string]time.Time{"k": now.Add(-time.Hour), "gone": now}))
		read, err = s.Key(ctx, "k")
		same(t, got(read.LastUsedAt.Equal(now), err), "true")
		must(t, s.DeleteKey(ctx, "k"))
		same(t, got(s.Key(ctx, "c")), "<nil>")
	})
}

func TestSearchPagesThroughEachMatchOnce(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Store, _ Source) {
		must(t, s.AddUsers(t.Context(), []account.User{person("a.anders", "Anna Ångström"), person("b", "Andre Berg"), person("C", "Zoë Berg"), person("d", "100% _")}))
		for query, want := range map[string]string{"": "a.anders b C d", "an": "a.anders b", "berg an": "b", "zoe": "C", "angs": "a.anders", "erg": ""} {
			var names []string
			for after := (account.Position{}); ; {
				page, err := s.Users(t.Context(), account.Filter{Words: strings.Fields(query)}, after, 1)
				must(t, err)
				if len(page) == 0 {
					break
				}
				names, after = append(names, page[0].Username), page[0].Position
			}
			same(t, strings.Join(names, " "), want)
		}
	})
}

func TestObservationsAddUpAndStayBounded(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Store, _ Source) {
		seed(t, s)
		for i, path := range []string{"/old", "/often", "/often", "/new"} {
			seen := gate.Observation{ObservationKey: gate.ObservationKey{AppID: "a", Path: path}, Attempt: gate.Attempt{Count: 2, LastSeenAt: now.Add(time.Duration(i) * time.Second)}}
			must(t, s.AddObservations(t.Context(), []gate.Observation{seen, {ObservationKey: gate.ObservationKey{AppID: "deleted"}}}, 2))
		}
		kept, err := s.Observations(t.Context(), "a")
		must(t, err)
		same(t, fmt.Sprint(len(kept), kept[0].Path, kept[0].Count, kept[1].Path), "2/often4/new")
		for _, proxy := range []string{"nginx", "caddy"} {
			must(t, s.SaveContacts(t.Context(), []gate.Contact{{AppID: "a", Proxy: proxy, SeenAt: now}, {AppID: "deleted"}}))
		}
		contact, err := s.Contact(t.Context(), "a")
		same(t, got(contact.Proxy, err), "caddy")
	})
}
