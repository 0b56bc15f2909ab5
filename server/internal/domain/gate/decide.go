package gate

import (
	"net/netip"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/urlpath"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Request is what the decision knows of a request.
type Request struct {
	Method string
	// Override is a method that a header asks the app to use in place of Method.
	Override string
	// Path is as it was sent, without the query.
	Path      string
	WebSocket bool
	// Destinations are the values of the Destination header, which names where WebDAV's COPY and MOVE write.
	Destinations []string
	// Address is the client's. It is the zero value if it is unknown, and may be unless App.UsesAddress.
	Address netip.Addr
	// CrossSite is true for an unsafe request that another site's page made.
	CrossSite bool
}

// AnyMethod is an Override that every rule covers.
const AnyMethod = "*"

// Unsafe reports whether the request is more than a GET, HEAD or OPTIONS, and so is not for another site's page to make.
func (r Request) Unsafe() bool {
	return r.WebSocket || !isSafe(r.Method) || r.Override != "" && !isSafe(r.Override)
}

func isSafe(method string) bool { return method == "GET" || method == "HEAD" || method == "OPTIONS" }

// Reason says why a request passes or not.
type Reason string

// The reasons. The first three allow.
const (
	Public      Reason = "public"
	Exempt      Reason = "exempt"
	Admitted    Reason = "admitted"
	NeedSignIn  Reason = "sign_in"
	NeedRole    Reason = "role"
	NeedGroup   Reason = "group"
	NeedNetwork Reason = "network"
	NeedFactor  Reason = "second_factor"
	ReadOnly    Reason = "read_only"
	OtherApp    Reason = "other_app"
	Damaged     Reason = "damaged"
)

// Verdict is a decision.
type Verdict struct {
	Reason Reason
	// Rule counts from 1 and names the rule that refused; 0 stands for the app itself.
	Rule int
	// Pattern is the public path or the exemption that matched.
	Pattern string
}

// Allowed reports whether the request may pass.
func (v Verdict) Allowed() bool {
	return v.Reason == Admitted || v.Reason == Public || v.Reason == Exempt
}

// Decide is the one access decision, and is pure. The app must be compiled; a nil caller is anonymous.
func Decide(app *App, req Request, who *Caller) Verdict { return decide(app, req, who, true) }

// Admits reports whether the app and its rules admit the caller, with no help from a public path or an exemption.
func Admits(app *App, req Request, who *Caller) bool { return decide(app, req, who, false).Allowed() }

func decide(app *App, req Request, who *Caller, openings bool) Verdict {
	verdict := decidePath(app, req, who, openings)
	if !verdict.Allowed() {
		return verdict
	}
	for _, write := range req.destinationWrites() {
		if there := decidePath(app, write, who, openings); !there.Allowed() {
			return there
		}
	}
	return verdict
}

func decidePath(app *App, req Request, who *Caller, openings bool) Verdict {
	if app.damage != nil {
		return Verdict{Reason: Damaged}
	}
	readings := urlpath.Read(req.Path)
	if pattern := readings.AllIn(app.public); openings && pattern != nil {
		return Verdict{Reason: Public, Pattern: pattern.Text}
	}
	if pattern := app.exemption(req, readings); openings && pattern != nil {
		return Verdict{Reason: Exempt, Pattern: pattern.Text}
	}
	if who == nil {
		return Verdict{Reason: NeedSignIn}
	}
	if reason := Entry(app, who); reason != Admitted {
		return Verdict{Reason: reason}
	}
	if !app.networks.admit(req.Address) {
		return Verdict{Reason: NeedNetwork}
	}
	if who.readsOnly() && app.writes(req, readings) {
		return Verdict{Reason: ReadOnly}
	}
	// A missing factor is held back until last, so that nobody shows one only to be refused for something else.
	verdict := Verdict{Reason: Admitted}
	if app.SecondFactor && !who.SecondFactor {
		verdict.Reason = NeedFactor
	}
	if len(app.Rules) == 0 {
		return verdict
	}
	folded := readings.Fold()
	asGet := app.mayRead(req, &folded)
	for i := range app.Rules {
		rule := &app.Rules[i]
		if !folded.AnyIn(&app.rules[i].pattern) || !rule.covers(req.Method) && !rule.covers(req.Override) && (!asGet || !rule.covers("GET")) {
			continue
		}
		if reason := who.meets(rule.MinRole, rule.Groups); reason != Admitted {
			return Verdict{Reason: reason, Rule: i + 1}
		}
		if !app.rules[i].networks.admit(req.Address) {
			return Verdict{Reason: NeedNetwork, Rule: i + 1}
		}
		if rule.SecondFactor && !who.SecondFactor && verdict.Allowed() {
			verdict = Verdict{Reason: NeedFactor, Rule: i + 1}
		}
	}
	return verdict
}

// Entry says whether the caller has the role and group for the app itself, and a key for it.
func Entry(app *App, who *Caller) Reason {
	if app.damage != nil {
		return Damaged
	}
	if len(who.AppIDs) > 0 && !slices.Contains(who.AppIDs, app.ID) {
		return OtherApp
	}
	return who.meets(app.MinRole, app.Groups)
}

// DecideSignIn is the decision on signing in to the app by OpenID Connect, which has no path for rules to cover.
func DecideSignIn(app *App, from netip.Addr, who *Caller) Verdict {
	if Entry(app, who) == Admitted && !app.networks.admit(from) {
		return Verdict{Reason: NeedNetwork}
	}
	return DecideKey(app, who)
}

// DecideKey is the decision on getting a key for the app, whose networks and rules then apply to each use.
func DecideKey(app *App, who *Caller) Verdict {
	reason := Entry(app, who)
	if reason == Admitted && app.SecondFactor && !who.SecondFactor {
		reason = NeedFactor
	}
	return Verdict{Reason: reason}
}

func (c *Caller) meets(minimum role.Role, groups []string) Reason {
	switch {
	case !c.Role.AtLeast(minimum):
		return NeedRole
	case len(groups) > 0 && !slices.ContainsFunc(groups, func(g string) bool { return slices.Contains(c.Groups, g) }):
		return NeedGroup
	}
	return Admitted
}
