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
func NewOIDC() *Provider { return newOIDC("", User.info) }

// Tenant is the id of the stand-in for Entra ID.
const Tenant = "0f0e0d0c-1111-4222-8333-444455556666"

// NewMicrosoft starts a stand-in for one tenant of Entra ID. User.Subject is the oid, and each sign-in has a sub of its own.
func NewMicrosoft() *Provider {
	return newOIDC("/"+Tenant+"/v2.0", func(u User) object {
		claims := object{"sub": rand.Text(), "oid": u.Subject, "tid": Tenant, "preferred_username": u.Login, "name": u.Name}
		if u.Email != "" {
			claims["email"] = u.Email
		}
		return claims
	})
}

func newOIDC(path string, describe func(User) object) *Provider {
	key := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	signer := must(jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: key}, nil))
	return start(func(p *Provider, root *http.ServeMux) {
		mux := http.NewServeMux()
		root.Handle(path+"/", http.StripPrefix(path, mux))
		p.URL += path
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
		mux.HandleFunc("POST /token", func(w http.ResponseWriter, r *http.Request) { p.oidcToken(w, r, signer, describe) })
		mux.HandleFunc("GET /userinfo", p.withToken(func(w http.ResponseWriter, _ *http.Request, g grant) {
			info := describe(g.user)
			maps.Copy(info, g.user.Userinfo)
			answer(w, http.StatusOK, info)
		}))
	})
}

func (p *Provider) oidcToken(w http.ResponseWriter, r *http.Request, signer jose.Signer, describe func(User) object) {
	g, token, refusal := p.redeem(r, refusals{"invalid_client", "invalid_grant", "invalid_grant"})
	if refusal != "" {
		answer(w, http.StatusBadRequest, object{"error": refusal})
		return
	}
	claims, now := describe(g.user), time.Now().Unix()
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
