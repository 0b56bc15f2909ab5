package oauth

import (
	"cmp"
	"context"
	"errors"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// pollDevice answers a device that asks whether it has been approved. It writes nothing until then.
func (p *Provider) pollDevice(ctx context.Context, c *Client, params Parameters) (*Tokens, error) {
	if err := checkDeviceClient(c); err != nil {
		return nil, err
	}
	if params.Get("device_code") == "" {
		return nil, NewError(InvalidRequest, "device_code is missing.")
	}
	d, err := p.approvedDevice(ctx, c, secret.Hash(params.Get("device_code")))
	switch {
	case err != nil:
		return nil, err
	case d.GetsKey():
		return p.giveKey(ctx, c, d)
	}
	return p.exchange(ctx, params, exchange{
		find: func(ctx context.Context) (*Grant, error) {
			if g, err := p.Store.GrantByCode(ctx, d.grantHash()); err != nil || g != nil && g.isFor(c) && !g.redeemed() && p.Now().Before(g.EndsAt) {
				return g, err
			}
			return nil, NewError(InvalidGrant, "The device code has been used, or the session that approved it has ended. Start again.")
		},
		advance: func(ctx context.Context, g *Grant, u *account.User) (string, Scope, error) {
			refresh, scope, err := p.redeem(ctx, g, u)
			return refresh, scope, errors.Join(err, p.Store.DeleteDeviceCode(ctx, d.Hash))
		},
	})
}

// approvedDevice returns the client's device code, or says why the device gets nothing yet.
func (p *Provider) approvedDevice(ctx context.Context, c *Client, hash string) (*DeviceCode, error) {
	d, err := p.Store.DeviceCode(ctx, hash)
	now := p.Now()
	switch {
	case err != nil:
		return nil, err
	case d == nil || d.ClientID != c.ID:
		return nil, NewError(InvalidGrant, "The device code is not one of this client's, or it has been used. Start again.")
	case d.UserID != nil && !d.Approved:
		return nil, NewError(AccessDenied, "The person refused this device, or has since been signed out everywhere.")
	case !now.Before(d.ExpiresAt):
		return nil, NewError(ExpiredToken, "The code was not approved within 10 minutes. Start again.")
	case d.Approved:
		return d, nil
	}
	last, _ := p.polled.GetIfPresent(hash)
	if p.polled.Set(hash, now); now.Sub(last) < PollInterval-pollSlack {
		return nil, NewError(SlowDown, "Wait 5 seconds longer between polls.")
	}
	return nil, NewError(AuthorizationPending, "Nobody has approved the code yet.")
}

// giveKey makes the key only now, so that its secret is never stored.
func (p *Provider) giveKey(ctx context.Context, c *Client, d *DeviceCode) (*Tokens, error) {
	tokens := &Tokens{ExpiresIn: deviceKeyLife, Scope: d.Scope}
	err := p.Store.Atomic(ctx, func(ctx context.Context) error {
		d, err := p.approvedDevice(ctx, c, d.Hash)
		if err != nil {
			return err
		}
		u, refusal, err := p.SignIns.admitTo(ctx, d.AppID, Proof{UserID: *d.UserID, FactorShown: d.FactorShown}, (*gate.App).HasSite)
		if u == nil {
			return cmp.Or(err, error(NewError(AccessDenied, "%s", refusal)))
		}
		asPerson := audit.WithActor(ctx, audit.Actor{Type: audit.ByUser, ID: u.ID, Name: u.Username, IP: d.IPAddress})
		_, tokens.Access, err = p.Credentials.CreateKey(asPerson, u, credential.Draft{
			Name: d.Name, ExpiresAt: new(p.Now().Add(deviceKeyLife)), ReadOnly: d.Scope == readOnlyScope, AppIDs: []string{d.AppID}, FactorShown: d.FactorShown, Device: true,
		})
		if apperr.Is(err, apperr.Conflict) {
			return NewError(AccessDenied, "%v", err)
		}
		return cmp.Or(err, p.Store.DeleteDeviceCode(ctx, d.Hash))
	})
	if refusal, ok := errors.AsType[*Error](err); ok && refusal.Code == AccessDenied {
		// A device that has been told no must not get a key by asking again.
		err = cmp.Or(p.Store.DeleteDeviceCode(ctx, d.Hash), err)
	}
	if err != nil {
		return nil, err
	}
	return tokens, nil
}
