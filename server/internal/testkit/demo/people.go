package main

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
)

const longGroup = "international-co-productions-and-festival-submissions"

// cast has a line for each person: username, name, role and groups.
const cast = `ada|Ada Lindqvist|superadmin|production
tomas|Tomás Ferreira|admin|post-production,production
noor|Noor Haddad|admin|finance
priya|Priya Raman|user|production
grace|Grace Okafor|user|finance
jonas|Jonas Weber|user|finance,production
mei|Mei Tanaka|user|post-production
oskar|Oskar Novák|user|post-production
maria-fernanda.de-la-cruz-villalobos|María Fernanda de la Cruz Villalobos y Santamaría|user|production,post-production,` + longGroup + `
wolfgang|Wolfgang Schlegelsteinhausen-Bergerdorffmann|user|` + longGroup + `
haruto|山田 陽翔|user|post-production
layla|ليلى منصور|user|production
kofi|Kofi Mensah|user|production
ines|Inês Duarte|user|post-production
sam|Sam O’Connell|user|freelancers,post-production
yara|Yara Costa|user|freelancers
dmitri|Дмитрий Орлов|user|freelancers
elif|Elif Yıldız|user|production
chloe|Chloé Martin|readonly|finance
ben|Ben Adler|readonly|
hana|Hana Kim|user|post-production
luca|Luca Rossi|user|production
zoe|Zoë van den Berg|user|production
arjun|Arjun Patel|user|post-production
freya|Freya Nilsen|user|
nightly-backup||user|production
render-farm-uploader||user|post-production`

// addressOf gives everyone an address of their own, from the ranges kept for documentation.
func addressOf(name string) string {
	n := crc32.ChecksumIEEE([]byte(name))
	if n%5 == 0 {
		return fmt.Sprintf("2001:db8:85a3:8d3:1319:8a2e:370:%x", n&0xffff)
	}
	return fmt.Sprintf("203.0.113.%d", n%250+2)
}

func (d *demo) addPeople(ctx context.Context, hash string) error {
	for i, line := range strings.Split(cast, "\n") {
		f := strings.Split(line, "|")
		draft := account.Draft{Username: f[0], DisplayName: f[1], Role: role.Role(f[2]), Groups: strings.FieldsFunc(f[3], func(r rune) bool { return r == ',' }), Service: f[1] == ""}
		if !draft.Service {
			draft.Email = f[0] + "@example.com"
		}
		ctx := d.as(ctx, "ada", time.Duration(200-6*i)*day)
		u, err := d.Accounts.Prepare(ctx, account.SystemActor(), draft)
		if err != nil {
			return err
		}
		if !u.Service {
			u.PasswordHash = hash
		}
		if d.users[u.Username], err = u, d.Accounts.Add(ctx, u); err != nil {
			return err
		}
	}
	_, err := d.Settings.Update(d.as(ctx, "ada", 200*day), func(s *settings.Settings) { s.Name, s.WizardDone = "Example Pictures", true })
	return err
}

func (d *demo) addKeys(ctx context.Context) error {
	in := func(days time.Duration) *time.Time { return new(time.Now().Add(days*day + time.Hour)) }
	var errs []error
	for i, key := range []struct {
		owner string
		credential.Draft
	}{
		{"ada", credential.Draft{Name: "Deploy script", Manage: true}},
		{"ada", credential.Draft{Name: "Read-only export for the quarterly report to the board", ReadOnly: true, ExpiresAt: in(80), AppIDs: []string{d.apps["wiki"].ID, d.apps["archive"].ID}}},
		{"priya", credential.Draft{Name: "Premiere panel", AppIDs: []string{d.apps["review"].ID, d.apps["wiki"].ID}}},
		{"priya", credential.Draft{Name: "Call sheet importer", ReadOnly: true, ExpiresAt: in(60)}},
		{"nightly-backup", credential.Draft{Name: "restic", ReadOnly: true, ExpiresAt: in(5)}},
		{"render-farm-uploader", credential.Draft{Name: "Render nodes", AppIDs: []string{d.apps["review"].ID}}},
	} {
		_, token, err := d.Credentials.CreateKey(d.as(ctx, key.owner, time.Duration(25-3*i)*day), d.users[key.owner], key.Draft)
		d.tokens[key.Name], errs = token, append(errs, err)
	}
	return errors.Join(errs...)
}

func (d *demo) addChanges(ctx context.Context) error {
	var errs []error
	change := func(name string, ago time.Duration, p account.Patch) {
		_, err := d.Accounts.Update(d.as(ctx, "ada", ago), account.SystemActor(), d.users[name].ID, p)
		errs = append(errs, err)
	}
	change("dmitri", 20*day, account.Patch{ExpiresAt: new(time.Now().Add(-3 * day))})
	change("sam", 12*day, account.Patch{ExpiresAt: new(time.Now().Add(9*day + time.Hour))})
	change("luca", 2*day, account.Patch{Active: new(false)})
	change("hana", 50*time.Minute, account.Patch{Groups: &[]string{"post-production", "production"}, DisplayName: new("Hana Kim-Larsen")})
	return errors.Join(append(errs, d.Accounts.NoteExpiries(audit.WithActor(d.as(ctx, "", 3*day), audit.Actor{Type: audit.BySystem})))...)
}
