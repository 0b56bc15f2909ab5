package httpapi

import (
	"context"
	"crypto/sha256"
	"errors"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

func redirect(ctx context.Context, location string) { callOf(ctx).w.Header().Set("Location", location) }

func (h handlers) continueTo(ctx context.Context, next string) error {
	apps, err := h.Apps.Directory(ctx)
	if err != nil {
		return err
	}
	if to, ok := apps.Resolve(next, h.Site.Portal); ok {
		redirect(ctx, to.URL())
	} else {
		redirect(ctx, h.Site.Base+"/")
	}
	return nil
}

func (h handlers) ContinueTo(ctx context.Context, req api.ContinueToRequestObject) (api.ContinueToResponseObject, error) {
	return api.ContinueTo303Response{}, h.continueTo(ctx, value(req.Params.Next))
}

func (h handlers) HandOff(ctx context.Context, req api.HandOffRequestObject) (api.HandOffResponseObject, error) {
	r, state := callOf(ctx).r, value(req.Params.State)
	apps, err := h.Apps.Directory(ctx)
	if err != nil {
		return nil, err
	}
	to, _ := apps.Resolve(value(req.Params.Next), h.Site.Portal)
	if to.App == nil || len(state) != 2*sha256.Size {
		redirect(ctx, h.Site.Base+"/")
		return api.HandOff303Response{}, nil
	}
	caller, err := h.Site.Cookies.Session(h.Site.Secure(r)).Caller(r.Header, h.Credentials.Checker(ctx, ""))
	if err != nil && !errors.Is(err, credential.ErrDead) {
		return nil, err
	}
	if caller.Session == nil || caller.Unfinished() != nil {
		redirect(ctx, h.Site.LoginPath(r.URL.RequestURI()))
		return api.HandOff303Response{}, nil
	}
	if ticket.CheckLink("next", to.URL()) != nil {
		to.Path = "/"
	}
	holder := ticket.ForSession(caller.User.ID, caller.Session.ID)
	code, err := h.Handoffs.Issue(ctx, holder, gate.Handoff{SessionHash: caller.Session.KeyHash, AppID: to.App.ID, State: state, Next: to.Path})
	if err != nil {
		return nil, err
	}
	redirect(ctx, to.App.URL+request.OwnPath+"/handoff?code="+code)
	return api.HandOff303Response{}, nil
}
