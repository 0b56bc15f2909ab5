package oauth

import (
	"cmp"
	"context"
	"net/netip"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Visitor is the browser that brings a request.
type Visitor struct {
	// Caller.User is nil if nobody is signed in.
	credential.Caller
	// IP is for the record. Address is the one that networks are judged by, and is the zero value if it is unknown.
	IP, Address netip.Addr
	// BrowserIDs are from its cookies.
	BrowserIDs []string
}

// awaitsPromotion reports whether only a promotion that waits for a second factor keeps the visitor out of the app.
func (v Visitor) awaitsPromotion(app *gate.App) bool {
	return v.PendingRole != "" && !admits(app, &v.User.User) && gate.Entry(app, &gate.Caller{Role: v.PendingRole, Groups: v.User.Groups}) == gate.Admitted
}

// explain turns a verdict on the visitor into a refusal that says what they can do, or nil.
func (v Visitor) explain(app *gate.App, verdict gate.Verdict) error {
	switch {
	case verdict.Allowed():
		return nil
	case verdict.Reason == gate.Damaged:
		return app.Damage()
	case verdict.Reason == gate.NeedFactor:
		return apperr.New(apperr.StepUpRequired, "%s Show yours, or set one up.", verdict.Explain(app))
	case verdict.Reason == gate.NeedNetwork:
		return apperr.New(apperr.Forbidden, "%s %s", verdict.Explain(app), gate.ExplainAddress(v.Address))
	case v.awaitsPromotion(app):
		return credential.ErrFactorOwed(v.PendingRole)
	}
	return apperr.New(apperr.Forbidden, "%s You are signed in as %s. Ask your administrator for access.", verdict.Explain(app), v.User.Username)
}

// noteRefusal lists a refused sign-in on the app's page.
func (p *Provider) noteRefusal(v Visitor, app *gate.App, verdict gate.Verdict) {
	if !verdict.Allowed() && verdict.Reason != gate.NeedFactor && verdict.Reason != gate.Damaged {
		p.Apps.NoteRefusal(app, gate.Request{}, gate.Sender{Caller: v.Caller, IP: v.IP, Known: v.Address}, verdict)
	}
}

// checkAdmitted is for a visitor whose session has nothing left to finish.
func (v Visitor) checkAdmitted(app *gate.App) error {
	who, _ := gate.CallerOf(v.Caller)
	return v.explain(app, gate.DecideSignIn(app, v.Address, who))
}

// addGrant completes a grant from the visitor's session, and stores it as a code that lasts for life.
func (p *Provider) addGrant(ctx context.Context, v Visitor, g *Grant, life time.Duration) error {
	now := p.Now()
	// Version 7 ids rise, so lists can be paged by them.
	g.ID, g.UserID, g.SessionID = uuid.Must(uuid.NewV7()).String(), v.User.ID, v.Session.ID
	g.AuthTime, g.VerifiedBy, g.IPAddress = authTime(v.Session), v.Session.VerifiedBy, v.IP.String()
	g.CreatedAt, g.RefreshedAt, g.ExpiresAt, g.EndsAt = now, now, now.Add(life), p.Credentials.AbsoluteEnd(v.Session)
	if g.Offline {
		g.EndsAt = now.Add(offlineLife)
	}
	// The guard keeps a grant from landing just after its session was ended.
	return p.Store.Atomic(p.Credentials.Guard(ctx, v.Caller, role.Readonly), func(ctx context.Context) error {
		// Read again, or a promotion or the removal of a factor at this moment would miss the grant.
		session, err := p.Store.Key(ctx, v.Session.ID)
		if session == nil {
			return cmp.Or(err, error(credential.ErrDead))
		}
		g.RoleLimit, g.FactorShown = session.RoleLimit, session.HasFactor()
		return p.Store.AddGrant(ctx, g, Room{Codes: 100, PerApp: 100, PerUser: 500})
	})
}
