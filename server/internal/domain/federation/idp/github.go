package idp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/oauth2"
)

func githubOAuth(cfg Config) *oauth2.Config {
	base, scopes := strings.TrimRight(cfg.base(), "/"), []string{"user:email"}
	if cfg.WantOrgs {
		scopes = append(scopes, "read:org")
	}
	return &oauth2.Config{
		ClientID: cfg.ClientID, ClientSecret: cfg.ClientSecret, RedirectURL: cfg.RedirectURL, Scopes: scopes,
		Endpoint: oauth2.Endpoint{
			AuthURL: base + "/login/oauth/authorize", TokenURL: base + "/login/oauth/access_token", AuthStyle: oauth2.AuthStyleInParams,
		},
	}
}

func githubAPIURL(cfg Config) string {
	base := strings.TrimRight(cfg.base(), "/")
	if strings.EqualFold(base, DefaultBaseURL(GitHub)) {
		return "https://api.github.com"
	}
	return base + "/api/v3"
}

func (c *Client) githubProfile(ctx context.Context, cfg Config, flow Flow, code string, orgs []string) (Profile, error) {
	token, err := redeem(ctx, cfg, githubOAuth(cfg), flow, code)
	if err != nil {
		return Profile{}, err
	}
	api := githubAPI{client: c.http, url: githubAPIURL(cfg), token: token.AccessToken}
	profile, err := api.user(ctx)
	if err == nil {
		err = api.emails(ctx, &profile)
	}
	if err == nil {
		err = api.memberships(ctx, &profile, orgs)
	}
	if err == nil && cfg.GroupsClaim != "" && len(profile.Orgs) > 0 {
		err = api.teams(ctx, &profile)
	}
	if err != nil {
		return Profile{}, failure(cfg, notAnswering, err, token.AccessToken)
	}
	return profile, nil
}

type githubAPI struct {
	client     *http.Client
	url, token string
}

// user leaves out the profile's own email, which is only the public one.
func (a githubAPI) user(ctx context.Context) (Profile, error) {
	var user struct {
		ID          int64
		Login, Name string
	}
	if _, err := a.get(ctx, "/user", &user); err != nil {
		return Profile{}, err
	}
	if user.ID <= 0 {
		return Profile{}, errors.New("GET /user: no id")
	}
	return Profile{Subject: strconv.FormatInt(user.ID, 10), Login: user.Login, Name: user.Name}, nil
}

const maxPages = 10

func (a githubAPI) emails(ctx context.Context, p *Profile) (err error) {
	for page, more := 1, true; more && page <= maxPages; page++ {
		var list []struct {
			Email             string
			Primary, Verified bool
		}
		if more, err = a.get(ctx, "/user/emails?per_page=100&page="+strconv.Itoa(page), &list); errors.Is(err, errWithheld) {
			p.doubt("GitHub would not show their emails; a GitHub App needs the permission Email addresses")
		} else if err != nil {
			return err
		}
		for _, entry := range list {
			if entry.Verified {
				p.VerifiedEmails = append(p.VerifiedEmails, entry.Email)
			}
			if entry.Verified && entry.Primary {
				p.Email = entry.Email
			} else if entry.Primary {
				p.doubt("GitHub has not verified %s", entry.Email)
			}
		}
	}
	return nil
}

func (a githubAPI) memberships(ctx context.Context, p *Profile, orgs []string) error {
	for _, org := range orgs {
		var membership struct{ State string }
		switch _, err := a.get(ctx, "/user/memberships/orgs/"+url.PathEscape(org), &membership); {
		case errors.Is(err, errForbidden):
			p.doubt("GitHub answered 403 for %s, which has most likely not approved this OAuth app; an owner can, under its third-party access settings", org)
		case err != nil && !errors.Is(err, errWithheld):
			return err
		case membership.State == "active":
			p.Orgs = append(p.Orgs, org)
		case membership.State == "pending":
			p.doubt("they have yet to accept their invitation to %s", org)
		}
	}
	return nil
}

// teams names those of the person's organisations that were asked about, as org/team.
func (a githubAPI) teams(ctx context.Context, p *Profile) (err error) {
	more := true
	for page := 1; more && page <= maxPages; page++ {
		var list []struct {
			Slug         string
			Organization struct{ Login string }
		}
		if more, err = a.get(ctx, "/user/teams?per_page=100&page="+strconv.Itoa(page), &list); errors.Is(err, errWithheld) {
			p.GroupsDoubt = "GitHub would not show their teams"
		} else if err != nil {
			return err
		}
		for _, team := range list {
			if org := strings.ToLower(team.Organization.Login); slices.Contains(p.Orgs, org) {
				p.Groups = append(p.Groups, org+"/"+team.Slug)
			}
		}
	}
	if more {
		p.GroupsDoubt = "only their first 1,000 teams were read"
	}
	return nil
}

// errWithheld means that there is no such thing, or that the person or their organisation does not let us see it. errForbidden is the second.
var (
	errWithheld  = errors.New("not found, or not permitted")
	errForbidden = fmt.Errorf("status 403: %w", errWithheld)
)

// get reports whether there is a further page. It does not follow the Link, so the token goes to one host only.
func (a githubAPI) get(ctx context.Context, path string, into any) (more bool, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, a.url+path, nil)
	if err != nil {
		return false, err
	}
	request.Header.Set("Authorization", "Bearer "+a.token)
	request.Header.Set("Accept", "application/vnd.github+json")
	request.Header.Set("User-Agent", "Stagedoor")
	reply, err := a.client.Do(request)
	if err != nil {
		return false, err
	}
	defer reply.Body.Close()
	rateLimited := reply.Header.Get("X-Ratelimit-Remaining") == "0" || reply.Header.Get("Retry-After") != ""
	switch status := reply.StatusCode; {
	case status == http.StatusForbidden && !rateLimited:
		return false, fmt.Errorf("GET %s: %w", path, errForbidden)
	case status == http.StatusNotFound:
		return false, fmt.Errorf("GET %s: %w", path, errWithheld)
	case status != http.StatusOK:
		return false, fmt.Errorf("GET %s: status %d", path, status)
	}
	if err := json.NewDecoder(reply.Body).Decode(into); err != nil {
		return false, fmt.Errorf("GET %s: %w", path, err)
	}
	return strings.Contains(reply.Header.Get("Link"), `rel="next"`), nil
}
