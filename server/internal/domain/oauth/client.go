package oauth

import (
	"context"
	"errors"
	"net/netip"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
)

// BuiltInClient is the client_id with which any terminal or panel asks for an API key.
const BuiltInClient = "stagedoor"

// Client is whoever asks for tokens: an app, a program that nobody vouches for, or BuiltInClient.
type Client struct {
	ID, Name string
	// App is nil unless an admin registered it.
	App          *gate.App
	redirectURIs []string
}

func (c *Client) public() bool { return c.App == nil || c.App.PublicClient }

func (c *Client) allowsRedirect(uri string) bool {
	return redirect.Matches(c.redirectURIs, uri, c.public())
}

// describe begins a sentence. It never has a program's name, with which a stranger could put words on our page.
func (c *Client) describe() string {
	if c.App == nil {
		return "The program that sent you here"
	}
	return c.Name
}

// noteFailure keeps a failure for the screen of a client that has one.
func (p *Provider) noteFailure(c *Client, kind FailureKind, detail string) {
	if c.App != nil {
		p.Failures.Note(c.ID, kind, detail)
	}
}

// ClientApp returns the app with this client_id, or nil. A damaged one is an error.
func (p *Provider) ClientApp(ctx context.Context, id string) (*gate.App, error) {
	apps, err := p.Apps.Directory(ctx)
	if err != nil {
		return nil, err
	}
	if app := apps.ByID(id); app != nil && app.IsClient() {
		return app, app.Damage()
	}
	return nil, nil
}

// client returns nil for an unknown one. It fetches no document, so such a program comes with no name and no redirect URIs.
func (p *Provider) client(ctx context.Context, id string) (*Client, error) {
	switch {
	case id == BuiltInClient, program.IsDocument(id) && program.CheckDocumentURL(id) == nil:
		return &Client{ID: id}, nil
	case program.IsID(id):
		r, err := p.registry.Find(ctx, id)
		if r == nil {
			return nil, err
		}
		return &Client{ID: id, Name: r.Name, redirectURIs: r.RedirectURIs}, nil
	}
	app, err := p.ClientApp(ctx, id)
	if app == nil || err != nil {
		return nil, err
	}
	return &Client{ID: id, Name: app.Name, App: app, redirectURIs: app.RedirectURIs}, nil
}

// The limits on what programs can have Stagedoor store or fetch: for one address in an hour, and for one person in a minute.
const (
	maxRegistrations = 60
	maxFetches       = 10
)

// Register adds a program by RFC 7591.
func (p *Provider) Register(ctx context.Context, m program.Metadata, from netip.Addr) (*program.Registration, error) {
	if invalid, ok := errors.AsType[*apperr.Error](m.Check()); ok {
		if invalid.Fields[program.RedirectField] != "" {
			return nil, NewError(InvalidRedirectURI, "%s", invalid.Message)
		}
		return nil, NewError(InvalidClientMetadata, "%s", invalid.Message)
	}
	if err := p.limiter.RateLimit(ctx, "register:"+throttle.ForAddress(from).Key, maxRegistrations, time.Hour); err != nil {
		return nil, err
	}
	return p.registry.Add(ctx, m)
}

// readDocument fills in a program from its document, on behalf of someone who is signed in.
func (p *Provider) readDocument(ctx context.Context, c *Client, userID string) error {
	if err := p.limiter.RateLimit(ctx, "document:"+userID, maxFetches, time.Minute); err != nil {
		return err
	}
	m, err := p.documents.Fetch(ctx, c.ID)
	if err != nil {
		return apperr.New(apperr.InvalidRequest, "The program that sent you here describes itself at %s, and that document %v. Try again, or tell whoever makes the program.", c.ID, err)
	}
	c.Name, c.redirectURIs = m.Name, m.RedirectURIs
	return nil
}
