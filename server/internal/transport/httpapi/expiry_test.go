package httpapi_test

import (
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func in(s *apptest.Server, d time.Duration) string {
	return s.Clock.Now().Add(d).UTC().Format(time.RFC3339)
}

func TestExpiryStopsSessionsKeysAndTokens(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner, freelancer := s.Owner(), s.Person("freelancer", role.User)
		wiki := s.AddRelyingParty(owner, "wiki", nil, nil)
		key, tokens := freelancer.NewKey(nil), wiki.SignIn(s.Browser("freelancer"), "scope", "openid offline_access")
		person, end := "/api/users/"+freelancer.ID, in(s, 2*time.Minute)
		owner.Put(person, object{"expires_at": end}).Want(200).Has("expires_at", end).Has("expired", false)
		owner.Put(person, object{"display_name": "F"}).Want(200).Has("expires_at", end)
		freelancer.Me().Want(200).Has("expires_at", end).Has("session.expires_at", end)
		key.Me().Want(200)
		s.Userinfo(tokens.Access).Want(200)

		s.Clock.Advance(2 * time.Minute)
		freelancer.Me().Want(401, "invalid_token")
		key.Me().Want(401, "invalid_token")
		s.Userinfo(tokens.Access).Want(401, "invalid_token")
		wiki.Refresh(tokens.Refresh).Want(400, "invalid_grant").Says("expired")
		s.Nobody().Login("freelancer", password).Want(401, "invalid_credentials")
		owner.Get("/api/audit?action=login&outcome=failure").Has("events.0.detail", "account expired")
		owner.Get(person).Has("expired", true).Has("active", true)
		owner.Post(person+"/invitation", nil).Want(409, "conflict").Says("later expiry")

		// As after being disabled, keys come back and sessions do not.
		owner.Put(person, `{"expires_at": null}`).Want(200).Has("expires_at", nil).Has("expired", false)
		freelancer.Me().Want(401, "invalid_token")
		key.Me().Want(200)
		s.Nobody().Login("freelancer", password).Want(200)
		owner.Get("/api/audit?action=user.update").Has("events.0.detail", "expires_at: "+end+" → (none)")
	})
}

func TestAppsAndTheLogAreToldOfAnExpiryOnce(t *testing.T) {
	s, owner := start(t)
	wiki, id := s.AddRelyingParty(owner, "wiki", nil, nil), s.AddUser("freelancer", role.User).ID
	wiki.SignIn(s.Browser("freelancer"))
	for round := 1; round <= 2; round++ {
		owner.Put("/api/users/"+id, object{"expires_at": in(s, time.Minute)}).Want(200)
		apptest.Check(t, s.Service().NoteExpiries(t.Context()))
		apptest.Equal(t, "events before", len(owner.Get("/api/audit?action=user.expire").Value("events").([]any)), round-1)
		s.Clock.Advance(time.Minute)
		apptest.Check(t, s.Service().NoteExpiries(t.Context()))
		apptest.Check(t, s.Service().NoteExpiries(t.Context()))
		events := owner.Get("/api/audit?action=user.expire").Has("events.0.actor_type", "system").Has("events.0.target_id", id)
		apptest.Equal(t, "events after", len(events.Value("events").([]any)), round)
	}
	apptest.Eventually(t, "the back-channel logout", func() bool { return len(wiki.BackChannel.Take()) > 0 })
}

func TestOneSuperadminNeverExpires(t *testing.T) {
	s, owner := start(t)
	me, later := "/api/users/"+owner.ID, object{"expires_at": in(s, time.Hour)}
	owner.Put(me, later).Want(409, "last_superadmin")
	other := "/api/users/" + owner.Post("/api/users", object{"username": "stand-in", "role": "superadmin", "expires_at": later["expires_at"]}).Want(201).Text("user.id")
	for _, change := range []object{later, {"active": false}, {"role": "admin"}} {
		owner.Put(me, change).Want(409, "last_superadmin").Says("never expires")
	}
	owner.Delete(me).Want(409, "last_superadmin")
	owner.Put(other, `{"expires_at": null}`).Want(200)
	owner.Put(me, later).Want(200)
	owner.Put(other, later).Want(409, "last_superadmin")
	owner.Post("/api/users/bulk", object{"ids": []string{other[len("/api/users/"):]}, "action": "disable"}).Want(200).Has("failures.0.error", "last_superadmin")
}

func TestKeyCanOnlyShortenAnExpiry(t *testing.T) {
	s, owner := start(t)
	key, person := owner.NewKey(object{"manage": true}), "/api/users/"+s.AddUser("freelancer", role.User).ID
	for _, d := range []time.Duration{3 * time.Hour, 2 * time.Hour} {
		key.Put(person, object{"expires_at": in(s, d)}).Want(200)
	}
	key.Put(person, object{"expires_at": in(s, 3*time.Hour)}).Want(403, "forbidden").Says("sooner")
	key.Put(person, `{"expires_at": null}`).Want(403, "forbidden").Says("sooner")
	key.Delete(person).Want(403, "forbidden").Says("has an expiry")
	owner.Put(person, object{"expires_at": in(s, 3*time.Hour)}).Want(200)
	for _, bad := range []any{"0001-01-01T00:00:00Z", "tomorrow", "", 7, "9999-12-31T23:59:59-12:00"} {
		owner.Put(person, object{"expires_at": bad}).Want(400, "invalid_request")
	}
	owner.Post("/api/users", object{"username": "late", "role": "user", "expires_at": in(s, -time.Hour)}).Want(400, "invalid_request").Says("has passed")
}

func TestNoSignedTokenOutlivesItsPerson(t *testing.T) {
	s, owner := start(t)
	freelancer, wiki := s.Person("freelancer", role.User), s.AddRelyingParty(owner, "wiki", nil, nil)
	app := owner.Post("/api/apps", object{"name": "notes", "url": "http://notes.test:" + s.Port(), "signed_identity": true}).Want(201).Text("url")
	identity := func() string {
		return freelancer.With("X-Original-Url", app+"/", "X-Original-Method", "GET", "Sec-Stagedoor-Check", "1").Get("/api/gate/nginx").Header.Get("Remote-Token")
	}
	unlimited, end := identity(), s.Clock.Now().Truncate(time.Second).Add(30*time.Second)
	owner.Put("/api/users/"+freelancer.ID, object{"expires_at": end}).Want(200)
	apptest.Equal(t, "the token from before is reused", identity() == unlimited, false)
	s.Verify(identity(), "stagedoor-identity+jwt").Has("exp", float64(end.Unix()))
	tokens := wiki.Redeem(wiki.Code(s.Browser("freelancer"))).Want(200)
	s.Verify(tokens.Text("id_token"), "JWT").Has("exp", float64(end.Unix()))
	apptest.Equal(t, "expires_in is at most 30", tokens.Value("expires_in").(float64) <= 30, true)
}
