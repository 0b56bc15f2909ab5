package oauth

import (
	"context"
	"errors"
	"net/netip"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
)

// maxWrongSecrets is for one address in a minute.
const maxWrongSecrets = 10

// ClientAuth is who a client says that it is.
type ClientAuth struct {
	ID, Secret string
	From       netip.Addr
}

// Authenticate returns the client. Only wrong secrets are limited: the right one is too long to guess and always
// works, so that a stranger who shares an address with the app cannot lock it out.
func (p *Provider) Authenticate(ctx context.Context, auth ClientAuth) (*Client, error) {
	c, err := p.client(ctx, auth.ID)
	var cause string
	switch {
	case err != nil:
		return nil, err
	case auth.ID == "":
		return nil, NewError(InvalidClient, "The client did not say who it is. Send client_id and client_secret by Basic or in the form.")
	case c == nil && program.IsID(auth.ID):
		return nil, NewError(InvalidClient, "That client_id is not registered, or its registration has lapsed. Register again.")
	case c == nil:
		return nil, NewError(InvalidClient, "No app has that client_id. Copy it from the app's screen in Stagedoor.")
	case c.public(), secret.Equal(secret.Hash(auth.Secret), c.App.ClientSecretHash):
		return c, nil
	case c.App.ClientSecretHash == "":
		cause = "The app has no client secret yet. Make one on its screen in Stagedoor, and enter it in the app."
	case auth.Secret == "":
		cause = "No client secret was sent. Enter it in the app or, if the app can keep none, make it a public client."
	default:
		cause = "The client secret is wrong. Make a new one on the app's screen in Stagedoor, and enter it in the app."
	}
	err = p.limiter.RateLimit(ctx, "client secret:"+throttle.ForAddress(auth.From).Key, maxWrongSecrets, time.Minute)
	if limit, ok := errors.AsType[*apperr.Error](err); ok && limit.Code == apperr.TooManyAttempts {
		return nil, &Error{Code: InvalidClient, Description: "The client secret is wrong. " + limit.Message, RetryAfter: limit.RetryAfter}
	} else if err != nil {
		return nil, err
	}
	p.Log.WarnContext(ctx, "client secret refused", "app", c.Name, "ip", auth.From.String())
	p.Failures.Note(c.ID, BadSecret, cause)
	return nil, NewError(InvalidClient, "%s", cause)
}
