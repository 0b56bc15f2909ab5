package httpapi_test

import (
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// hold starts a request, waits until the server asks for its body, and sends the first part. finish sends the rest.
func hold(c *apptest.Client, target, first string) (finish func(rest string) *apptest.Reply) {
	body, send := io.Pipe()
	done := make(chan *apptest.Reply, 1)
	c.HTTP.Transport.(*http.Transport).ExpectContinueTimeout = time.Minute
	go func() { done <- c.With("Expect", "100-continue").Post(target, body) }()
	_, _ = io.WriteString(send, first)
	return func(rest string) *apptest.Reply {
		_, _ = io.WriteString(send, rest)
		_ = send.Close()
		return <-done
	}
}

func TestRequestHeldOpenCannotOutliveItsAuthority(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		const form = "--b\r\nContent-Disposition: form-data; name=file; filename=f\r\n\r\nusername,role\n"
		for name, c := range map[string]struct {
			revoke func(path string) *apptest.Reply
			want   string
		}{
			"deleted": {owner.Delete, "invalid_token"},
			"demoted": {func(path string) *apptest.Reply { return owner.Put(path, object{"role": "admin"}) }, "forbidden"},
			"spared":  {owner.Get, `"new_count":1`},
		} {
			leaver := s.Person(name, role.Superadmin)
			finish := hold(leaver.With("Content-Type", "multipart/form-data; boundary=b"), "/api/users/import", form)
			c.revoke("/api/users/" + leaver.ID)
			finish("back-" + name + ",superadmin\r\n--b--\r\n").Says(c.want)
		}
		owner.Get("/api/users?q=back").Has("users.*.username", "[back-spared]")

		user := s.Person("user", role.User)
		finish := hold(user, "/api/keys", `{"name":`)
		owner.Post("/api/users/"+user.ID+"/password", object{"revoke_keys": true}).Want(200)
		finish(`"late"}`).Want(401, "invalid_token")
	})
}

func TestLargeBodiesShareABudgetThatSparesOrdinaryOnes(t *testing.T) {
	s, owner := start(t)
	padding := strings.Repeat(" ", 64<<10)
	large := func() int { return owner.Put("/api/auth/me", padding+"{}").Status }
	apptest.Equal(t, "at first", large(), 200)
	var held []func(string) *apptest.Reply
	apptest.Eventually(t, "the budget runs out", func() bool {
		held = append(held, hold(s.Nobody(), "/api/auth/login", padding))
		return large() == 503
	})
	s.Nobody().Login("owner", password).Want(200)
	for _, finish := range held {
		finish("{}")
	}
	apptest.Equal(t, "afterwards", large(), 200)
}

func TestSocketsRefuseJSONP(t *testing.T) {
	s, _ := start(t)
	s.Nobody().Get("/socket.io/?EIO=4&transport=polling").Want(200)
	s.Nobody().Get("/socket.io/?EIO=4&transport=polling&j=0").Want(400, "invalid_request")
}
