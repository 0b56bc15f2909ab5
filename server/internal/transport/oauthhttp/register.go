package oauthhttp

import (
	"encoding/json"
	"io"
	"net/http"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
)

func (h *Handler) register(w http.ResponseWriter, r *http.Request) error {
	apps, err := h.Provider.Apps.Directory(r.Context())
	if err != nil {
		return err
	}
	if !apps.HasResources() {
		return apperr.New(apperr.NotFound, "No app gives tokens to programs, so none can register. An admin can turn that on, under Programs on an app's screen.")
	}
	var m program.Metadata
	body, err := io.ReadAll(io.LimitReader(r.Body, program.MaxMetadata+1))
	if err != nil || len(body) > program.MaxMetadata || json.Unmarshal(body, &m) != nil {
		return oauth.NewError(oauth.InvalidClientMetadata, "Send the client's metadata as a JSON object of up to %d KiB, with redirect_uris as a list.", program.MaxMetadata>>10)
	}
	added, err := h.Provider.Register(r.Context(), m, h.Site.ClientIP(r))
	if err == nil {
		// RFC 7591 lets a server register other values than were asked for.
		writeJSON(w, http.StatusCreated, api.Registration{
			ClientID: added.ID, ClientIDIssuedAt: added.CreatedAt.Unix(), ClientName: added.Name, RedirectUris: added.RedirectURIs,
			GrantTypes: []string{"authorization_code", "refresh_token"}, ResponseTypes: []string{"code"}, TokenEndpointAuthMethod: "none",
		})
	}
	return err
}
