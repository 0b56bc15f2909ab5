package httpapi_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestInvitationLinkNeedsNoMailAndWorksOnce(t *testing.T) {
	s, owner := start(t)
	added := owner.Post("/api/users", object{"username": "newcomer", "role": "user"}).Want(201)
	invite := func() object {
		r := owner.Post("/api/users/"+added.Text("user.id")+"/invitation", nil).Want(201)
		link, token, _ := strings.Cut(r.Text("url"), "#token=")
		apptest.Equal(t, "link", link, s.Origin()+"/reset?invited=1")
		apptest.Equal(t, r.Text("message"), strings.Contains(r.Text("message"), r.Text("url")) && strings.Contains(r.Text("message"), "username newcomer"), true)
		return object{"token": token, "new_password": password}
	}
	const confirm = "/api/auth/password-reset/confirm"
	lapsed := invite()
	s.Clock.Advance(72 * time.Hour)
	s.Nobody().Post(confirm, lapsed).Want(401, "invalid_challenge")

	owner = s.Nobody().Login("owner", password).Session()
	replaced, newest := invite(), invite()
	s.Nobody().Post(confirm, replaced).Want(401, "invalid_challenge")
	s.Nobody().Post("/api/auth/password-reset/check", object{"token": replaced["token"]}).Want(401, "invalid_challenge")
	s.Nobody().Post("/api/auth/password-reset/check", object{"token": newest["token"]}).Want(200).Has("username", "newcomer")
	s.Nobody().Post(confirm, newest).Want(200).Has("user.username", "newcomer").Has("user.password_change_required", false)
	s.Nobody().Post(confirm, newest).Want(401, "invalid_challenge")
	s.Nobody().Login("newcomer", added.Text("temporary_password")).Want(401, "invalid_credentials")
	log := owner.Get("/api/audit?action=user.invite").Has("events.0.detail", "link")
	apptest.Equal(t, "the token is in the audit log", strings.Contains(log.Body, newest["token"].(string)), false)

	service := owner.Post("/api/users", object{"username": "robot", "role": "user", "service": true}).Want(201).Text("user.id")
	owner.Post("/api/users/"+service+"/invitation", nil).Want(409, "conflict").Says("service account")
}

func TestOnlyATemporaryPasswordMayComeWithSpaces(t *testing.T) {
	s, owner := start(t)
	temporary := owner.Post("/api/users", object{"username": "newcomer", "role": "user"}).Want(201).Text("temporary_password")
	var c *apptest.Client
	for _, pasted := range []string{temporary + " ", "\t" + temporary + "\r\n", temporary + "\u00a0"} {
		c = s.Nobody().Login("newcomer", pasted).Want(200).Session()
	}
	change := "/api/users/" + c.ID + "/password"
	c.Put(change, object{"current_password": temporary + " ", "new_password": temporary}).Want(400, "weak_password")
	c.Put(change, object{"current_password": temporary + " ", "new_password": password}).Want(200)
	s.AddUser("settled", role.User)
	s.Nobody().Login("settled", password+" ").Want(401, "invalid_credentials")
}
