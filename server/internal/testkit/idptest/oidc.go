package idptest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"maps"
	"net/http"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"
)

// NewOIDC starts an OpenID Connect provider whose issuer is its URL. With an hd in User.Claims it passes for Google Workspace.
func NewOIDC() *Provider {
	key := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	signer := must(jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: key}, nil))
	return start(func(p *Provider, mux *http.ServeMux) {
		mux.HandleFunc("GET /.well-known/openid-configuration", func(w http.ResponseWriter, _ *http.Request) {
			answer(w, http.StatusOK, object{
				"issuer": p.URL, "authorization_endpoint": p.URL + "/authorize", "token_endpoint": p.URL + "/token",
				"userinfo_endpoint": p.URL + "/userinfo", "jwks_uri": p.URL + "/keys",
				"authorization_response_iss_parameter_supported": p.sendsIssuer.Load(),
				"id_token_signing_alg_values_supported":          []string{"ES256"},
				"token_endpoint_auth_methods_supported":          []string{"client_secret_basic", "client_secret_post"},
			})
		})
		mux.HandleFunc("GET /keys", func(w http.ResponseWriter, _ *http.Request) {
			answer(w, http.StatusOK, jose.JSONWebKeySet{Keys: []jose.JSONWebKey{{Key: key.Public(), Algorithm: "ES256", Use: "sig"}}})
		})
		mux.HandleFunc("GET /authorize", p.authorize)
		mux.HandleFunc("POST /token", func(w http.ResponseWriter, r *http.Request) { p.oidcToken(w, r, signer) })
		mux.HandleFunc("GET /userinfo", p.withToken(func(w http.ResponseWriter, _ *http.Request, g grant) {
			answer(w, http.StatusOK, g.user.info())
		}))
	})
}

func (p *Provider) oidcToken(w http.ResponseWriter, r *http.Request, signer jose.Signer) {
	g, token, refusal := p.redeem(r, refusals{"invalid_client", "invalid_grant", "invalid_grant"})
	if refusal != "" {
		answer(w, http.StatusBadRequest, object{"error": refusal})
		return
	}
	claims, now := g.user.info(), time.Now().Unix()
	maps.Copy(claims, object{"iss": p.URL, "aud": p.ClientID, "nonce": g.query.Get("nonce"), "iat": now, "auth_time": now, "exp": now + 3600})
	maps.Copy(claims, g.user.Claims)
	maps.DeleteFunc(claims, func(_ string, value any) bool { return value == nil })
	idToken := must(jwt.Signed(signer).Claims(claims).Serialize())
	if g.user.Tamper != nil {
		idToken = g.user.Tamper(idToken)
	}
	answer(w, http.StatusOK, object{"access_token": token, "token_type": "Bearer", "id_token": idToken})
}

func (u User) info() object {
	return object{"sub": u.Subject, "preferred_username": u.Login, "name": u.Name, "email": u.Email, "email_verified": u.EmailVerified}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
