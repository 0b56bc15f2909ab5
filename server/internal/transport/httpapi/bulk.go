package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

func bulkView(r account.BulkResult) api.BulkResult {
	return api.BulkResult{Done: r.Done, Failures: each(r.Failures, func(f account.BulkFailure) api.BulkFailure {
		return api.BulkFailure{ID: f.ID, Username: f.Username, Error: string(f.Refusal.Code), Message: f.Refusal.Message}
	})}
}

func (h handlers) ChangeUsers(ctx context.Context, req api.ChangeUsersRequestObject) (api.ChangeUsersResponseObject, error) {
	change, err := h.bulkChange(callOf(ctx), req.Body)
	if err != nil {
		return nil, err
	}
	result, err := h.Accounts.ChangeEach(ctx, callOf(ctx).Actor(), req.Body.Ids, change)
	return api.ChangeUsers200JSONResponse(bulkView(result)), err
}

func (h handlers) bulkChange(this *call, b *api.BulkRequest) (func(context.Context, string) error, error) {
	// As on their routes for one person, two of the actions are not for keys.
	sessionsOnly := policy{}.admit(this.Caller, this.r.Method)
	var patch account.Patch
	switch b.Action {
	case api.BulkRequestActionUnlock:
		return h.Accounts.Unlock, sessionsOnly
	case api.BulkRequestActionSignOut:
		return func(ctx context.Context, id string) error { return h.Accounts.SignOut(ctx, id, "", false) }, sessionsOnly
	case api.BulkRequestActionDelete:
		return func(ctx context.Context, id string) error { return h.Accounts.Delete(ctx, this.Actor(), id) }, nil
	case api.BulkRequestActionDisable, api.BulkRequestActionEnable:
		patch.Active = new(b.Action == api.BulkRequestActionEnable)
	case api.BulkRequestActionSetRole:
		if patch.Role = (*role.Role)(b.Role); b.Role == nil {
			return nil, apperr.Invalid("role", "Say which role they get.")
		}
	case api.BulkRequestActionSetExpiry:
		if patch.ExpiresAt = &b.ExpiresAt.Time; !b.ExpiresAt.Set {
			return nil, apperr.Invalid("expires_at", "Say when they expire, or send null for never.")
		}
	}
	return func(ctx context.Context, id string) error {
		_, err := h.Accounts.Update(ctx, this.Actor(), id, patch)
		return err
	}, nil
}

func (h handlers) ChangeMembers(ctx context.Context, req api.ChangeMembersRequestObject) (api.ChangeMembersResponseObject, error) {
	result, err := h.Accounts.ChangeMembers(ctx, callOf(ctx).Actor(), req.ID, value(req.Body.Add), value(req.Body.Remove))
	return api.ChangeMembers200JSONResponse(bulkView(result)), err
}
