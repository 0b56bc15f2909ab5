package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/netip"
	"slices"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin"
)

const (
	laptop = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/141.0.0.0 Safari/537.36"
	phone  = "Mozilla/5.0 (iPhone; CPU iPhone OS 18_6 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.6 Mobile/15E148 Safari/604.1"
)

// addMonth writes thirty days of sign-ins and use, with quiet weekends.
func (d *demo) addMonth(ctx context.Context) error {
	random := rand.New(rand.NewPCG(1, 2))
	var errs []error
	for back := audit.ChartDays - 1; back >= 0; back-- {
		date, busy := time.Now().UTC().AddDate(0, 0, -back), 0.6+0.3*random.Float64()
		if date.Weekday() == time.Saturday || date.Weekday() == time.Sunday {
			busy /= 5
		}
		for _, name := range slices.Sorted(maps.Keys(d.users)) {
			u := d.users[name]
			if u.Service || name == "freya" || name == "luca" || name == "dmitri" || random.Float64() > busy {
				continue
			}
			// Within that date, and never in the future.
			ago := time.Duration(back)*day + time.Duration(random.Int64N(int64(date.Sub(date.Truncate(day)))+1))
			if random.IntN(9) == 0 {
				stranger := audit.WithActor(d.as(ctx, name, ago+time.Minute), audit.Actor{IP: addressOf(name)})
				errs = append(errs, d.Audit.RecordFailure(stranger, audit.Login, "wrong password", u.Target()))
			}
			ctx := d.as(ctx, name, ago)
			errs = append(errs, d.Audit.Record(ctx, audit.Login, credential.ByPassword, u.Target()), d.Store.NoteLogin(ctx, u.ID, d.now()))
		}
		var uses []gate.Use
		for i, host := range []string{"review", "wiki", "bookings", "invoices", "metrics"} {
			uses = append(uses, gate.Use{AppID: d.apps[host].ID, Day: audit.Day(date), Count: int64(busy * 6000 / float64(1+i*i) * (0.5 + random.Float64()))})
		}
		errs = append(errs, d.Store.AddUses(ctx, uses))
	}
	return errors.Join(errs...)
}

func (d *demo) addSessions(ctx context.Context) error {
	var errs []error
	for i, s := range [][2]string{{"priya", phone}, {"priya", laptop}, {"kofi", laptop}, {"chloe", laptop}, {"mei", laptop}, {"grace", laptop}, {"noor", laptop}} {
		name := s[0]
		token, err := d.Credentials.Open(d.as(ctx, name, time.Duration(30-i)*time.Minute), d.users[name],
			credential.Opening{Kind: credential.Bearer, Provider: credential.ByPassword, IPAddress: addressOf(name), UserAgent: s[1]})
		d.tokens[name], errs = token, append(errs, err)
	}
	return errors.Join(errs...)
}

// addFactors leaves out those whom the demo offers to sign in as.
func (d *demo) addFactors(ctx context.Context) error {
	for _, name := range []string{"noor", "grace"} {
		ctx := d.as(ctx, name, 22*time.Minute)
		caller, err := d.Credentials.Check(ctx, d.tokens[name], "")
		if err != nil {
			return err
		}
		enrolment, err := d.SignIn.Factors.BeginAuthenticator(ctx, caller)
		if err != nil {
			return err
		}
		code, _ := totp.GenerateCode(enrolment.Secret, d.now())
		if _, err := d.SignIn.Factors.ConfirmAuthenticator(ctx, caller, code); err != nil {
			return err
		}
	}
	return nil
}

// addRequests goes through the gate, so that its refusals and observations are its own.
func (d *demo) addRequests(ctx context.Context) error {
	for i, r := range []struct {
		who, agent, method, host, path string
		times, want                    int
	}{
		{"chloe", laptop, "POST", "invoices", "/2026/0412/approve", 1, 403},
		{"kofi", laptop, "GET", "wiki", "/contracts/location-agreements/harbour-warehouse-night-shoot.pdf", 2, 403},
		{"Premiere panel", "Premiere", "GET", "review", "/api/clips", 1, 200},
		{"priya", laptop, "GET", "invoices", "/2026/december", 3, 403},
		{"mei", laptop, "GET", "bookings", "/calendar", 4, 200},
		{"monitor", "Uptime-Kuma/1.23.16", "GET", "bookings", "/status", 24, 200},
		{"webhook", "Stripe/1.0", "POST", "bookings", "/webhooks/payments", 6, 200},
	} {
		d.behind.Store(int64(time.Duration(20-2*i) * time.Minute))
		for range r.times {
			req, _ := http.NewRequestWithContext(ctx, r.method, "http://127.0.0.1:"+d.port+r.path, nil)
			req.Host, req.Header = d.apps[r.host].Origin().Host, http.Header{"User-Agent": {r.agent}, "X-Forwarded-For": {addressOf(r.who)}}
			if token := d.tokens[r.who]; token != "" {
				req.Header.Set("Authorization", "Bearer "+token)
			}
			res, err := http.DefaultClient.Do(req)
			if err != nil {
				return err
			}
			if _ = res.Body.Close(); res.StatusCode != r.want {
				return fmt.Errorf("%s got %d from %s, and not %d", r.who, res.StatusCode, r.host, r.want)
			}
		}
	}
	return nil
}

func (d *demo) lockOut(ctx context.Context, name string) error {
	ctx = audit.WithActor(d.as(ctx, name, time.Minute), audit.Actor{IP: addressOf(name)})
	for range 5 {
		if _, err := d.SignIn.Password(ctx, signin.Client{IP: netip.MustParseAddr(addressOf(name))}, name, "a slip"); !apperr.Is(err, apperr.InvalidCredentials) {
			return fmt.Errorf("locking %s out: %w", name, err)
		}
	}
	return nil
}
