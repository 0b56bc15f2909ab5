package federation_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
)

func TestProvidersGroupsAreKeptInStepBesideLocalOnes(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		w := connect(t, db, "oidc", atExample(object{"groups": []string{"everyone"}}))
		browser := w.admitted(colleague("one", "post"))
		browser.Me().Has("groups", "[everyone]")
		w.set(object{"groups_claim": "groups"}).Want(200)
		w.admitted(colleague("one", "post", "sound"))
		browser.Me().Has("groups", "[everyone post sound]").Has("group_sources", "map[post:[oauth_oidc] sound:[oauth_oidc]]")
		wiki := w.owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test:" + w.Port(), "upstream": apptest.Upstream(t), "groups": []string{"post"}}).Want(201).Text("url")
		key := browser.NewKey(nil)
		key.Get(wiki).Want(200)

		// A form sends back all that it was shown.
		w.owner.Put("/api/users/"+browser.ID, object{"groups": []string{"night", "post", "sound"}}).Want(200)
		w.admitted(colleague("one", "sound")).Me().Has("groups", "[night sound]")
		key.Get(wiki).Want(403, "forbidden")
		w.admitted(colleague("one")).Me().Has("groups", "[night]")

		w.admitted(colleague("one", "post"))
		w.set(object{"groups_claim": ""}).Want(200)
		key.Get(wiki).Want(403, "forbidden")
	})
}

func TestProviderFillsALocalGroupOnlyOnceItIsMapped(t *testing.T) {
	w := start(t, "oidc", atExample(object{"groups_claim": "groups"}))
	w.AddUser("local", role.User, "finance")
	w.admitted(colleague("one", "Finance", "post", "a,b")).Me().Has("groups", "[post]")
	w.owner.Get("/api/audit?action=group.skip").Says("finance is another group here until a superadmin maps it").Says("cannot be a group's name")
	// Whoever can name a group there must not get into one that differs only by case or a space.
	w.admitted(colleague("two", "POST", "post ")).Me().Has("groups", "[]")

	mapping := object{"sources": []string{"oauth_oidc"}}
	w.Person("admin", role.Admin).Put(w.groupPath("finance")+"/sources", mapping).Want(403, "forbidden")
	w.owner.Put(w.groupPath("finance")+"/sources", mapping).Want(204)
	browser := w.admitted(colleague("one", "Finance", "post"))
	browser.Me().Has("groups", "[finance post]")

	// Neither another provider, nor a later one of the same name, inherits them.
	first := w.provider
	w.provider = w.AddProvider(w.owner, "microsoft", object{"groups_claim": "groups"})
	w.admitted(colleague("three", "finance", "post")).Me().Has("groups", "[]")
	w.owner.Delete(first.Path).Want(204)
	browser.Me().Has("groups", "[]")
	w.provider = w.AddProvider(w.owner, "oidc", atExample(object{"groups_claim": "groups"}))
	w.admitted(colleague("four", "finance", "post")).Me().Has("groups", "[]")
}

func TestUnlinkingTakesTheProvidersGroupsAway(t *testing.T) {
	w := start(t, "oidc", object{"groups_claim": "groups"})
	browser := w.Browser(w.AddUser("local", role.User, "night").Username)
	w.provider.SetUser(colleague("one", "post"))
	w.provider.Link(browser)
	browser.Me().Has("groups", "[night post]")
	browser.Delete("/api/auth/identities/" + browser.Get("/api/auth/methods").Text("identities.0.id")).Want(204)
	browser.Me().Has("groups", "[night]")
}

func TestGroupsAreFoundWhereverProvidersPutThem(t *testing.T) {
	w := start(t, "oidc", atExample(object{}))
	for _, c := range []struct {
		claim, want, doubt string
		token, userinfo    object
	}{
		{claim: "groups", want: "[a]", token: object{"groups": "a"}},
		{claim: "groups", want: "[b]", userinfo: object{"groups": []string{"b"}}},
		{claim: "realm_access.roles", want: "[/c/d]", token: object{"realm_access": object{"roles": []string{"/c/d"}}}},
		{claim: "https://example.com/groups", want: "[e]", token: object{"https://example.com/groups": []string{"e", "e"}}},
		{claim: "groups", want: "[f]", token: object{"groups": []any{7, object{}, "f"}}, doubt: "something other than names"},
		{claim: "groups", want: "[]", token: object{"_claim_names": object{"groups": "src1"}, "_claim_sources": object{"src1": object{"endpoint": "http://127.0.0.1:1"}}}, doubt: "too many groups for a token"},
	} {
		w.set(object{"groups_claim": c.claim}).Want(200)
		w.Clock.Advance(time.Second)
		person := colleague("one")
		person.Claims, person.Userinfo = c.token, c.userinfo
		w.admitted(person).Me().Has("groups", c.want)
		if skips := w.owner.Get("/api/audit?action=group.skip&limit=1"); c.doubt == "" {
			skips.Has("events", "[]")
		} else {
			skips.Says(c.doubt)
		}
	}
}

func TestTeamsComeOnlyFromTheAllowedOrganisations(t *testing.T) {
	w := start(t, "github", nil)
	w.set(object{"groups_claim": "teams"}).Want(400, "invalid_request").Says("allowed organisations")
	w.set(object{"groups_claim": "teams", "allowed_orgs": []string{"studio"}}).Want(200)
	person := idptest.User{Subject: "1", Login: "one", Orgs: []string{"Studio", "own"}}
	for i := range 120 {
		person.Teams = append(person.Teams, fmt.Sprint("own/team", i))
	}
	person.Teams = append(person.Teams, "Studio/post")
	w.admitted(person).Me().Has("groups", "[studio/post]")

	w.set(object{"allowed_orgs": []string{"studio", "own"}}).Want(200)
	apptest.Equal(t, "groups", len(w.admitted(person).Me().Value("groups").([]any)), 100)
	w.owner.Get("/api/audit?action=group.skip").Says("21 are beyond the 100")
}

func TestProvidersGroupThatNobodyNeedsIsDeleted(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		w := connect(t, db, "oidc", atExample(object{"groups_claim": "groups"}))
		browser := w.admitted(colleague("one", "aaa", "finance", "given", "shared", "used"))
		w.admitted(colleague("two", "shared"))
		w.set(object{"groups": []string{"given"}}).Want(200)
		w.owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test", "groups": []string{"used"}}).Want(201)
		w.admitted(colleague("one"))
		w.owner.Get("/api/groups").Has("groups.*.name", "[given shared used]")

		w.AddUser("accountant", role.User, "finance")
		w.admitted(colleague("one", "finance", "used"))
		browser.Me().Has("groups", "[used]")
	})
}

func TestProvidersGroupGoesHoweverItsLastMemberDoes(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		w := connect(t, db, "oidc", atExample(object{"groups_claim": "groups"}))
		deleted, reset := w.admitted(colleague("a", "deleted", "named")), w.admitted(colleague("b", "reset", "cleared"))
		w.admitted(colleague("c", "cleared"))
		w.owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test", "groups": []string{"named"}}).Want(201)
		w.owner.Delete("/api/users/" + deleted.ID).Want(204)
		w.owner.Post("/api/users/"+reset.ID+"/reset-access", nil).Want(200)
		w.owner.Get("/api/groups").Has("groups.*.name", "[cleared named]")
		w.set(object{"groups_claim": ""}).Want(200)
		w.owner.Get("/api/groups").Has("groups.*.name", "[named]")
	})
}
