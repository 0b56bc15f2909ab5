package httpapi_test

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// pages follows a list to its end.
func pages(c *apptest.Client, target, field string) (found []string) {
	for cursor := ""; ; {
		r := c.Get(target + "&cursor=" + url.QueryEscape(cursor)).Want(200)
		for _, item := range r.Value(field).([]any) {
			found = append(found, item.(string))
		}
		if cursor, _ = r.Value("next_cursor").(string); cursor == "" {
			return found
		}
	}
}

// crowd stores people who differ in everything that the list filters and sorts by, with many ties.
func crowd(t *testing.T, s *apptest.Server, random *rand.Rand, n int) (people []account.User) {
	now, roles := s.Clock.Now().Truncate(time.Microsecond), role.Admin.Implied()
	sometimes := func(times ...time.Duration) *time.Time {
		if i := random.IntN(len(times) + 2); i < len(times) {
			return new(now.Add(times[i]))
		}
		return nil
	}
	for i := range n {
		people = append(people, account.User{
			ID: fmt.Sprintf("00000000-0000-4000-9000-%012d", random.IntN(1000)*10000+i), Username: fmt.Sprint("p", i), DisplayName: []string{"Ada Ito", "Ada Kim", "Jo Kim"}[random.IntN(3)],
			Role: roles[random.IntN(3)], Active: random.IntN(5) > 0, Service: random.IntN(9) == 0, Groups: []string{"crew", "finance"}[:random.IntN(3)],
			CreatedAt: now.Add(-time.Duration(random.IntN(4)) * time.Hour), LastLoginAt: sometimes(-time.Hour, -time.Minute), ExpiresAt: sometimes(-time.Hour, time.Hour),
		})
		people[i].Service = people[i].Service && people[i].Role != role.Admin
	}
	apptest.Check(t, s.Service().Store.Atomic(t.Context(), func(ctx context.Context) error {
		_, err := s.Service().Accounts.EnsureGroups(ctx, []string{"crew", "finance"})
		return cmp.Or(err, s.Service().Store.AddUsers(ctx, people))
	}))
	return people
}

func TestFiltersAndOrdersAgreeWithAPlainModel(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s, random := db.Start(t), rand.New(rand.NewPCG(16, 1))
		owner, now := s.Owner(), s.Clock.Now()
		people := crowd(t, s, random, 60)
		type option struct {
			query string
			holds func(account.User) bool
		}
		anyone := option{"", func(account.User) bool { return true }}
		filters := [][]option{
			{anyone, {"q=ada", func(u account.User) bool { return strings.HasPrefix(u.DisplayName, "Ada") }}, {"q=ki+ad", func(u account.User) bool { return u.DisplayName == "Ada Kim" }}},
			{anyone, {"group=Finance", func(u account.User) bool { return slices.Contains(u.Groups, "finance") }}},
			{anyone, {"role=user", func(u account.User) bool { return u.Role == role.User }}},
			{
				anyone,
				{"state=active", func(u account.User) bool { return u.Active && !u.Expired(now) }},
				{"state=disabled", func(u account.User) bool { return !u.Active }},
				{"state=expired", func(u account.User) bool { return u.Expired(now) }},
				{"state=expiring", func(u account.User) bool { return u.Active && u.ExpiresAt != nil && !u.Expired(now) }},
				{"state=new", func(u account.User) bool { return u.LastLoginAt == nil && !u.Service }},
				{"state=service", func(u account.User) bool { return u.Service }},
				{"state=no_second_factor", func(u account.User) bool { return !u.Service }},
			},
		}
		orders := map[string]func(a, b account.User) int{
			"username": func(a, b account.User) int { return cmp.Compare(a.Username, b.Username) },
			"created":  func(a, b account.User) int { return cmp.Or(a.CreatedAt.Compare(b.CreatedAt), cmp.Compare(a.ID, b.ID)) },
			"last_login": func(a, b account.User) int {
				return cmp.Or(cmp.Or(a.LastLoginAt, &time.Time{}).Compare(*cmp.Or(b.LastLoginAt, &time.Time{})), cmp.Compare(a.ID, b.ID))
			},
		}
		for range 60 {
			sort := []string{"username", "created", "last_login"}[random.IntN(3)]
			want, query := slices.SortedFunc(slices.Values(people), orders[sort]), "/api/users?limit=11&sort="+sort
			if random.IntN(2) == 0 {
				slices.Reverse(want)
				query += "_desc"
			}
			for _, options := range filters {
				chosen := options[random.IntN(len(options))]
				want, query = slices.DeleteFunc(want, func(u account.User) bool { return !chosen.holds(u) }), query+"&"+chosen.query
			}
			var names []string
			for _, u := range want {
				names = append(names, u.Username)
			}
			apptest.Equal(t, query, slices.DeleteFunc(pages(owner, query, "users.*.username"), func(name string) bool { return name == "owner" }), names)
		}
		for query, want := range map[string]string{"sort=age": "Sort by", "state=asleep": "The state is", "role=king": "not a role", "sort=created&cursor=IHggeQ": "not a cursor"} {
			owner.Get("/api/users?"+query).Want(400, "invalid_request").Says(want)
		}
		owner.Get("/api/users?group=fin").Want(404, "not_found").Says("no such group")
	})
}

func TestFiltersThatManyMatchWalkTheList(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		group := owner.Post("/api/groups", object{"name": "all"}).Want(201).Text("id")
		db.Exec(t, `WITH RECURSIVE n(i) AS (SELECT 1000 UNION ALL SELECT i + 1 FROM n WHERE i < 4200)
			INSERT INTO users (id, username, name_key, email, email_confirmed, display_name, role, active, password_hash, password_version, must_change_password, avatar_version, created_at, created_by)
			SELECT 'id' || i, 'p' || i, 'p' || i, '', false, '', 'user', i <> 1001, '', 1, false, '', created_at, '' FROM n, users`)
		db.Exec(t, "INSERT INTO memberships (user_id, group_id) SELECT id, '"+group+"' FROM users WHERE role = 'user' AND username <> 'p1002'")
		first := owner.Get("/api/users?group=all&role=user&state=active&limit=2").Has("users.*.username", "[p1000 p1003]")
		owner.Get("/api/users?group=all&role=user&state=active&limit=2&cursor="+first.Text("next_cursor")).Has("users.*.username", "[p1004 p1005]")
		db.Exec(t, "INSERT INTO user_terms (term, user_id) SELECT 'com', id FROM users WHERE role = 'user'")
		owner.Put("/api/users/"+s.AddUser("zoe", role.User).ID, object{"display_name": "Zoë Cöllins"}).Want(200)
		app := owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test"}).Want(201).Text("id")
		s.Person("admin", role.Admin).Get("/api/apps/"+app+"/people?q=co").Want(200).Has("users.*.username", "[zoe]").Has("next_cursor", nil)
		owner.Get("/api/users?group=all&state=new&sort=last_login_desc&limit=2").Has("users.*.username", "[p4200 p4199]")
	})
}

func TestLockedAndFactorStates(t *testing.T) {
	s, owner := start(t)
	s.EnrolTOTP(s.Person("careful", role.User))
	s.AddUser("forgetful", role.User)
	for range 5 {
		s.Nobody().Login("forgetful", "wrong").Want(401, "invalid_credentials")
	}
	owner.Get("/api/users?state=locked").Has("users.*.username", "[forgetful]")
	owner.Get("/api/users?state=no_second_factor").Has("users.*.username", "[forgetful owner]")
}
