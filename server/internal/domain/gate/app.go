// Package gate keeps the guarded apps and decides who may reach them.
package gate

import (
	"cmp"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/upstream"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/urlpath"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Modes of an App.
const (
	Enforce = "enforce"
	Observe = "observe"
)

// App is a guarded web app, an OpenID client, or both.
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
	// Preset names the Preset that the app was made from, or is empty.
	Preset string

	// ReadMethods and the POSTs to ReadPaths only read.
	ReadMethods  []string    `gorm:"serializer:json"`
	ReadPaths    []string    `gorm:"serializer:json"`
	Networks     []string    `gorm:"serializer:json"`
	Exemptions   []Exemption `gorm:"serializer:json"`
	SecondFactor bool
	// SignedIdentity adds Remote-Token to what the app is told.
	SignedIdentity bool
	// OAuthAccess lets programs ask a person for a token for this app.
	OAuthAccess bool `gorm:"column:oauth_access"`

	Client

	// These apply to the built-in proxy alone.
	UpstreamHost           string
	UpstreamFingerprint    string
	UpstreamCA             string `gorm:"column:upstream_ca"`
	UpstreamUsername       string
	SealedUpstreamPassword string
	Headers                []Header `gorm:"serializer:json"`
	Routes                 []Route  `gorm:"serializer:json"`

	// FromFlags marks the --upstream app, whose addresses come from the flags of each run.
	FromFlags bool
	CreatedAt time.Time
	CreatedBy string

	// belowFlag is set while --oauth-access overrides two fields.
	belowFlag *overridden

	origin          *url.URL
	public, reading []urlpath.Pattern
	rules           []compiledRule
	networks        networks
	exemptions      []compiledExemption
	usesAddress     bool
	sockets         upstream.Sockets
	// backends has the routes, longest first, and then the upstream. It is empty without an upstream.
	backends []Backend
	outgoing []outgoingHeader
	// newPassword is an upstream password that is yet to be sealed.
	newPassword string
	lostSecrets []string
	// clientProblem is what EditClient found wrong.
	clientProblem error
	damage        error
}

// Origin is URL, parsed. It has no host if the app has no site.
func (a *App) Origin() *url.URL { return a.origin }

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

// Compile checks the app, puts it in its usual spelling and prepares it for Decide.
func (a *App) Compile() (err error) {
	if a.Name, err = text.Required("name", a.Name, 100); err != nil {
		return err
	}
	a.URL = strings.TrimSpace(a.URL)
	if err := a.compileClient(); err != nil {
		return err
	}
	if !a.HasSite() {
		a.origin = &url.URL{}
	} else if a.origin, err = origin.Parse(a.URL); err != nil {
		return apperr.Invalid("url", "The address %v, as in https://wiki.example.com.", err)
	}
	a.URL = a.origin.String()
	for _, compile := range []func() error{a.compileBackends, a.compileAudience, a.compileRules, a.compileReading, a.compileNetworks, a.compileHeaders} {
		if err := compile(); err != nil {
			return err
		}
	}
	return nil
}

func (a *App) compileAudience() (err error) {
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
	a.public = make([]urlpath.Pattern, len(a.PublicPaths))
	for i, path := range a.PublicPaths {
		if a.public[i], err = urlpath.Parse(strings.TrimSpace(path)); err != nil {
			return apperr.Invalid("public_paths", "The public path %.100q %v.", path, err)
		}
		a.PublicPaths[i] = a.public[i].Text
	}
	return nil
}
