package cli_test

import (
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestDoctorNamesACertificatesFaultAndItsFingerprint(t *testing.T) {
	t.Parallel()
	db, certificate := apptest.SQLite(t), apptest.NewCertificate(t, "nas.local", time.Hour, nil)
	s := db.Start(t)
	owner := s.Owner()
	nas := owner.Post("/api/apps", apptest.Object{"name": "NAS", "url": "http://nas.test", "upstream": certificate.Upstream(t)}).Want(201).Text("id")
	doctor := []string{"doctor", "--listen", "127.0.0.1:" + s.Port()}
	contains(t, refusal(t, db, doctor...), "PROBLEM  NAS", "self-signed", certificate.Fingerprint(), s.Origin()+"/apps")
	owner.Put("/api/apps/"+nas, apptest.Object{"upstream_fingerprint": certificate.Fingerprint()}).Want(200)
	contains(t, stagedoor(t, db, doctor...), "ok       NAS")
}

func TestDoctorAsksAnMCPServerByItsOwnName(t *testing.T) {
	t.Parallel()
	// As the official SDKs' servers do on loopback.
	mcp := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Host != r.Context().Value(http.LocalAddrContextKey).(net.Addr).String() {
			w.WriteHeader(http.StatusForbidden)
		}
	}))
	t.Cleanup(mcp.Close)
	db := apptest.SQLite(t)
	s := db.Start(t, "--upstream", mcp.URL, "--oauth-access")
	s.Owner()
	doctor := []string{"doctor", "--listen", "127.0.0.1:" + s.Port(), "--upstream", mcp.URL}
	contains(t, refusal(t, db, doctor...), "refuses the host name", "set upstream_host to upstream")
	contains(t, stagedoor(t, db, append(doctor, "--oauth-access")...), mcp.URL+" answered with status 200")
}

func TestKeyFromACommandOpensAnAppThatNeedsAFactor(t *testing.T) {
	t.Parallel()
	db := apptest.SQLite(t)
	s := db.Start(t)
	owner := s.Owner()
	owner.Post("/api/apps", apptest.Object{"name": "Pay", "url": "http://pay.test", "upstream": apptest.Upstream(t), "second_factor": true}).Want(201)
	owner.NewKey(nil).With("Host", "pay.test").Get("/").Want(403, "forbidden").Says("needs a second factor")
	s.Nobody().Bearer(strings.TrimSpace(stagedoor(t, db, "key", "create", "owner"))).With("Host", "pay.test").Get("/").Want(200)
}
