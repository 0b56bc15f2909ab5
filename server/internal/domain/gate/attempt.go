package gate

import (
	"net/netip"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

// Sender is who made a request. Caller.User is nil for a stranger.
type Sender struct {
	credential.Caller
	// IP is for the record, and may be a proxy's. Known is the client's own, or the zero value.
	IP, Known netip.Addr
	UserAgent string
}

// Attempt is what is kept of a request that was refused, or would have been: enough to show it and to decide it again.
type Attempt struct {
	// Message is the reason in words, as the app stood then.
	Message, IPAddress, UserAgent string
	AddressKnown                  bool
	// KeyName names the API key or the program, if it was no session.
	KeyName                                        string
	ReadOnlyKey, FactorShown, WebSocket, CrossSite bool
	// Incomplete is true if the decision rested on something that is not kept.
	Incomplete bool
	Count      int
	LastSeenAt time.Time
}

const (
	maxKeptPath  = 500
	maxKeptAgent = 200
)

// kept clones what it returns, which is a slice of the whole request.
func kept(s string, limit int) string { return strings.Clone(text.Force(s, limit)) }

func (s *Service) attempt(req Request, from Sender, message string) Attempt {
	a := Attempt{
		Message: message, IPAddress: from.IP.String(), AddressKnown: from.Known.IsValid(), UserAgent: kept(from.UserAgent, maxKeptAgent),
		WebSocket: req.WebSocket, CrossSite: req.CrossSite,
		Incomplete: req.Override != "" || len(req.Destinations) > 0 || text.Force(req.Path, maxKeptPath) != req.Path, Count: 1, LastSeenAt: s.now(),
	}
	if from.Known.IsValid() {
		a.IPAddress = from.Known.String()
	}
	if who, _ := CallerOf(from.Caller); who != nil {
		a.KeyName, a.ReadOnlyKey, a.FactorShown = from.AuditActor("").KeyName, who.ReadOnly, who.SecondFactor
	}
	return a
}

// Review is what the same request would meet now.
type Review struct {
	// Person is nil for a stranger.
	Person *account.Listed
	Cured  bool
	// Now is the verdict, and Cure is nil unless it refuses.
	Now  Verdict
	Cure *Cure
}

// review decides a request again. One with no method was a sign-in by OpenID Connect.
func (a *Attempt) review(app *App, method, path string, reason Reason, person *account.Listed) Review {
	req := Request{Method: method, Path: path, WebSocket: a.WebSocket, CrossSite: a.CrossSite}
	if a.AddressKnown {
		req.Address, _ = netip.ParseAddr(a.IPAddress)
	}
	var who *Caller
	if person != nil {
		who = callerFor(person)
		// A key's limits never change, while a person can show a factor at any time.
		if a.KeyName != "" {
			who.ReadOnly, who.SecondFactor = a.ReadOnlyKey, a.FactorShown
		}
		if reason == OtherApp {
			who.AppIDs = []string{"another"}
		}
	}
	r := Review{Person: person, Now: decideFor(app, req, person, who)}
	r.Cured, r.Cure = r.Now.Allowed() && !a.Incomplete, r.Now.Cure(app, who, a.KeyName != "")
	return r
}
