package directory_test

import (
	"bytes"
	"crypto/tls"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func wrongSettings(w *world) {
	w.ldap.Group("crew", w.ldap.Person("editor"))
	w.owner.Post(route+"/test", nil).Want(200).Has("ok", true).Has("people.*.username", "[editor]").Has("people.0.groups", "[crew]").Has("groups", "[crew]")
	w.sync("1 0 0 0 0 0")
	for _, c := range []struct {
		step, says string
		fields     object
	}{
		{"connect", "could not connect", object{"url": "ldaps://127.0.0.1:1"}},
		{"tls", "not trusted", object{"ca": ""}},
		{"tls", "not trusted", object{"ca": "", "url": w.ldap.PlainURL, "start_tls": true}},
		{"bind", "refused the bind DN and password", object{"bind_password": "a-wrong-one"}},
		{"people", "does not hold the base DN", object{"base_dn": "ou=nowhere," + w.ldap.Base}},
		{"people", "matched nobody", object{"user_filter": "(cn=nobody)"}},
		{"people", "ID attribute", object{"id_attribute": "carLicense"}},
		{"groups", "does not hold the base DN", object{"group_base_dn": "ou=nowhere," + w.ldap.Base}},
	} {
		w.owner.Post(route+"/test", w.ldap.Settings(c.fields)).Want(200).Has("ok", false).Has("step", c.step).Says(c.says)
	}
	w.login("editor").Want(200)

	w.owner.Put(route, object{"bind_password": "a-wrong-one"}).Want(200)
	w.owner.Post(route+"/sync", nil).Want(502, "bad_gateway").Says("refused the bind DN and password")
	w.login("editor").Want(503, "unavailable")
	w.user("editor").Has("active", true).Has("groups", "[crew]")
	apptest.Equal(w.t, "the password is shown", strings.Contains(w.owner.Get(route).Body+w.owner.Get("/api/audit").Body+w.Log.String(), "a-wrong-one"), false)
}

func TestBadSettingsAreRefusedWithTheirField(t *testing.T) {
	w := start(t)
	for says, fields := range map[string]object{
		"in the clear":       {"url": "ldap://dc1.example.test"},
		"ldaps:// or ldap":   {"url": "ldaps://dc1.example.test/dc=example"},
		"from the start":     {"start_tls": true},
		"BEGIN CERTIFICATE":  {"ca": "nonsense"},
		"as a DN":            {"base_dn": "example.test"},
		"not an LDAP filter": {"user_filter": "objectClass=person"},
		"no placeholder":     {"user_filter": "(uid={input})"},
		"one attribute":      {"id_attribute": "uid)(x"},
		"user_filter":        {"userfilter": "(cn=a)"},
	} {
		w.owner.Put(route, w.ldap.Settings(fields)).Want(400, "invalid_request").Says(says)
	}
	// Otherwise the stored password could be sent to any server.
	for _, change := range []object{{"url": "ldap://127.0.0.1:1"}, {"ca": ""}, {"bind_dn": "cn=other"}} {
		w.owner.Put(route, change).Want(400, "invalid_request").Says("Enter the password again")
		w.owner.Post(route+"/test", change).Want(400, "invalid_request").Says("Enter the password again")
	}
	w.owner.Delete(route).Want(204)
	w.owner.Put(route, w.ldap.Settings(object{"bind_password": ""})).Want(400, "invalid_request").Says("would bind as nobody")
	w.owner.Put(route, w.ldap.Settings(object{"url": w.ldap.PlainURL})).Want(200).Has("has_password", true)
}

func TestCertificateWithANegativeSerialNumberIsExplained(t *testing.T) {
	w := start(t)
	c := apptest.NewCertificate(t, "127.0.0.1", time.Hour, nil)
	// Go makes no such certificate, so the number's top bit is set afterwards. It is refused before its signature is looked at.
	der, version := c.Certificate.Certificate[0], []byte{0xa0, 3, 2, 1, 2}
	der[bytes.Index(der, version)+len(version)+2] = 0x80
	listener, err := tls.Listen("tcp", "127.0.0.1:0", &tls.Config{Certificates: []tls.Certificate{c.Certificate}})
	apptest.Check(t, err)
	defer listener.Close()
	go func() {
		if conn, err := listener.Accept(); err == nil {
			_, _ = io.Copy(io.Discard, conn)
			_ = conn.Close()
		}
	}()
	address := "ldaps://" + listener.Addr().String()
	w.owner.Post(route+"/test", w.ldap.Settings(object{"url": address, "ca": ""})).Has("step", "tls").Says("negative serial number, which Go refuses").Says("Samba")
}

func TestDirectoryThatNeverAnswersGives503(t *testing.T) {
	w := start(t)
	w.ldap.Person("editor")
	w.sync("1 0 0 0 0 0")
	silent, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	apptest.Check(t, err)
	defer silent.Close()
	w.owner.Put(route, w.ldap.Settings(object{"url": "ldap://" + silent.Addr().String()})).Want(200)
	w.login("editor").Want(503, "unavailable")
}
