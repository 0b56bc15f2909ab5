package federation_test

import (
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
)

func TestUnverifiedEmailCountsOnlyWhereItIsTrusted(t *testing.T) {
	w := start(t, "oidc", atExample(object{}))
	person := idptest.User{Subject: "1", Email: "one@example.com"}
	w.refused(person, "not_linked", "turn on trust_email")
	w.refused(idptest.User{Subject: "2"}, "not_linked", "sent no email")
	w.set(object{"trust_email": true}).Want(200)
	w.admitted(person).Me().Has("email", "one@example.com").Has("email_confirmed", true)
	w.refused(idptest.User{Subject: "3", Email: "three@other.example"}, "not_linked", "no verified address at example.com")

	for _, kind := range []string{"github", "google", "microsoft"} {
		w.owner.Put(w.AddProvider(w.owner, kind, nil).Path, object{"trust_email": true}).Want(400, "invalid_request").Says("only for the kind oidc")
	}
}

func TestAuditLogSaysWhyGitHubAdmittedNobody(t *testing.T) {
	w := start(t, "github", nil)
	person := idptest.User{Subject: "1", Login: "one", Orgs: []string{"studio"}}
	w.refused(person, "not_linked", "admits no domain or organisation")
	w.set(atExample(object{"allowed_orgs": []string{"studio"}})).Want(200)
	w.refused(idptest.User{Subject: "2", Login: "two", Orgs: person.Orgs, StrictOrgs: person.Orgs}, "not_linked", "not approved this OAuth app")
	w.refused(idptest.User{Subject: "3", Login: "three", PendingOrgs: person.Orgs}, "not_linked", "yet to accept their invitation")
	w.refused(idptest.User{Subject: "4", Login: "four", Email: "four@example.com"}, "not_linked", "has not verified four@example.com")
	w.refused(idptest.User{Subject: "5", Login: "five"}, "not_linked", "account: five")

	w.owner.Put("/api/users/"+w.admitted(person).ID, object{"active": false}).Want(200)
	w.refused(person, "invalid_credentials", "account disabled")
	w.set(object{"client_secret": "a-wrong-one"}).Want(200)
	w.refused(person, "bad_gateway", "incorrect_client_credentials")
	w.provider.Deny(true)
	w.refused(person, "provider_cancelled", "does not let them use this application")
}

func TestDomainsAndOrganisationsAreCheckedAtEachSignIn(t *testing.T) {
	w := start(t, "github", object{"allowed_orgs": []string{"studio"}, "groups_claim": "teams"})
	person := idptest.User{Subject: "1", Login: "one", Orgs: []string{"studio"}, Teams: []string{"studio/post"}}
	browser := w.admitted(person)
	browser.Me().Has("groups", "[studio/post]")
	person.Orgs = nil
	w.refused(person, "forbidden", "no membership of studio")
	browser.Me().Has("groups", "[]")
	apptest.Equal(t, "as a fresh proof", browser.Get(w.provider.Visit(browser, "/api/auth/reauthenticate/oauth", "/account")).Query().Get("error"), "forbidden")
	w.owner.Get("/api/audit?outcome=failure").Says("oauth_github to reauthenticate: forbidden")

	w.set(atExample(object{})).Want(200)
	person.Email, person.EmailVerified = "one@example.com", true
	w.admitted(person).Me().Has("id", browser.ID)
	person.Email = "one@elsewhere.example"
	w.refused(person, "forbidden", "no verified address at example.com")
	w.owner.Post("/api/users/"+browser.ID+"/release", nil).Want(200)
	w.admitted(person)

	// No list let in someone who linked an account that they already had.
	outsider := idptest.User{Subject: "2", Login: "two"}
	w.provider.SetUser(outsider)
	w.provider.Link(w.Browser(w.AddUser("local", role.User).Username))
	w.admitted(outsider).Me().Has("username", "local").Has("source", "local")
}

func TestPasswordFormIsHiddenOnlyWhileThereIsAProvider(t *testing.T) {
	w := start(t, "oidc", nil)
	hidden := func(want bool) { w.Nobody().Get("/api/auth/options").Has("hide_password_form", want) }
	hidden(false)
	w.owner.Put("/api/settings", object{"hide_password_form": true}).Want(200)
	hidden(true)
	w.Nobody().Login("owner", apptest.Password).Want(200)
	w.set(object{"enabled": false}).Want(200)
	hidden(false)
}

func TestSlipInTheDomainsDoesNotShutOutTheLastSuperadmin(t *testing.T) {
	w := start(t, "oidc", atExample(object{}))
	boss := w.admitted(colleague("boss"))
	w.owner.Put("/api/users/"+boss.ID, object{"role": role.Superadmin}).Want(200)
	w.set(object{"allowed_domains": []string{"exmaple.com"}}).Want(200)
	w.refused(colleague("boss"), "forbidden", "no verified address")
	boss.Delete("/api/users/" + w.owner.ID).Want(204)
	w.admitted(colleague("boss"))
}

func TestWrongIssuerIsNamedInTheAuditLog(t *testing.T) {
	w := start(t, "oidc", nil)
	w.set(object{"base_url": w.provider.URL + "/wrong", "client_secret": "again"}).Want(200)
	w.NewBrowser().Post("/api/auth/oauth/initiate", object{"provider": "oidc"}).Want(502, "bad_gateway")
	w.owner.Get("/api/audit?outcome=failure").Says(w.provider.URL + "/wrong").Says("404")
	apptest.Equal(t, "a line for fail2ban", strings.Contains(w.Log.String(), "sign-in failed"), false)
	w.Nobody().Login("owner", "wrong").Want(401, "invalid_credentials")
	apptest.Equal(t, "a line for fail2ban", strings.Contains(w.Log.String(), "sign-in failed"), true)
}

func TestKeyCannotDeleteSomeoneWhoWouldComeBackAsAnAdmin(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		w := connect(t, db, "oidc", atExample(object{"role": "admin"}))
		path, key := "/api/users/"+w.admitted(colleague("one")).ID, w.owner.NewKey(object{"manage": true})
		w.owner.Put(path, object{"role": "readonly", "active": false}).Want(200)
		key.Delete(path).Want(403, "forbidden").Says("new account as an admin")
		w.set(object{"role": "user"}).Want(200)
		key.Delete(path).Want(204)
	})
}
