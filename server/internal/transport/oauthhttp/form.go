package oauthhttp

import (
	"cmp"
	"io"
	"mime"
	"net/http"
	"net/url"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
)

func hasForm(r *http.Request) bool {
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	return mediaType == "application/x-www-form-urlencoded"
}

// readForm ignores the query, where a secret would be logged.
func readForm(r *http.Request) (oauth.Parameters, error) {
	if !hasForm(r) {
		return nil, oauth.NewError(oauth.InvalidRequest, "Send the parameters as a form, with Content-Type: application/x-www-form-urlencoded.")
	}
	body, err := io.ReadAll(io.LimitReader(r.Body, oauth.MaxParameters+1))
	if err != nil {
		return nil, oauth.NewError(oauth.InvalidRequest, "The form could not be read whole. Send it again.")
	}
	params, refusal := oauth.ParseParameters(string(body))
	if refusal != nil {
		return nil, refusal
	}
	return params, nil
}

// client reads a form and authenticates whoever sent it, by Basic or by the form's own fields.
func (h *Handler) client(r *http.Request) (*oauth.Client, oauth.Parameters, error) {
	params, err := readForm(r)
	if err != nil {
		return nil, nil, err
	}
	if refusal := params.Once("client_id", "client_secret"); refusal != nil {
		return nil, nil, refusal
	}
	auth := oauth.ClientAuth{ID: params.Get("client_id"), Secret: params.Get("client_secret"), From: h.Site.ClientIP(r)}
	if id, secret, ok := r.BasicAuth(); ok {
		id, secret = unescape(id), unescape(secret)
		// Some clients send both, which is harmless if they agree.
		if cmp.Or(auth.ID, id) != id || cmp.Or(auth.Secret, secret) != secret {
			return nil, nil, oauth.NewError(oauth.InvalidRequest, "Basic and the form name different clients or secrets. Use one of the two.")
		}
		auth.ID, auth.Secret = id, secret
	}
	client, err := h.Provider.Authenticate(r.Context(), auth)
	return client, params, err
}

// unescape undoes the form-encoding that RFC 6749 asks for inside Basic. Some clients escape even the dashes of an id.
func unescape(text string) string {
	if plain, err := url.QueryUnescape(text); err == nil {
		return plain
	}
	return text
}
