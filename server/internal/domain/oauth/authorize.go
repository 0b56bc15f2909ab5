package oauth

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
)

// Step is where a browser goes next.
type Step int

// The steps. From all but the first two, the browser comes back with Outcome.Resume.
const (
	// ToApp leads to Outcome.URI.
	ToApp Step = iota
	// ToSignedOut is a page that says so.
	ToSignedOut
	ToLogin
	// ToProof has someone who is signed in prove again who they are.
	ToProof
	ToStepUp
	// ToConfirmLogout asks before signing out.
	ToConfirmLogout
	// ToConfirmAppsLogout asks someone who has no session any more, but is still signed in to apps.
	ToConfirmAppsLogout
	// ToConsent asks whether a program may use an app. Resume then holds only the code of that question.
	ToConsent
)

// Outcome is the answer to a browser's request.
type Outcome struct {
	Step   Step
	URI    string
	Resume Parameters
	// BrowserID comes with a code, for the browser to keep.
	BrowserID string
}

// authorization is one request whose client is known. Its redirect URI can be trusted if the client is an app.
type authorization struct {
	*Provider
	authRequest
	Visitor
	client *Client
	// resource is the app that the client asks for, or nil for a sign-in.
	resource *gate.App
	params   Parameters
	hint     *hint
}

// Authorize answers an authorization request. An error is for the person, and nothing is then sent to the client.
// It stores and fetches nothing for someone who is not signed in.
func (p *Provider) Authorize(ctx context.Context, params Parameters, v Visitor) (Outcome, error) {
	client, err := p.askingClient(ctx, params, v)
	if err != nil {
		return Outcome{}, err
	}
	if params, err = p.SealHint(ctx, params); err != nil {
		return Outcome{}, err
	}
	if len(params.with(askedAt, "").Encode()) > maxAuthRequest {
		return Outcome{}, apperr.New(apperr.InvalidRequest, "%s sent a request of more than %d KiB. Tell your administrator.", client.describe(), maxAuthRequest>>10)
	}
	apps, err := p.Apps.Directory(ctx)
	if err != nil {
		return Outcome{}, err
	}
	a := &authorization{Provider: p, Visitor: v, client: client, params: params}
	if refusal := a.parse(apps); refusal != nil {
		if v.User != nil {
			p.noteFailure(client, BadRequest, refusal.Description)
		}
		return a.refuse(refusal)
	}
	return a.decide(ctx)
}

func (p *Provider) askingClient(ctx context.Context, params Parameters, v Visitor) (*Client, error) {
	id, uri := params.Get("client_id"), params.Get("redirect_uri")
	switch c, err := p.client(ctx, id); {
	case err != nil:
		return nil, err
	case c == nil || id == BuiltInClient:
		return nil, errUnknownClient(id)
	case uri == "":
		return nil, apperr.New(apperr.InvalidRequest, "%s must send one redirect_uri, to say where you go after signing in. Tell your administrator.", c.describe())
	case c.App == nil || c.allowsRedirect(uri):
		// A program's is checked before consent, until which nothing is sent there.
		return c, nil
	default:
		if v.User != nil {
			p.noteFailure(c, BadRedirect, uri)
		}
		return nil, apperr.New(apperr.InvalidRequest,
			"%s asked to have you sent to %s, which is not one of its redirect URIs. An admin can correct the address in the app, or add it on the app's screen, under Apps.", c.Name, showURI(uri))
	}
}

func errUnknownClient(id string) error {
	switch {
	case program.IsDocument(id):
		return apperr.New(apperr.InvalidRequest, "The client_id of the program that sent you here %v. Tell whoever makes the program.", program.CheckDocumentURL(id))
	case program.IsID(id):
		return errLapsedProgram()
	}
	return apperr.New(apperr.InvalidRequest, "The app that sent you here gave a client_id that no app has. An admin finds the right one on the app's screen, under Apps.")
}

func errLapsedProgram() error {
	return apperr.New(apperr.InvalidRequest, "The program that sent you here is no longer registered. In the program, clear this server's sign-in, or remove the server and add it again.")
}

func (a *authorization) parse(apps *gate.Directory) (refusal *Error) {
	if a.authRequest, refusal = parseAuthRequest(a.params, a.client.public()); refusal != nil {
		return refusal
	}
	var came bool
	if a.hint, came = a.openHint(a.params); came && (a.hint == nil || a.hint.Audience != a.client.ID) {
		return NewError(InvalidRequest, "id_token_hint is not an ID token that this client got here, or the key that signed it has been replaced.")
	}
	if a.client.App != nil && a.params["resource"] == nil {
		return nil
	}
	if slices.Contains(strings.Fields(strings.Join(a.params["scope"], " ")), string(readOnlyScope)) {
		// Dropping it, as other scopes are, would give a token that writes.
		return NewError(InvalidScope, "A token for an app can do whatever its person can. Only a device's key can be read_only.")
	}
	if a.resource, refusal = findResource(apps, a.params); refusal == nil && !a.resource.OAuthAccess {
		return NewError(InvalidTarget, "That app does not give tokens to programs. An admin can turn that on, under Programs on the app's screen.")
	}
	return refusal
}

// apps are those that have to admit the person.
func (a *authorization) apps() []*gate.App {
	return slices.DeleteFunc([]*gate.App{a.client.App, a.resource}, func(app *gate.App) bool { return app == nil })
}

func (a *authorization) decide(ctx context.Context) (Outcome, error) {
	who, unfinished := gate.CallerOf(a.Caller)
	switch {
	case a.User == nil:
		return a.ask(ToLogin, NewError(LoginRequired, "Nobody is signed in."))
	case a.APIKey != nil:
		return a.turnAway(LoginRequired, apperr.New(apperr.Forbidden, "An API key cannot sign you in to %s. Sign out, and sign in as yourself.", a.apps()[0].Name))
	case unfinished != nil:
		return a.ask(ToLogin, NewError(InteractionRequired, "The person has yet to change their password or set up a second factor."))
	}

	proved := a.provedSinceAsked(a.params, a.Session) && a.Now().Sub(authTime(a.Session)) <= max(a.maxAge, wayBack)
	other := a.hint != nil && a.hint.Subject != a.User.ID
	stale := a.maxAge == 0 || a.maxAge > 0 && a.Now().Sub(authTime(a.Session)) > a.maxAge
	switch {
	case other && (proved || a.silent):
		return a.refuse(NewError(LoginRequired, "Someone else is signed in than id_token_hint names."))
	case (other || stale) && !proved:
		return a.ask(ToProof, NewError(LoginRequired, "The person signed in longer ago than max_age allows."))
	}

	for _, app := range a.apps() {
		switch verdict := gate.DecideSignIn(app, a.Address, who); {
		case verdict.Allowed():
		case verdict.Reason == gate.NeedFactor:
			return a.ask(ToStepUp, NewError(InteractionRequired, "The app needs a second factor, which the person has yet to show."))
		case a.awaitsPromotion(app):
			a.noteRefusal(a.Visitor, app, verdict)
			return a.turnAway(InteractionRequired, a.explain(app, verdict))
		default:
			a.noteRefusal(a.Visitor, app, verdict)
			return a.turnAway(AccessDenied, a.explain(app, verdict))
		}
	}
	if a.resource != nil {
		return a.askConsent(ctx)
	}
	return a.grant(ctx)
}

// ask sends the person to a screen, unless the client has forbidden that.
func (a *authorization) ask(step Step, ifSilent *Error) (Outcome, error) {
	switch {
	case a.silent:
		return a.refuse(ifSilent)
	case a.maxAge >= 0 || a.hint != nil:
		return Outcome{Step: step, Resume: a.noteAsking(a.params)}, nil
	}
	return Outcome{Step: step, Resume: a.params}, nil
}

// turnAway shows the person why. The client is told less, as it is not to learn of someone who is not admitted.
func (a *authorization) turnAway(ifSilent Code, refusal error) (Outcome, error) {
	if a.silent && a.client.App != nil {
		return a.refuse(NewError(ifSilent, "This app does not admit whoever is signed in. Without prompt=none, they are told why."))
	}
	return Outcome{}, refusal
}

// refuse tells an app. For a program it tells the person, or anyone could register one to have Stagedoor redirect wherever they like.
func (a *authorization) refuse(e *Error) (Outcome, error) {
	if a.client.App == nil {
		return Outcome{}, e
	}
	return Outcome{Step: ToApp, URI: a.replyURI(a.params.Get("redirect_uri"), a.params.Get("state"), e.values())}, nil
}

func (p *Provider) replyURI(redirectURI, state string, values url.Values) string {
	if values.Set("iss", p.Issuer); state != "" {
		values.Set("state", state)
	}
	return redirect.With(redirectURI, values)
}

func (a *authorization) grant(ctx context.Context) (Outcome, error) {
	// Making the first key waits out the lease, which the token request is then spared.
	if _, err := a.Keys.Current(ctx); err != nil {
		return Outcome{}, err
	}
	code := secret.Token(32)
	g := &Grant{
		AppID: a.client.ID, Scope: a.scope, Offline: a.scope.Has("offline_access"), PublicClient: a.client.public(), BrowserHash: secret.Hash(a.browserID()),
		CodeHash: secret.Hash(code), RedirectURI: a.params.Get("redirect_uri"), CodeChallenge: a.codeChallenge, Nonce: a.nonce,
	}
	if err := a.addGrant(ctx, a.Visitor, g, codeLife); errors.Is(err, credential.ErrDead) {
		a.Caller = credential.Caller{}
		return a.decide(ctx)
	} else if err != nil {
		return Outcome{}, err
	}
	return Outcome{Step: ToApp, URI: a.replyURI(g.RedirectURI, a.params.Get("state"), url.Values{"code": {code}}), BrowserID: a.browserID()}, nil
}
