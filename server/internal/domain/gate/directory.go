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
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/urlpath"
)

// Flags is what the command line says about this run.
type Flags struct {
	// Portal is --public-url. It is nil for commands that do not serve.
	Portal      *url.URL
	Upstream    *url.URL
	PublicPaths []urlpath.Pattern
	Listen      []netip.AddrPort
}

// Directory is the apps at one moment. It is shared and must not be modified.
type Directory struct {
	// Apps are sorted by name.
	Apps []*App
	// Fallback is the --upstream app, which answers for every host that is no other app's; else nil.
	Fallback  *App
	byAddress map[string]*App
	byID      map[string]*App
}

// ByHost returns the app that is registered for a Host header, or nil.
func (d *Directory) ByHost(host string) *App { return d.byAddress[origin.Address(host)] }

// ByID returns an app, or nil.
func (d *Directory) ByID(id string) *App { return d.byID[id] }

// NewDirectory compiles stored apps under this run's flags.
func NewDirectory(stored []App, flags Flags) (*Directory, error) {
	d := &Directory{byAddress: map[string]*App{}, byID: map[string]*App{}}
	for i := range stored {
		app := &stored[i]
		if app.FromFlags && flags.Upstream == nil {
			continue
		}
		if err := flags.compile(app); err != nil {
			return nil, apperr.New(apperr.Unavailable, "An app's stored settings are damaged. Remove it with `stagedoor app delete %s`.", app.ID).Because(err)
		}
		d.Apps, d.byID[app.ID] = append(d.Apps, app), app
		// If --public-url has moved onto an app's address, the portal keeps it: the admin needs it to fix the clash.
		if app.FromFlags {
			d.Fallback = app
		} else if !flags.isPortal(app.origin.Host) {
			d.byAddress[origin.Address(app.origin.Host)] = app
		}
	}
	slices.SortFunc(d.Apps, func(a, b *App) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return d, nil
}

// FlagApp returns the --upstream app as it is first stored.
func FlagApp() App {
	return App{ID: uuid.NewString(), Name: "Main app", FromFlags: true, CreatedBy: "(cli)"}
}

func (f Flags) compile(app *App) error {
	if app.FromFlags {
		app.URL, app.Upstream = f.Portal.Scheme+"://"+f.Portal.Host, f.Upstream.String()
	}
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
