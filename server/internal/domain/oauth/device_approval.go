package oauth

import (
	"cmp"
	"context"
	"errors"
	"net/netip"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
)

// maxWrongUserCodes is for one person in DeviceCodeLife. Only someone who is signed in can try one.
const maxWrongUserCodes = 10

// DeviceRequest is what a person is shown before they answer a device.
type DeviceRequest struct {
	*DeviceCode
	App      *gate.App
	AskedAt  time.Time
	ReadOnly bool
}

func errUserCode() error {
	return apperr.Invalid("user_code", "No device is waiting with that code. Check it, or start again on the device: a code works once, for 10 minutes.")
}

func (p *Provider) waitingDevice(ctx context.Context, userCode string) (*DeviceCode, error) {
	d, err := p.Store.DeviceCodeByUserCode(ctx, hashUserCode(userCode))
	if d == nil || d.UserID != nil || !p.Now().Before(d.ExpiresAt) {
		return nil, err
	}
	return d, nil
}

// typedDevice finds a device and counts a wrong code in one transaction, so that racing guesses gain nothing.
func (p *Provider) typedDevice(ctx context.Context, v Visitor, userCode string) (r DeviceRequest, err error) {
	limit := []throttle.Counter{{Key: "user code:" + v.User.ID}}
	if _, err := p.limiter.Load(ctx, limit); err != nil {
		return r, err
	}
	err = p.Store.Atomic(ctx, func(ctx context.Context) error {
		if _, err := p.limiter.Load(ctx, limit); err != nil {
			return err
		}
		if r.DeviceCode, err = p.waitingDevice(ctx, userCode); r.DeviceCode != nil || err != nil {
			return err
		}
		return p.limiter.RateLimit(ctx, limit[0].Key, maxWrongUserCodes, DeviceCodeLife)
	})
	if r.DeviceCode == nil || err != nil {
		return r, cmp.Or(err, errUserCode())
	}
	if r.App, err = p.Apps.Get(ctx, r.AppID); err != nil {
		return r, err
	}
	who, _ := gate.CallerOf(v.Caller)
	p.noteRefusal(v, r.App, gate.DecideKey(r.App, who))
	r.AskedAt, r.ReadOnly = r.ExpiresAt.Add(-DeviceCodeLife), r.GetsKey() && (r.Scope == readOnlyScope || !gate.MayWrite(r.App, who))
	return r, nil
}

// checkApprover leaves a key's networks to the gate, which judges each use. Nothing judges an OpenID client's tokens, so both ends must be inside now.
func (r DeviceRequest) checkApprover(v Visitor) error {
	who, _ := gate.CallerOf(v.Caller)
	if r.GetsKey() {
		return v.explain(r.App, gate.DecideKey(r.App, who))
	}
	var from netip.Addr
	if r.AddressKnown {
		from, _ = netip.ParseAddr(r.IPAddress)
	}
	if verdict := gate.DecideSignIn(r.App, from, who); verdict.Reason == gate.NeedNetwork {
		return apperr.New(apperr.Forbidden, "%s The device asked from %s.", verdict.Explain(r.App), r.IPAddress)
	}
	return v.checkAdmitted(r.App)
}

// FindDevice describes the device that shows a code, to someone who could approve it once they have shown a second factor.
func (p *Provider) FindDevice(ctx context.Context, v Visitor, userCode string) (DeviceRequest, error) {
	r, err := p.typedDevice(ctx, v, userCode)
	if err != nil {
		return r, err
	}
	if err := r.checkApprover(v); !apperr.Is(err, apperr.StepUpRequired) {
		return r, err
	}
	return r, nil
}

// AnswerDevice approves or refuses the device that shows a code.
func (p *Provider) AnswerDevice(ctx context.Context, v Visitor, userCode string, approve bool) error {
	r, err := p.typedDevice(ctx, v, userCode)
	action := audit.DeviceDeny
	if err == nil && approve {
		action, err = audit.DeviceApprove, r.checkApprover(v)
	}
	if err != nil {
		return err
	}
	return p.Store.Atomic(ctx, func(ctx context.Context) error {
		d, err := p.waitingDevice(ctx, userCode)
		if d == nil || d.Hash != r.Hash {
			return cmp.Or(err, errUserCode())
		}
		d.UserID, d.Approved, d.FactorShown = &v.User.ID, approve, v.HasShownFactor()
		if approve && !d.GetsKey() {
			g := &Grant{AppID: d.AppID, Scope: d.Scope, Offline: d.Scope.Has("offline_access"), PublicClient: r.App.PublicClient, CodeHash: d.grantHash()}
			err = p.addGrant(ctx, v, g, d.ExpiresAt.Sub(p.Now()))
		}
		detail := "device: " + audit.Show(d.Name) + "; address: " + d.IPAddress
		return errors.Join(err, p.Store.SaveDeviceCode(ctx, d, maxAnsweredDevices), p.Audit.Record(ctx, action, detail, r.App.Target()))
	})
}
