package httpapi

import (
	"context"
	"net/http"
	"net/netip"

	"github.com/gin-gonic/gin"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

// call is what handlers know of their request beyond the contract.
type call struct {
	w  http.ResponseWriter
	r  *http.Request
	ip netip.Addr
	// Caller is zero on public operations.
	credential.Caller
	byCookie bool
	policy   policy
}

type callKey struct{}

func callOf(ctx context.Context) *call { return ctx.Value(callKey{}).(*call) }

// authorize is the one middleware that authenticates and authorises, as the contract says.
func (p *Portal) authorize(c *gin.Context) {
	r := c.Request
	this := &call{w: c.Writer, r: r, ip: p.Site.ClientIP(r), policy: p.policies[r.Method+" "+c.FullPath()]}
	ctx, actor := r.Context(), audit.Actor{IP: this.ip.String()}
	if !this.policy.public() {
		if err := p.identify(this); err != nil {
			p.fail(c, err)
			return
		}
		ctx, actor = p.Credentials.Guard(ctx, this.Caller, this.policy.Role), this.AuditActor(actor.IP)
	}
	c.Request = r.WithContext(context.WithValue(audit.WithActor(ctx, actor), callKey{}, this))
}

func (p *Portal) identify(this *call) (err error) {
	r := this.r
	if this.Caller, this.byCookie, err = p.Site.PortalCaller(r, p.Credentials.Checker(r.Context(), "")); err != nil {
		return err
	}
	if this.byCookie && r.Method != http.MethodGet {
		if err := p.checkCSRF(r); err != nil {
			return err
		}
	}
	return this.policy.admit(this.Caller, r.Method)
}

// readmit repeats the checks of a request that is still being answered.
func (d *Deps) readmit(ctx context.Context) error {
	this := callOf(ctx)
	caller, err := d.Credentials.Recheck(ctx, this.Caller)
	if err != nil {
		return err
	}
	return this.policy.admit(caller, this.r.Method)
}

func (d *Deps) checkCSRF(r *http.Request) error {
	switch {
	case r.Header.Get("X-Requested-With") == "":
		return apperr.New(apperr.CSRF, "A request that uses the cookie must have an X-Requested-With header.")
	case !d.Site.OwnOrigin(r):
		return apperr.New(apperr.CSRF, "This page's address is not the one that Stagedoor was asked by. Behind a proxy, pass the Host header on or set --public-url; for another site of yours, use --allowed-origins.")
	}
	return nil
}
