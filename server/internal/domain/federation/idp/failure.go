package idp

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"golang.org/x/oauth2"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

const (
	notAnswering = "%s is not answering as it should. Try again, or sign in another way."
	notTrusted   = "%s's answer could not be verified. Try again, or sign in another way."
	badIssuer    = "%s goes by another issuer URL than the one in Settings. An administrator must correct it."
	badClient    = "%s does not accept Stagedoor's client ID and secret. An administrator must correct them in Settings."
	badCallback  = "%s does not know Stagedoor's callback URL. An administrator must register the one shown in Settings."
	badCode      = "%s no longer accepts this attempt to sign in. Try again."
	badEmail     = "%s needs you to verify your primary email address there first."
	notFresh     = "%s did not ask you to sign in again. Sign out there and try again, or confirm another way."
)

// failure builds an error from one of the sentences above. The cause may quote
// the provider, which may quote our request, so it is flattened and cleaned.
func failure(cfg Config, sentence string, cause error, secrets ...string) error {
	name := "The sign-in provider"
	switch cfg.Kind {
	case GitHub:
		name = "GitHub"
	case Google:
		name = "Google"
	case Microsoft:
		name = "Microsoft"
	}
	text := cause.Error()
	for _, secret := range append(secrets, cfg.ClientSecret) {
		if secret != "" {
			text = strings.NewReplacer(secret, "[hidden]", url.QueryEscape(secret), "[hidden]").Replace(text)
		}
	}
	return apperr.New(apperr.BadGateway, sentence, name).Because(fmt.Errorf("%.400s", text))
}

// redeem trades the code for tokens. x/oauth2 also notices GitHub's errors, which come with status 200.
func redeem(ctx context.Context, cfg Config, oauth *oauth2.Config, flow Flow, code string) (*oauth2.Token, error) {
	token, err := oauth.Exchange(ctx, code, oauth2.VerifierOption(flow.Verifier))
	if err == nil {
		return token, nil
	}
	sentence := notAnswering
	if refusal, ok := errors.AsType[*oauth2.RetrieveError](err); ok {
		// Its own text would include the whole body.
		err = fmt.Errorf("token endpoint: status %d, error %q: %s", refusal.Response.StatusCode, refusal.ErrorCode, refusal.ErrorDescription)
		switch refusal.ErrorCode {
		case "incorrect_client_credentials", "invalid_client", "unauthorized_client":
			sentence = badClient
		case "redirect_uri_mismatch":
			sentence = badCallback
		case "bad_verification_code", "invalid_grant":
			sentence = badCode
		case "unverified_user_email":
			sentence = badEmail
		}
	}
	return nil, failure(cfg, sentence, err, code, flow.Verifier)
}
