package gate

import (
	"slices"
	"strings"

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
}

// AnyMethod is an Override that every rule covers.
const AnyMethod = "*"

// Writes reports whether the request can change something.
func (r Request) Writes() bool {
	reads := func(method string) bool { return method == "GET" || method == "HEAD" || method == "OPTIONS" }
	return r.WebSocket || !reads(r.Method) || r.Override != "" && !reads(r.Override)
}

// Reason says why a request passes or not.
type Reason string

// The reasons. The first two allow.
const (
	Public     Reason = "public"
	Admitted   Reason = "admitted"
	NeedSignIn Reason = "sign_in"
	NeedRole   Reason = "role"
	NeedGroup  Reason = "group"
	ReadOnly   Reason = "read_only"
	OtherApp   Reason = "other_app"
	Damaged    Reason = "damaged"
)

// Verdict is a decision.
type Verdict struct {
	Reason Reason
	// Rule counts from 1 and names the rule that refused; 0 stands for the app itself.
	Rule int
	// Pattern is the public path that matched.
	Pattern string
}

// Allowed reports whether the request may pass.
func (v Verdict) Allowed() bool { return v.Reason == Public || v.Reason == Admitted }

// Decide is the one access decision, and is pure. The app must be compiled; a nil caller is anonymous.
func Decide(app *App, req Request, who *Caller) Verdict {
	verdict := decidePath(app, req, who)
	if !verdict.Allowed() {
		return verdict
	}
	for _, write := range req.destinationWrites() {
		if there := decidePath(app, write, who); !there.Allowed() {
			return there
		}
	}
	return verdict
}

func decidePath(app *App, req Request, who *Caller) Verdict {
	if app.damage != nil {
		return Verdict{Reason: Damaged}
	}
	readings := urlpath.Read(req.Path)
	if pattern := readings.AllIn(app.public); pattern != nil {
		return Verdict{Reason: Public, Pattern: pattern.Text}
	}
	if who == nil {
		return Verdict{Reason: NeedSignIn}
	}
	if reason := Entry(app, who); reason != Admitted {
		return Verdict{Reason: reason}
	}
	if who.readsOnly() && req.Writes() {
		return Verdict{Reason: ReadOnly}
	}
	if len(app.Rules) == 0 {
		return Verdict{Reason: Admitted}
	}
	folded := readings.Fold()
	for i := range app.Rules {
		rule := &app.Rules[i]
		if !folded.AnyIn(&app.patterns[i]) || !rule.covers(req.Method) && !rule.covers(req.Override) {
			continue
		}
		if reason := who.meets(rule.MinRole, rule.Groups); reason != Admitted {
			return Verdict{Reason: reason, Rule: i + 1}
		}
	}
	return Verdict{Reason: Admitted}
}

// Entry says whether the caller satisfies the app itself, its rules aside.
func Entry(app *App, who *Caller) Reason {
	if app.damage != nil {
		return Damaged
	}
	if len(who.AppIDs) > 0 && !slices.Contains(who.AppIDs, app.ID) {
		return OtherApp
	}
	return who.meets(app.MinRole, app.Groups)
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

// covers ignores letter case, as some frameworks do.
func (r *Rule) covers(method string) bool {
	return len(r.Methods) == 0 || method == AnyMethod || slices.ContainsFunc(r.Methods, func(m string) bool {
		return strings.EqualFold(m, method) || m == "GET" && strings.EqualFold(method, "HEAD")
	})
}

// Explain puts a verdict on this app into words.
func (v Verdict) Explain(app *App) string {
	subject, minimum, groups := app.Name, app.MinRole, app.Groups
	if v.Rule > 0 {
		rule := app.Rules[v.Rule-1]
		subject, minimum, groups = rule.Path+" in "+app.Name, rule.MinRole, rule.Groups
	}
	switch v.Reason {
	case Public:
		return "The public path " + v.Pattern + " lets anyone through."
	case NeedSignIn:
		return "Sign in, or send an API key, to reach " + app.Name + "."
	case NeedRole:
		return subject + " needs the role " + string(minimum) + " or a higher one."
	case NeedGroup:
		return subject + " is only for members of " + strings.Join(groups, " or ") + "."
	case ReadOnly:
		return "Read-only access cannot change anything in " + app.Name + " or open a WebSocket."
	case OtherApp:
		return "This API key is limited to other apps than " + app.Name + "."
	case Damaged:
		return app.damage.Error()
	default:
		return app.Name + " admits this caller, and no rule stands in the way."
	}
}
