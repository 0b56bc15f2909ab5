package federation_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
)

func TestTenantsMembersGetInAndItsGuestsOnlyIfAllowed(t *testing.T) {
	w := start(t, "microsoft", nil)
	member := idptest.User{Subject: "oid-1", Login: "one@example.com", Name: "One"}
	first := w.admitted(member)
	first.Me().Has("username", "one@example.com").Has("email", "").Has("source", "oauth_microsoft")
	// The stand-in gives another sub each time, as a new app registration would.
	member.Login = "renamed@example.com"
	w.admitted(member).Me().Has("id", first.ID)

	with := func(claims object) idptest.User {
		return idptest.User{Subject: "oid-2", Login: "two@example.com", Claims: claims}
	}
	w.refused(with(object{"tid": "9188040d-6c67-4c5b-b112-36a304b66dad"}), "bad_gateway", "not the tenant's")
	w.refused(with(object{"oid": nil}), "bad_gateway", "no oid")
	w.refused(with(object{"acct": 1}), "not_linked", "a guest of the tenant")
	guest := with(object{"idp": "live.com"})
	w.refused(guest, "not_linked", "a guest of the tenant")

	w.set(object{"allow_guests": true}).Want(200)
	// Another tenant chose that login, so it does not pass for one of ours.
	w.admitted(guest).Me().Has("username", "two@example.com@microsoft")
	w.set(object{"allow_guests": false}).Want(200)
	w.refused(guest, "forbidden", "a guest of the tenant")
	w.admitted(with(object{"idp": "live.com", "acct": 0}))
	w.admitted(with(object{"idp": "https://sts.windows.net/" + idptest.Tenant + "/"}))
}

func TestEntraEmailIsUnconfirmedWithoutItsDomainsOwner(t *testing.T) {
	w := start(t, "microsoft", nil)
	w.owner.Put("/api/users/"+w.owner.ID, object{"email": "owner@example.com"}).Want(200)
	person := func(name, email string, claims object) idptest.User {
		return idptest.User{Subject: name, Login: name + "@tenant.example", Email: email, Claims: claims}
	}
	w.admitted(person("a", "a@example.com", object{"email_verified": true})).Me().Has("username", "a@tenant.example").Has("email", "a@example.com").Has("email_confirmed", false)
	w.admitted(person("b", "b@example.com", object{"xms_edov": false})).Me().Has("email_confirmed", false)
	w.admitted(person("c", "c@example.com", object{"xms_edov": true})).Me().Has("username", "c@example.com").Has("email_confirmed", true)
	w.admitted(person("d", "owner@example.com", nil)).Me().Has("username", "d@tenant.example").Has("email", "")
	w.refused(person("e", "owner@example.com", object{"xms_edov": true}), "account_exists", "has not linked it")

	w.set(atExample(object{})).Want(200)
	w.refused(person("f", "f@example.com", nil), "not_linked", "no verified address at example.com")
	w.admitted(person("f", "f@example.com", object{"xms_edov": "1"}))
	w.admitted(idptest.User{Subject: "g", Login: "g@example.com"})
}

func TestOnlyOneTenantCanBeSaved(t *testing.T) {
	w := start(t, "oidc", nil)
	save := func(fields object) *apptest.Reply {
		fields["name"], fields["client_id"], fields["client_secret"] = "entra", "id", "secret"
		return w.owner.Post("/api/providers", fields)
	}
	for _, tenant := range []string{"", "common", "organizations", "example.com", idptest.Tenant + "/../common"} {
		save(object{"kind": "microsoft", "tenant": tenant}).Want(400, "invalid_request").Says("Directory (tenant) ID")
	}
	pattern := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprint(w, `{"issuer": "https://login.example.test/{tenantid}/v2.0"}`)
	}))
	defer pattern.Close()
	for _, address := range []string{pattern.URL, pattern.URL + "/%7Btenantid%7D/v2.0"} {
		save(object{"kind": "oidc", "base_url": address}).Want(400, "invalid_request").Says("every Microsoft tenant")
	}
	w.set(object{"base_url": pattern.URL, "client_secret": "again"}).Want(400, "invalid_request").Says("every Microsoft tenant")
	w.set(object{"allow_guests": true}).Want(400, "invalid_request").Says("Only a Microsoft tenant")

	path := "/api/providers/" + save(object{"kind": "microsoft", "tenant": " " + strings.ToUpper(idptest.Tenant)}).Want(201).
		Has("tenant", idptest.Tenant).Has("base_url", "https://login.microsoftonline.com/"+idptest.Tenant+"/v2.0").Has("label", "Microsoft").Text("id")

	// Neither a slip in another cloud's issuer nor a new tenant sends the secret to the global one.
	const cloud, other = "https://login.example.test/", "00000000-1111-4222-8333-444455556666"
	w.owner.Put(path, object{"tenant": idptest.Tenant, "base_url": cloud + idptest.Tenant, "client_secret": "again"}).Want(400, "invalid_request").Says("ends in that ID and /v2.0")
	w.owner.Put(path, object{"base_url": cloud + idptest.Tenant + "/v2.0", "client_secret": "again"}).Want(200)
	w.owner.Put(path, object{"tenant": other, "client_secret": "again"}).Want(200).Has("base_url", cloud+other+"/v2.0")
}
