// Package gate keeps the guarded apps and decides who may reach them.
package gate

import (
	"cmp"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/urlpath"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Modes of an App.
const (
	Enforce = "enforce"
	Observe = "observe"
)

// App is a guarded web app.
type App struct {
	ID, Name string
	// URL is the origin where people reach it, and Upstream where the built-in proxy does, if it does.
	URL, Upstream string
	Mode          string
	MinRole       role.Role
	Groups        []string `gorm:"serializer:json"`
	PublicPaths   []string `gorm:"serializer:json"`
	Rules         []Rule   `gorm:"serializer:json"`
	PassPreflight bool
	AuditWrites   bool
	// FromFlags marks the --upstream app, whose addresses come from the flags of each run.
	FromFlags bool
	CreatedAt time.Time
	CreatedBy string

	origin, target *url.URL
	public         []urlpath.Pattern
	patterns       []urlpath.Pattern // one for each rule
	damage         error
}

// Rule narrows who may reach some paths.
type Rule struct {
	Path    string    `json:"path"`
	Methods []string  `json:"methods,omitempty"`
	MinRole role.Role `json:"min_role,omitempty"`
	Groups  []string  `json:"groups,omitempty"`
}

// String describes the rule for the audit log, so that no two rules read alike.
func (r Rule) String() string {
	return fmt.Sprintf("{%q methods %s min_role %s groups %s}", r.Path, audit.Show(r.Methods), audit.Show(r.MinRole), audit.Show(r.Groups))
}

// Origin is URL, parsed.
func (a *App) Origin() *url.URL { return a.origin }

// UpstreamURL is Upstream, parsed, or nil.
func (a *App) UpstreamURL() *url.URL { return a.target }

// Target names the app in the audit log.
func (a *App) Target() audit.Target { return audit.Target{Type: "app", ID: a.ID, Name: a.Name} }

// GroupLists returns every list of group names in the app, for changing in place.
func (a *App) GroupLists() []*[]string {
	lists := []*[]string{&a.Groups}
	for i := range a.Rules {
		lists = append(lists, &a.Rules[i].Groups)
	}
	return lists
}

var methodName = regexp.MustCompile(`^[A-Z][A-Z-]{0,31}$`)

// Compile checks the app, puts it in its usual spelling and prepares it for Decide.
func (a *App) Compile() (err error) {
	if a.Name, err = text.Required("name", a.Name, 100); err != nil {
		return err
	}
	if err := a.compileAddresses(); err != nil {
		return err
	}
	a.Mode, a.MinRole = cmp.Or(a.Mode, Enforce), cmp.Or(a.MinRole, role.Readonly)
	if a.Mode != Enforce && a.Mode != Observe {
		return apperr.Invalid("mode", "The mode is enforce or observe.")
	}
	if err := a.MinRole.Check("min_role"); err != nil {
		return err
	}
	if slices.Contains(a.Groups, Unreadable) {
		return apperr.Invalid("groups", "The stored groups could not be read. Choose them again.")
	}
	a.public, a.patterns = make([]urlpath.Pattern, len(a.PublicPaths)), make([]urlpath.Pattern, len(a.Rules))
	for i, path := range a.PublicPaths {
		if a.public[i], err = urlpath.Parse(strings.TrimSpace(path)); err != nil {
			return apperr.Invalid("public_paths", "The public path %.100q %v.", path, err)
		}
		a.PublicPaths[i] = a.public[i].Text
	}
	for i := range a.Rules {
		if a.patterns[i], err = a.Rules[i].compile(); err != nil {
			return apperr.Invalid("rules", "Rule %d: %v", i+1, err)
		}
	}
	return nil
}

func (a *App) compileAddresses() (err error) {
	if a.origin, err = origin.Parse(a.URL); err != nil {
		return apperr.Invalid("url", "The address %v, as in https://wiki.example.com.", err)
	}
	a.URL, a.target = a.origin.String(), nil
	if a.Upstream = strings.TrimSpace(a.Upstream); a.Upstream == "" {
		return nil
	}
	if a.target, err = origin.Parse(a.Upstream); err != nil {
		return apperr.Invalid("upstream", "The upstream %v, as in http://127.0.0.1:3000.", err)
	}
	a.Upstream = a.target.String()
	return nil
}

func (r *Rule) compile() (urlpath.Pattern, error) {
	r.Path = strings.TrimSpace(r.Path)
	pattern, err := urlpath.Parse(r.Path)
	if err != nil {
		return pattern, apperr.New(apperr.InvalidRequest, "The path %v.", err)
	}
	for i, method := range r.Methods {
		if r.Methods[i] = strings.ToUpper(strings.TrimSpace(method)); !methodName.MatchString(r.Methods[i]) {
			return pattern, apperr.New(apperr.InvalidRequest, "%.40q is not a method. Use names such as GET and POST, or none for all.", method)
		}
	}
	if r.MinRole == "" {
		return pattern, nil
	}
	return pattern, r.MinRole.Check("min_role")
}
