package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) ListKeys(ctx context.Context, _ api.ListKeysRequestObject) (api.ListKeysResponseObject, error) {
	keys, err := h.Credentials.Keys(ctx, callOf(ctx).User.ID)
	return api.ListKeys200JSONResponse{Keys: each(keys, reply.Key)}, err
}

func keyDraft(ctx context.Context, b *api.CreateKeyRequest) credential.Draft {
	return credential.Draft{
		Name: b.Name, ExpiresAt: b.ExpiresAt, ReadOnly: value(b.ReadOnly), Manage: value(b.Manage), AppIDs: value(b.AppIds),
		FactorShown: callOf(ctx).HasShownFactor(),
	}
}

func newKeyView(created *credential.Key, token string) api.NewKey {
	k := reply.Key(value(created))
	return api.NewKey{
		Key: token, ID: k.ID, Name: k.Name, Prefix: k.Prefix, ReadOnly: k.ReadOnly, Manage: k.Manage, AppIds: k.AppIds,
		CreatedAt: k.CreatedAt, ExpiresAt: k.ExpiresAt, SecondFactor: k.SecondFactor,
	}
}

func (h handlers) CreateKey(ctx context.Context, req api.CreateKeyRequestObject) (api.CreateKeyResponseObject, error) {
	created, token, err := h.Credentials.CreateKey(ctx, &callOf(ctx).User.User, keyDraft(ctx, req.Body))
	return api.CreateKey201JSONResponse(newKeyView(created, token)), err
}

func (h handlers) UpdateKey(ctx context.Context, req api.UpdateKeyRequestObject) (api.UpdateKeyResponseObject, error) {
	k, err := h.Credentials.UpdateKey(ctx, callOf(ctx).User.ID, req.ID, req.Body.Name, req.Body.Disabled)
	return api.UpdateKey200JSONResponse(reply.Key(*k)), err
}

func (h handlers) DeleteKey(ctx context.Context, req api.DeleteKeyRequestObject) (api.DeleteKeyResponseObject, error) {
	return api.DeleteKey204Response{}, h.Credentials.DeleteKey(ctx, callOf(ctx).User.ID, req.ID)
}

func (h handlers) ListUserKeys(ctx context.Context, req api.ListUserKeysRequestObject) (api.ListUserKeysResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	keys, err := h.Credentials.Keys(ctx, u.ID)
	return api.ListUserKeys200JSONResponse{Keys: each(keys, reply.Key)}, err
}

func (h handlers) CreateUserKey(ctx context.Context, req api.CreateUserKeyRequestObject) (api.CreateUserKeyResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	created, token, err := h.Credentials.CreateServiceKey(ctx, u, keyDraft(ctx, req.Body))
	return api.CreateUserKey201JSONResponse(newKeyView(created, token)), err
}

func (h handlers) DeleteUserKey(ctx context.Context, req api.DeleteUserKeyRequestObject) (api.DeleteUserKeyResponseObject, error) {
	return api.DeleteUserKey204Response{}, h.Credentials.DeleteKey(ctx, req.ID, req.Key)
}
