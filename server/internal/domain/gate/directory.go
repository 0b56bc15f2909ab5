package gate

import (
	"cmp"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/upstream"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/urlpath"
)

// Flags is what the command line says about this run.
type Flags struct {
	// Portal is --public-url. It is nil for commands that do not serve.
	Portal      *url.URL
	Upstream    *url.URL
	PublicPaths []urlpath.Pattern
	OAuthAccess bool
	Listen      []netip.AddrPort
	SocketDirs  []string
}

func (f Flags) sockets() upstream.Sockets {
	sockets := upstream.Sockets{Dirs: f.SocketDirs}
	if f.Upstream != nil && f.Upstream.Scheme == upstream.Unix {
		sockets.Main = f.Upstream.Path
	}
	return sockets
}

// Directory is the apps at one moment. It is shared and must not be modified.
type Directory struct {
	// Apps are sorted by name.
	Apps []*App
	// Fallback is the --upstream app, which answers for every host that is no other app's; else nil.
	Fallback  *App
	byAddress map[string]*App
	byID      map[string]*App
	// byName has an app for each host name in byAddress.
	byName map[string]*App
	// lost is a damaged app whose address cannot be read, so that any host may be its own.
	lost *App
}

// ByHost returns the app that is registered for a Host header, or nil.
func (d *Directory) ByHost(host string) *App { return d.byAddress[origin.Address(host)] }

// ByID returns an app, or nil.
func (d *Directory) ByID(id string) *App { return d.byID[id] }

// AsksForFactor reports whether any app or rule needs a second factor. A damaged app may.
func (d *Directory) AsksForFactor() bool {
	return slices.ContainsFunc(d.Apps, func(a *App) bool {
		return a.damage != nil || a.SecondFactor || slices.ContainsFunc(a.Rules, func(r Rule) bool { return r.SecondFactor })
	})
}

// FallbackHost returns the Host that the --upstream app receives for a request to a host that is no other app's.
// A server that holds several sites picks one by name and ignores the port, so it must not get another app's name.
func (d *Directory) FallbackHost(host string) (string, error) {
	portal := d.Fallback.origin
	if host == "" {
		return portal.Host, nil
	}
	name, ok := origin.Hostname(host)
	if !ok {
		return "", apperr.New(apperr.InvalidRequest, "%.100q is not a host name with an optional port. Check Host, and X-Forwarded-Host if a proxy is in front.", host)
	}
	if d.lost != nil && origin.Address(host) != origin.Address(portal.Host) {
		return "", d.lost.damage
	}
	ip, notIP := netip.ParseAddr(name)
	if notIP == nil {
		name = ip.Unmap().String()
	}
	switch {
	case d.byName[name] == nil:
		return host, nil
	case notIP == nil && origin.Address(host) != origin.Address(portal.Host):
		// Without DNS, apps share an IP address and differ by port.
		return portal.Host, nil
	case name == portal.Hostname():
		return host, nil
	}
	return "", apperr.New(apperr.UnknownApp, "The app at %s has another port. Use its address as it is under Apps. For the main app to share that name, put the name in --public-url.", name)
}

// NewDirectory compiles stored apps under this run's flags. One that fails is listed with its Damage, and keeps its address.
func NewDirectory(stored []App, flags Flags) *Directory {
	d := &Directory{byAddress: map[string]*App{}, byID: map[string]*App{}, byName: map[string]*App{}}
	for i := range stored {
		app := &stored[i]
		if app.FromFlags && flags.Upstream == nil {
			continue
		}
		flags.compileStored(app)
		d.Apps, d.byID[app.ID] = append(d.Apps, app), app
		switch {
		case app.FromFlags:
			d.Fallback = app
		case !app.HasSite():
		case app.origin.Host == "":
			d.lost = app
		// If --public-url has moved onto an app's address, the portal keeps it: the admin needs it to fix the clash.
		case !flags.isPortal(app.origin.Host):
			d.byAddress[origin.Address(app.origin.Host)], d.byName[app.origin.Hostname()] = app, app
		}
	}
	slices.SortFunc(d.Apps, func(a, b *App) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return d
}

// FlagAppCreator is the CreatedBy of the --upstream app.
const FlagAppCreator = audit.CLICreator

// FlagApp returns the --upstream app as it is first stored.
func FlagApp() App {
	return App{ID: uuid.NewString(), Name: "Main app", FromFlags: true, CreatedBy: FlagAppCreator}
}

func (f Flags) compile(app *App) error {
	if app.FromFlags && f.Upstream != nil {
		app.URL, app.Upstream = f.Portal.Scheme+"://"+f.Portal.Host, f.Upstream.String()
	}
	if app.FromFlags && f.OAuthAccess {
		app.holdOAuthAccess()
	}
	app.sockets = f.sockets()
	err := app.Compile()
	if app.FromFlags {
		app.public = append(app.public, f.PublicPaths...)
	}
	return err
}

func (f Flags) isPortal(host string) bool {
	return f.Portal != nil && origin.Address(host) == origin.Address(f.Portal.Host)
}

// PointsBack reports whether a URL is recognisably Stagedoor's own.
func (f Flags) PointsBack(u *url.URL) bool {
	ip, _ := netip.ParseAddr(u.Hostname())
	if ip.IsUnspecified() || !ip.IsValid() && origin.IsLoopback(u.Hostname()) {
		ip = netip.AddrFrom4([4]byte{127, 0, 0, 1})
	}
	return slices.ContainsFunc(f.Listen, func(listen netip.AddrPort) bool {
		return strconv.Itoa(int(listen.Port())) == origin.Port(u) && (listen.Addr() == ip || listen.Addr().IsUnspecified() && isOwn(ip))
	})
}

func isOwn(ip netip.Addr) bool {
	own, _ := net.InterfaceAddrs()
	return ip.IsLoopback() || slices.ContainsFunc(own, func(a net.Addr) bool {
		prefix, err := netip.ParsePrefix(a.String())
		return err == nil && prefix.Addr() == ip
	})
}
