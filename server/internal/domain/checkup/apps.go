package checkup

import (
	"context"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/upstream"
)

// Probe is what one of an app's servers answered.
type Probe struct {
	// Subject is the app's name, with a route's path after it.
	Subject string
	upstream.Finding
}

// ProbeApp tries an app's upstream and its routes.
func ProbeApp(ctx context.Context, a *gate.App) []Probe {
	if a.Upstream == "" || a.Damage() != nil {
		return nil
	}
	main, routes := gate.Probe(ctx, a)
	probes := []Probe{{a.Name, main}}
	for _, route := range routes {
		probes = append(probes, Probe{a.Name + " " + route.Path, route.Finding})
	}
	return probes
}

// App checks what needs no network. contact is nil if no proxy has asked about the app.
func App(a *gate.App, contact *gate.Contact) (found []Finding) {
	add := func(kind Kind, level Level, message string) {
		found = append(found, Finding{Kind: kind, Level: level, Subject: a.Name, Message: message, AppID: a.ID})
	}
	if damage := a.Damage(); damage != nil {
		add(AppDamaged, Problem, damage.Error())
		return found
	}
	switch {
	case !a.IsClient():
	case !a.PublicClient && a.ClientSecretHash == "":
		add(AppNoSecret, Problem, "it has no client secret, so it cannot sign anyone in; make one on its screen")
	default:
		add(AppNoSecret, Fine, "it signs people in by OpenID Connect")
	}
	switch {
	case contact == nil && a.Upstream == "" && !a.IsClient():
		add(AppUnguarded, Problem, "it has no upstream and no proxy has asked about it; give it an upstream, or install its snippet and open it once")
	case contact == nil && a.Upstream != "" && a.IsClient():
		add(AppUnguarded, Problem, "no request for its address has reached Stagedoor, so people may be going round the gate; make the address lead here, and open it once")
	case contact != nil && a.Upstream == "":
		add(AppUnguarded, Fine, contact.Proxy+" last asked about it at "+contact.SeenAt.UTC().Format(time.RFC3339))
	}
	if a.Mode == gate.Observe && a.HasSite() {
		add(AppObserving, Note, "it is in observe mode, so anyone can open it with no sign-in; look at what would be refused, then enforce")
	}
	return found
}
