package oauthhttp

import (
	"cmp"
	"math"
	"net/http"
	"strings"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h *Handler) token(w http.ResponseWriter, r *http.Request) error {
	client, params, err := h.client(r)
	if err != nil {
		return err
	}
	t, err := h.Provider.Token(r.Context(), client, params)
	if err != nil {
		return err
	}
	body := api.OAuthTokens{AccessToken: t.Access, TokenType: "Bearer", ExpiresIn: int64(math.Ceil(t.ExpiresIn.Seconds())), RefreshToken: t.Refresh, Scope: string(t.Scope)}
	if t.ID != "" {
		body.IDToken = &t.ID
	}
	writeJSON(w, http.StatusOK, body)
	return nil
}

func (h *Handler) userinfo(w http.ResponseWriter, r *http.Request) error {
	var inHeader, inForm string
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		inHeader = strings.TrimSpace(token)
	}
	if r.Method == http.MethodPost && hasForm(r) {
		params, err := readForm(r)
		if err != nil {
			return err
		}
		inForm = params.Get("access_token")
	}
	switch {
	case inHeader == "" && inForm == "":
		// RFC 6750 wants no error code in the challenge to a request that tried nothing.
		w.Header().Set("WWW-Authenticate", reply.BearerChallenge)
		return oauth.NewError(oauth.InvalidToken, "Send the access token as Authorization: Bearer, or as access_token in a posted form.")
	case inHeader != "" && inForm != "" && inHeader != inForm:
		return oauth.NewError(oauth.InvalidRequest, "The header and the form hold different access tokens. Use one of the two.")
	}
	claims, err := h.Provider.Userinfo(r.Context(), cmp.Or(inHeader, inForm))
	if err == nil {
		writeJSON(w, http.StatusOK, claims)
	}
	return err
}

func (h *Handler) revoke(w http.ResponseWriter, r *http.Request) error {
	client, params, err := h.client(r)
	if err == nil {
		err = h.Provider.Revoke(audit.WithActor(r.Context(), audit.Actor{IP: h.Site.ClientIP(r).String()}), client, params)
	}
	if err == nil {
		w.WriteHeader(http.StatusOK)
	}
	return err
}

func (h *Handler) introspect(w http.ResponseWriter, r *http.Request) error {
	client, params, err := h.client(r)
	if err != nil {
		return err
	}
	t, err := h.Provider.Introspect(r.Context(), client, params)
	if err != nil {
		return err
	}
	var body api.Introspection
	if t != nil {
		body = api.Introspection{
			Active: true, Iss: &h.Provider.Issuer, ClientID: &t.ClientID, Sub: &t.User.ID, Username: &t.User.Username,
			Scope: new(string(t.Scope)), Iat: new(t.IssuedAt.Unix()), Exp: new(t.ExpiresAt.Unix()), TokenType: new("Bearer"),
		}
		if t.Refresh {
			body.TokenType = new("refresh_token")
		}
	}
	writeJSON(w, http.StatusOK, body)
	return nil
}
