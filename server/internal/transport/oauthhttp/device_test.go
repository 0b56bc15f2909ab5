package oauthhttp_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// device is one that waits to be approved.
type device struct {
	client *apptest.RelyingParty
	code   string
	typed  object
}

func startDevice(client *apptest.RelyingParty, pairs ...string) device {
	r := client.Call("/oauth/device", pairs...).Want(200)
	return device{client, r.Text("device_code"), object{"user_code": r.Text("user_code")}}
}

func (w *world) terminal() *apptest.RelyingParty { return w.NewProgram("stagedoor", "").RelyingParty }

func (d device) poll() *apptest.Reply {
	return d.client.Call("/oauth/token", "grant_type", deviceGrant, "device_code", d.code)
}

func (d device) approvedBy(browser *apptest.Client) device {
	browser.Post("/api/auth/device/approve", d.typed).Want(204)
	return d
}

func TestDeviceGetsAKeyForOneApp(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		git, other := w.addResource("git", object{"oauth_access": false}), w.addResource("other", nil)
		r := w.Nobody().From("127.0.0.2").PostForm("/oauth/device", "client_id", "stagedoor", "resource", git.url+"/repo.git", "device_name", "edit suite").Want(200).
			Has("verification_uri", w.issuer()+"/device").Has("verification_uri_complete", nil).Has("expires_in", 600).Has("interval", 5)
		apptest.Equal(t, r.Text("user_code"), regexp.MustCompile(`^[B-Z]{4}-[B-Z]{4}$`).MatchString(r.Text("user_code")), true)
		d := device{w.terminal(), r.Text("device_code"), object{"user_code": " " + strings.ToLower(strings.Replace(r.Text("user_code"), "-", " ", 1))}}
		w.ada.Post("/api/auth/device", d.typed).Want(200).Has("app_name", "git").Has("device_name", "edit suite").Has("ip_address", "127.0.0.2").
			Has("same_address", false).Has("gets_key", true).Has("read_only", false)
		d.poll().Want(400, "authorization_pending")
		d.approvedBy(w.ada)
		w.owner.Post("/api/auth/device/approve", d.typed).Want(400, "invalid_request")

		polls := make([]*apptest.Reply, 6)
		apptest.Equal(t, "racing", apptest.Race(6, func(i int) *apptest.Reply { polls[i] = d.poll(); return polls[i] }), map[int]int{200: 1, 400: 5})
		won := polls[slices.IndexFunc(polls, func(r *apptest.Reply) bool { return r.Status == 200 })].Has("refresh_token", nil).Has("expires_in", float64(90*24*3600))
		key := won.Text("access_token")
		w.call(git, key).Want(200).Has("headers.remote-user", "ada")
		w.Nobody().Basic("x", key).Get(git.url).Want(200)
		w.call(other, key).Want(403, "forbidden")
		w.ada.Get("/api/keys").Has("keys.*.name", "[edit suite]").Has("keys.0.device", true).Has("keys.0.manage", false).Has("keys.0.app_ids", []string{git.id}).
			Has("keys.0.expires_at", w.Clock.Now().Add(90*24*time.Hour).UTC().Format(time.RFC3339))
		w.owner.Get("/api/audit?action=device.approve").Has("events.*.actor_name", "[ada]").Says("address: 127.0.0.2")

		reader := startDevice(w.terminal(), "resource", git.url, "scope", "read_only").approvedBy(w.ada).poll().Has("scope", "read_only").Tokens().Access
		w.Nobody().Bearer(reader).Get(git.url).Want(200)
		w.call(git, reader).Want(403, "forbidden")
	})
}

func TestAddressOfAnUntrustedProxyIsNotTakenForTheBrowsers(t *testing.T) {
	w := start(t)
	git := w.addResource("git", nil)
	w.ada.Post("/api/auth/device", startDevice(w.terminal(), "resource", git.url).typed).Has("address_known", true).Has("same_address", true)
	code := w.Nobody().With("X-Forwarded-For", "203.0.113.9").PostForm("/oauth/device", "client_id", "stagedoor", "resource", git.url).Text("user_code")
	w.ada.With("X-Forwarded-For", "198.51.100.7").Post("/api/auth/device", object{"user_code": code}).Has("address_known", false).Has("same_address", false)
}

func TestDeviceHearsWhyItGetsNothing(t *testing.T) {
	w := start(t)
	git := w.addResource("git", nil)
	begin := func() device { return startDevice(w.terminal(), "resource", git.url) }
	slow, denied, signedOut, demoted := begin(), begin(), begin(), begin()
	slow.poll().Want(400, "authorization_pending")
	w.Clock.Advance(2 * time.Second)
	slow.poll().Want(400, "slow_down")
	w.Clock.Advance(5 * time.Second)
	slow.poll().Want(400, "authorization_pending")

	w.ada.Post("/api/auth/device/deny", denied.typed).Want(204)
	denied.poll().Want(400, "access_denied")
	w.ada.Post("/api/auth/device/approve", denied.typed).Want(400, "invalid_request")
	leaver := w.person("leaver")
	signedOut.approvedBy(leaver)
	w.owner.Post("/api/users/"+leaver.ID+"/password", nil).Want(200)
	signedOut.poll().Want(400, "access_denied")
	demoted.approvedBy(w.ada)
	w.owner.Put(git.api, object{"min_role": "admin"}).Want(200)
	demoted.poll().Want(400, "access_denied").Says("no longer has access")
	demoted.poll().Want(400, "invalid_grant")
	w.ada.Post("/api/auth/device", slow.typed).Want(403, "forbidden")
	w.ada.Post("/api/auth/device/approve", slow.typed).Want(403, "forbidden")

	w.Clock.Advance(10 * time.Minute)
	w.prune()
	slow.poll().Want(400, "expired_token")
	w.owner.Post("/api/auth/device", slow.typed).Want(400, "invalid_request").Says("10 minutes")
	device{client: w.terminal(), code: "made-up"}.poll().Want(400, "invalid_grant")
	apptest.Equal(t, "keys", w.db.Count(t, "SELECT count(*) FROM api_keys WHERE key_type = 'api'"), 0)

	w.terminal().Call("/oauth/device").Want(400, "invalid_target").Says("resource is missing")
	w.terminal().Call("/oauth/device", "resource", w.Origin()).Want(400, "invalid_target")
	w.terminal().Call("/oauth/device", "resource", git.url, "scope", "readonly").Want(400, "invalid_scope")
	w.wiki.Call("/oauth/device").Want(400, "unauthorized_client")
}

func TestApprovingADeviceNeedsRecentProofAndTheAppsFactor(t *testing.T) {
	w := start(t)
	vault := w.addResource("vault", object{"second_factor": true, "networks": []string{"127.0.0.2/32"}})
	w.Clock.Advance(10 * time.Minute)
	d := startDevice(w.terminal(), "resource", vault.url)
	w.ada.Post("/api/auth/device", d.typed).Want(200)
	w.ada.Post("/api/auth/device/approve", d.typed).Want(403, "reauthentication_required")
	reauthenticate(w.ada)
	w.ada.Post("/api/auth/device/approve", d.typed).Want(403, "step_up_required")
	w.EnrolTOTP(w.ada)
	key := w.Nobody().Bearer(d.approvedBy(w.ada).poll().Tokens().Access)
	key.From("127.0.0.2").Get(vault.url).Want(200)
	key.Get(vault.url).Want(403, "forbidden")
	key.Post("/api/auth/device/approve", startDevice(w.terminal(), "resource", vault.url).typed).Want(403, "forbidden")
}

func TestAskingForCodesAndGuessingThemAreLimited(t *testing.T) {
	w := start(t)
	git := w.addResource("git", nil)
	d := startDevice(w.terminal(), "resource", git.url)
	for range 29 {
		startDevice(w.terminal(), "resource", git.url)
		w.ada.Post("/api/auth/device", d.typed).Want(200)
	}
	w.terminal().Call("/oauth/device", "resource", git.url).Want(429, "temporarily_unavailable")
	routes := []string{"", "/approve", "/deny"}
	apptest.Equal(t, "guesses", apptest.Race(24, func(i int) *apptest.Reply {
		return w.ada.Post("/api/auth/device"+routes[i%3], object{"user_code": "AAAA-AAAA"})
	}), map[int]int{400: 10, 429: 14})
	w.ada.Post("/api/auth/device", d.typed).Want(429, "too_many_attempts")
	d.approvedBy(w.owner).poll().Want(200)
}

func TestDevicesKeyEndsByRevocationOrANewPassword(t *testing.T) {
	w := start(t)
	git := w.addResource("git", nil)
	signIn := func() string {
		return startDevice(w.terminal(), "resource", git.url).approvedBy(w.ada).poll().Tokens().Access
	}
	revoked, reset, pasted := signIn(), signIn(), w.ada.NewKey(nil).Token
	w.wiki.Call("/oauth/revoke", "token", revoked).Want(200)
	w.call(git, revoked).Want(200)
	for _, token := range []string{revoked, revoked, pasted} {
		w.terminal().Call("/oauth/revoke", "token", token).Want(200)
	}
	w.call(git, revoked).Want(401)
	w.owner.Get("/api/audit?action=key.delete").Has("events.*.actor_name", "[ada]").Has("events.0.ip_address", "127.0.0.1")
	w.ada.Delete("/api/auth/sessions").Want(204)
	w.call(git, reset).Want(200)
	w.owner.Post("/api/users/"+w.ada.ID+"/password", nil).Want(200)
	w.call(git, reset).Want(401)
	w.call(git, pasted).Want(200)
}

func TestOpenIDClientSignsInByTheDeviceGrant(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		tv := w.AddRelyingParty(w.owner, "tv", object{"url": ""}, object{"device": true, "redirect_uris": []string{}})
		tv.Call("/oauth/device", "client_secret", "wrong").Want(401, "invalid_client")
		tv.Call("/oauth/device", "resource", "http://wiki.test").Want(400, "invalid_target")
		d := startDevice(tv, "scope", "openid profile")
		w.ada.Post("/api/auth/device", d.typed).Has("gets_key", false).Has("app_name", "tv")
		d.approvedBy(w.ada)
		device{client: w.terminal(), code: d.code}.poll().Want(400, "invalid_grant")
		tv.Redeem(d.code, "redirect_uri", "").Want(400, "invalid_grant")
		tokens := d.poll().Tokens()
		d.poll().Want(400, "invalid_grant")
		w.Verify(tokens.ID, "JWT").Has("aud", tv.ID).Has("preferred_username", "ada").Has("sid", w.ada.KeyID)
		w.wantLive(tv, tokens)

		late := startDevice(tv).approvedBy(w.ada)
		w.ada.Post("/api/auth/logout", nil).Want(204)
		late.poll().Want(400, "invalid_grant")
		w.wantEnded(tv, tokens)
		w.wantLogouts(tv, bySid(w.ada))

		w.owner.Put(tv.Path, object{"networks": []string{"127.0.0.2/32"}}).Want(200)
		w.Browser("ada").From("127.0.0.2").Post("/api/auth/device/approve", startDevice(tv).typed).Want(403, "forbidden").Says("The device asked from 127.0.0.1")
	})
}
