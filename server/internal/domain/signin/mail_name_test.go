package signin_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestMailNamesThePublicHost(t *testing.T) {
	t.Parallel()
	for public, want := range map[string]string{
		"http://login.example.com:8080": "login.example.com", "http://192.0.2.7": "[192.0.2.7]", "http://[2001:db8::7]": "[IPv6:2001:db8::7]",
	} {
		s := apptest.Start(t, "--public-url", public)
		owner := s.Owner()
		mailbox := s.AddMailbox(owner)
		owner.Post("/api/settings/email/test", object{"to": "owner@example.com"}).Want(204)
		mail, _ := mailbox.Next(30 * time.Second)
		_, domain, _ := strings.Cut(mail.Header.Get("Message-Id"), "@")
		apptest.Equal(t, "EHLO and Message-ID", []string{mail.Greeting, domain}, []string{want, want + ">"})
	}
}
