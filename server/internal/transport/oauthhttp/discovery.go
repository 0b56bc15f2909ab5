package oauthhttp

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
)

// metadata lists only what works.
func (h *Handler) metadata(w http.ResponseWriter, r *http.Request) error {
	bySecret := []string{"client_secret_basic", "client_secret_post"}
	anyClient := slices.Concat(bySecret, []string{"none"})
	metadata := api.ProviderMetadata{
		Issuer: h.Provider.Issuer, AuthorizationEndpoint: h.Site.URL(AuthorizePath), TokenEndpoint: h.Site.URL(TokenPath),
		UserinfoEndpoint: h.Site.URL(UserinfoPath), JwksURI: h.Site.URL(KeysPath), EndSessionEndpoint: h.Site.URL(LogoutPath),
		RevocationEndpoint: h.Site.URL(RevokePath), IntrospectionEndpoint: h.Site.URL(IntrospectPath), DeviceAuthorizationEndpoint: h.Site.URL(DevicePath),

		ScopesSupported:        oauth.AllScopes.Names(),
		ClaimsSupported:        strings.Fields("iss sub aud exp iat auth_time nonce sid amr preferred_username name given_name family_name role groups email email_verified"),
		ResponseTypesSupported: []string{"code"}, ResponseModesSupported: []string{"query"}, GrantTypesSupported: []string{"authorization_code", "refresh_token", oauth.DeviceGrantType},
		SubjectTypesSupported: []string{"public"}, IDTokenSigningAlgValuesSupported: []string{"RS256"}, CodeChallengeMethodsSupported: []string{"S256"},

		TokenEndpointAuthMethodsSupported: anyClient, RevocationEndpointAuthMethodsSupported: anyClient, IntrospectionEndpointAuthMethodsSupported: bySecret,
		AuthorizationResponseIssParameterSupported: true, BackchannelLogoutSupported: true, BackchannelLogoutSessionSupported: true,
	}
	// While the database is down, the last apps known will do.
	if apps, _ := h.Provider.Apps.Directory(r.Context()); apps.HasResources() {
		metadata.RegistrationEndpoint, metadata.ClientIDMetadataDocumentSupported = new(h.Site.URL(RegisterPath)), new(true)
	}
	writeJSON(w, http.StatusOK, metadata)
	return nil
}

func (h *Handler) keys(w http.ResponseWriter, r *http.Request) error {
	apps, err := h.Provider.Apps.Directory(r.Context())
	// An app may fetch the keys before anyone has signed in, and keep them. Until there is such an app, no key is made.
	if err == nil && slices.ContainsFunc(apps.Apps, func(app *gate.App) bool { return app.IsClient() || app.SignedIdentity }) {
		_, err = h.Provider.Keys.Current(r.Context())
	}
	if err != nil {
		return err
	}
	published, err := h.Provider.Keys.Published(r.Context())
	if err == nil {
		writeJSON(w, http.StatusOK, published)
	}
	return err
}
