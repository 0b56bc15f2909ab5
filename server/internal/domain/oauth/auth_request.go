package oauth

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	maxNonce = 2048
	// maxAuthRequest leaves room for the request to be escaped again on its way through the login screen.
	maxAuthRequest = 8 << 10
)

// authRequest is what an authorization request asks for, besides its client and redirect URI.
type authRequest struct {
	scope                Scope
	nonce, codeChallenge string
	// silent is prompt=none.
	silent bool
	// maxAge is how old the person's proof may be: 0 for prompt=login, and negative for any age.
	maxAge time.Duration
}

var s256Challenge = regexp.MustCompile(`^[A-Za-z0-9_-]{43}$`)

// parseAuthRequest ignores what it does not know, as OpenID Connect demands.
func parseAuthRequest(p Parameters, publicClient bool) (authRequest, *Error) {
	prompts := strings.Fields(p.Get("prompt"))
	r := authRequest{
		scope: ParseScope(strings.Join(p["scope"], " ")), nonce: p.Get("nonce"), codeChallenge: p.Get("code_challenge"),
		silent: slices.Contains(prompts, "none"), maxAge: -1,
	}
	if refusal := checkSupported(p); refusal != nil {
		return r, refusal
	}
	switch method := p.Get("code_challenge_method"); {
	case r.codeChallenge == "" && publicClient:
		return r, NewError(InvalidRequest, "A public client must use PKCE. Send code_challenge, with code_challenge_method=S256.")
	case r.codeChallenge == "" && method != "":
		return r, NewError(InvalidRequest, "code_challenge_method came with no code_challenge.")
	case r.codeChallenge != "" && method != "S256":
		return r, NewError(InvalidRequest, "The only code_challenge_method is S256, and it must be named.")
	case r.codeChallenge != "" && !s256Challenge.MatchString(r.codeChallenge):
		return r, NewError(InvalidRequest, "code_challenge must be a SHA-256 in base64url with no padding: 43 characters.")
	case len(r.nonce) > maxNonce || !isText(r.nonce):
		return r, NewError(InvalidRequest, "nonce must be text of up to %d bytes.", maxNonce)
	case r.silent && slices.ContainsFunc(prompts, func(prompt string) bool { return prompt != "none" }):
		return r, NewError(InvalidRequest, "prompt=none cannot be combined with another prompt.")
	}
	if text := p.Get("max_age"); text != "" {
		seconds, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return r, NewError(InvalidRequest, "max_age must be a whole number of seconds.")
		}
		r.maxAge = time.Duration(min(seconds, 1<<31)) * time.Second
	}
	if slices.Contains(prompts, "login") {
		r.maxAge = 0
	}
	return r, nil
}

func checkSupported(p Parameters) *Error {
	switch responseType, mode := p.Get("response_type"), p.Get("response_mode"); {
	case p["request"] != nil:
		return NewError(RequestNotSupported, "Request objects are not supported. Send plain parameters in place of request.")
	case p["request_uri"] != nil:
		return NewError(RequestURINotSupported, "Request objects are not supported. Send plain parameters in place of request_uri.")
	case p["registration"] != nil:
		return NewError(RegistrationNotSupported, "registration is not supported. An admin adds the app under Apps.")
	case p["response_type"] == nil:
		return NewError(InvalidRequest, "response_type is missing. Send response_type=code.")
	case responseType != "code" && responseType != "":
		return NewError(UnsupportedResponseType, "The only response_type is code.")
	case mode != "" && mode != "query":
		return NewError(InvalidRequest, "The only response_mode is query.")
	}
	return p.Once("response_type", "response_mode", "state", "nonce", "code_challenge", "code_challenge_method", "prompt", "max_age", sealedHint)
}
