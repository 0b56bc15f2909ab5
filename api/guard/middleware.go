package guard

import (
	"context"
	"fmt"
	"net/http"
	"strings"
)

// policy is what a middleware wants beyond, or short of, Stagedoor's own verdict.
type policy struct {
	optional, needsUser bool
	least               Role
}

// Protect does what Stagedoor's own proxy would. On a public path, in observe mode and
// under --auth-enabled=false, that lets a request through with no user.
func (g *Guard) Protect(next http.Handler) http.Handler { return g.wrap(next, policy{}) }

// RequireAuth lets through only signed-in people whom Stagedoor admits, even on a public path.
func (g *Guard) RequireAuth(next http.Handler) http.Handler {
	return g.wrap(next, policy{needsUser: true})
}

// OptionalAuth lets everyone through. Whoever Stagedoor would refuse arrives with no user.
func (g *Guard) OptionalAuth(next http.Handler) http.Handler {
	return g.wrap(next, policy{optional: true})
}

// RequireRole is RequireAuth for people of at least a role. It panics if there is no such role.
func (g *Guard) RequireRole(least Role) func(http.Handler) http.Handler {
	if least.rank() < 0 {
		panic(fmt.Sprintf("guard: there is no role %q", least))
	}
	return func(next http.Handler) http.Handler { return g.wrap(next, policy{needsUser: true, least: least}) }
}

func (g *Guard) wrap(next http.Handler, p policy) http.Handler {
	handoff := g.Handoff()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if cannotBeJudged(r) {
			refuse(w, r.Header, http.StatusMethodNotAllowed, problem{Error: "method_not_allowed", Message: "This request opens a tunnel that cannot be checked. Use an ordinary method and path."})
			return
		}
		// HTTP/2 can carry these, and the check's headers would lose them at either end.
		if strings.ContainsAny(r.Method, " \t") || strings.ContainsAny(r.RequestURI, " \t") {
			refuse(w, r.Header, http.StatusBadRequest, problem{Error: "invalid_request", Message: "The method or URL has a space in it. In a URL, write that as %20."})
			return
		}
		if strings.HasPrefix(r.URL.Path, Path) {
			handoff.ServeHTTP(w, r)
			return
		}
		v, err := g.verdictOn(r, p.optional)
		switch {
		case err != nil:
			g.unavailable(w, r, err)
		case v.refusal != nil && (!p.optional || !v.refusal.isAboutCaller()):
			v.refusal.copyTo(w)
		case p.needsUser && v.user == nil:
			g.askToSignIn(w, v.question)
		case p.least != "" && !v.user.HasRole(p.least):
			refuse(w, v.question, http.StatusForbidden, problem{Error: "forbidden", Message: fmt.Sprintf("This needs the role %s or higher.", p.least)})
		default:
			r = r.WithContext(context.WithValue(context.WithValue(r.Context(), verdictKey{g}, v), userKey{}, v.user))
			r.Header = g.forApp(r.Header)
			next.ServeHTTP(w, r)
		}
	})
}

// cannotBeJudged spots HTTP/2's preface, which an h2c handler takes for the start of a tunnel,
// and a CONNECT such as x://admin/a, in which net/http finds another path than URL parsers do.
func cannotBeJudged(r *http.Request) bool {
	return r.Method == "PRI" || r.Method == http.MethodConnect && strings.Index(r.RequestURI, "/") > 0
}

// verdictKey lets middleware be nested, although the outer one removes the keys from the request.
type verdictKey struct{ guard *Guard }

func (g *Guard) verdictOn(r *http.Request, wantJSON bool) (*verdict, error) {
	earlier, _ := r.Context().Value(verdictKey{g}).(*verdict)
	switch {
	case earlier == nil:
		return g.ask(r.Context(), g.describe(r), wantJSON)
	case earlier.refusal != nil && !wantJSON && isPageLoad(earlier.question):
		// OptionalAuth got this refusal as JSON, and a person now needs it as a page.
		return g.ask(r.Context(), earlier.question, false)
	}
	return earlier, nil
}
