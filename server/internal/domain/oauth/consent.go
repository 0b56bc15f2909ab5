package oauth

import (
	"cmp"
	"context"
	"net/url"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

const consentLife = 10 * time.Minute

// pendingConsent is a checked request for a resource, while its person thinks it over.
type pendingConsent struct {
	SessionID, AppID                  string
	ClientID, ClientName              string
	PublicClient                      bool
	RedirectURI, State, CodeChallenge string
}

// askConsent is the only way to a grant for a resource. No consent is remembered, as anyone can pose as a program that has no secret.
func (a *authorization) askConsent(ctx context.Context) (Outcome, error) {
	if a.silent {
		return a.refuse(NewError(ConsentRequired, "Access to an app always needs the person's consent, so prompt=none cannot work."))
	}
	c, uri := a.client, a.params.Get("redirect_uri")
	if allowed, err := a.allowsHost(ctx, c.ID, uri); !allowed {
		return Outcome{}, cmp.Or(err, error(apperr.New(apperr.Forbidden,
			"%s would get its access at %s, which is not among the places that programs may use. A superadmin can add it under Settings.", c.describe(), showURI(uri))))
	}
	if program.IsDocument(c.ID) {
		if err := a.readDocument(ctx, c, a.User.ID); err != nil {
			return Outcome{}, err
		}
	}
	if !c.allowsRedirect(uri) {
		return Outcome{}, apperr.New(apperr.InvalidRequest,
			"%s asked to have you sent to %s, which is not one of its redirect URIs, or is one that a program cannot have. Remove this server from the program, and add it again.", c.describe(), showURI(uri))
	}
	code, err := a.consents.Issue(ctx, ticket.ForSession(a.User.ID, a.Session.ID), pendingConsent{
		SessionID: a.Session.ID, AppID: a.resource.ID, ClientID: c.ID, ClientName: c.Name, PublicClient: c.public(),
		RedirectURI: uri, State: a.params.Get("state"), CodeChallenge: a.codeChallenge,
	})
	return Outcome{Step: ToConsent, Resume: Parameters{"code": {code}}}, err
}

// Consent is what a person is asked.
type Consent struct {
	App *gate.App
	// ProgramName is only the program's own word, unless Verified.
	ProgramName string
	Verified    bool
	// DocumentHost published the program's metadata, if it has any.
	DocumentHost              string
	RedirectURI, RedirectHost string
	ReadOnly                  bool
}

func errNoConsent() error {
	return apperr.New(apperr.NotFound, "This request has been answered, has expired or was made in another session. Start again in the program.")
}

func (p *Provider) pending(ctx context.Context, v Visitor, code string) (*pendingConsent, *gate.App, error) {
	c, err := p.consents.Peek(ctx, code)
	if c == nil || c.SessionID != v.Session.ID {
		return nil, nil, cmp.Or(err, errNoConsent())
	}
	app, err := p.Apps.Get(ctx, c.AppID)
	if err == nil && !app.OAuthAccess {
		err = errNoConsent()
	}
	return c, app, err
}

// Consent describes the question that has this code.
func (p *Provider) Consent(ctx context.Context, v Visitor, code string) (Consent, error) {
	c, app, err := p.pending(ctx, v, code)
	if err != nil {
		return Consent{}, err
	}
	who, _ := gate.CallerOf(v.Caller)
	asked := Consent{
		App: app, ProgramName: c.ClientName, Verified: !program.IsID(c.ClientID),
		RedirectURI: c.RedirectURI, RedirectHost: redirect.Host(c.RedirectURI), ReadOnly: !gate.MayWrite(app, who),
	}
	if program.IsDocument(c.ClientID) {
		asked.DocumentHost = redirect.Host(c.ClientID)
	}
	return asked, v.checkAdmitted(app)
}

// Answer settles the question, once, and returns the URI that tells the client.
func (p *Provider) Answer(ctx context.Context, v Visitor, code string, allow bool) (uri string, err error) {
	c, app, err := p.pending(ctx, v, code)
	if err == nil && allow {
		err = v.checkAdmitted(app)
	}
	if err != nil {
		return "", err
	}
	reply := NewError(AccessDenied, "The person did not allow it.").values()
	err = p.Store.Atomic(ctx, func(ctx context.Context) error {
		if spent, err := p.consents.Redeem(ctx, code); spent == nil {
			return cmp.Or(err, errNoConsent())
		}
		if !allow {
			return p.Audit.CountFailure(ctx, audit.ProgramConnect, describeProgram(c.ClientName, c.RedirectURI)+"; consent refused", app.Target())
		}
		if program.IsID(c.ClientID) && !program.IsDocument(c.ClientID) {
			if known, err := p.registry.NoteConsent(ctx, c.ClientID, v.User.ID); !known || err != nil {
				return cmp.Or(err, errLapsedProgram())
			}
		}
		reply = url.Values{"code": {secret.Token(32)}}
		return p.addGrant(ctx, v, &Grant{
			AppID: c.AppID, ClientID: c.ClientID, ClientName: c.ClientName, PublicClient: c.PublicClient, Offline: true,
			CodeHash: secret.Hash(reply.Get("code")), RedirectURI: c.RedirectURI, CodeChallenge: c.CodeChallenge,
		}, codeLife)
	})
	return p.replyURI(c.RedirectURI, c.State, reply), err
}

func describeProgram(name, redirectURI string) string {
	return "program: " + audit.Show(name) + "; redirect_host: " + redirect.Host(redirectURI)
}
