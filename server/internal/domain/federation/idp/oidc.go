package idp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"
)

// freshFor allows for a slow sign-in and for the provider's clock.
const freshFor = 10 * time.Minute

type claims struct {
	Login string `json:"preferred_username"`
	Name  string `json:"name"`
	Email string `json:"email"`
	// Verified is a boolean, or from some providers a string.
	Verified        any     `json:"email_verified"`
	HostedDomain    string  `json:"hd"`
	AuthorizedParty string  `json:"azp"`
	AuthTime        float64 `json:"auth_time"`
	// all has every claim, for those whose names are not known beforehand.
	all map[string]any
}

func (c *Client) oidcProfile(ctx context.Context, cfg Config, flow Flow, code string) (Profile, error) {
	issuer, err := c.discover(ctx, cfg)
	if err != nil {
		return Profile{}, err
	}
	token, err := redeem(ctx, cfg, issuer.oauth(cfg), flow, code)
	if err != nil {
		return Profile{}, err
	}
	raw, _ := token.Extra("id_token").(string)
	subject, said, err := c.verify(ctx, issuer, cfg, flow, raw)
	if err != nil {
		return Profile{}, failure(cfg, notTrusted, err, raw)
	}
	if flow.Reauth && cfg.canPrompt() && said.AuthTime > 0 && c.now().Sub(time.Unix(int64(said.AuthTime), 0)) > freshFor {
		return Profile{}, failure(cfg, notFresh, errors.New("auth_time is old despite prompt=login"))
	}
	if cfg.Kind == Microsoft {
		return said.microsoftProfile(cfg)
	}
	// A provider may keep everything but the subject out of the ID token.
	lacksEmail, lacksGroups := said.Email == "" || said.Verified == nil, cfg.GroupsClaim != "" && said.find(cfg.GroupsClaim) == nil
	if (lacksEmail || lacksGroups) && issuer.UserInfoEndpoint() != "" {
		if err := said.complete(ctx, issuer, token, subject, lacksEmail); err != nil {
			return Profile{}, failure(cfg, notAnswering, err, token.AccessToken)
		}
	}
	profile := Profile{Subject: subject, Login: said.Login, Name: said.Name}
	google := cfg.Kind == Google || strings.TrimRight(cfg.base(), "/") == DefaultBaseURL(Google)
	switch {
	case said.Email == "":
		profile.doubt("the provider sent no email")
	case said.vouchesForEmail(google) || cfg.TrustEmail && !google:
		profile.Email, profile.VerifiedEmails = said.Email, []string{said.Email}
	case google:
		profile.doubt("Google vouches only for verified Gmail and Workspace addresses, and %s is neither", said.Email)
	default:
		profile.doubt("the provider did not send email_verified: true for %s; if people cannot edit their address there, turn on trust_email, which takes every address as verified", said.Email)
	}
	said.addGroups(&profile, cfg.GroupsClaim)
	return profile, nil
}

func (p *Profile) doubt(format string, args ...any) {
	p.Doubts = append(p.Doubts, fmt.Sprintf(format, args...))
}

func (c *Client) verify(ctx context.Context, issuer discovered, cfg Config, flow Flow, raw string) (subject string, said claims, err error) {
	id, err := issuer.Verifier(&oidc.Config{ClientID: cfg.ClientID, Now: c.now}).Verify(ctx, raw)
	if err != nil {
		return "", said, err
	}
	switch err = errors.Join(id.Claims(&said), id.Claims(&said.all)); {
	case err != nil:
	case id.Nonce != flow.Nonce:
		err = errors.New("the ID token has another nonce")
	case id.Subject == "" || len(id.Subject) > 255:
		err = errors.New("the ID token has no usable subject")
	case said.AuthorizedParty != "" && said.AuthorizedParty != cfg.ClientID:
		err = errors.New("the ID token was issued to another client")
	}
	return id.Subject, said, err
}

func (c *claims) complete(ctx context.Context, issuer discovered, token *oauth2.Token, subject string, withEmail bool) error {
	info, err := issuer.UserInfo(ctx, oauth2.StaticTokenSource(token))
	if err != nil {
		return err
	}
	if info.Subject != subject {
		return errors.New("userinfo describes another subject")
	}
	var more claims
	if err := errors.Join(info.Claims(&more), info.Claims(&more.all)); err != nil {
		return err
	}
	// An address and its flag must come from one source.
	if withEmail {
		c.Email, c.Verified = more.Email, more.Verified
	}
	maps.Copy(more.all, c.all)
	c.all = more.all
	c.Login, c.Name = cmp.Or(c.Login, more.Login), cmp.Or(c.Name, more.Name)
	return nil
}

// vouchesForEmail is stricter with Google, where anyone can open an account under a work address
// and keep it, still "verified", after leaving. It answers only for Gmail and Workspace (hd).
func (c *claims) vouchesForEmail(google bool) bool {
	if c.Email == "" || c.Verified != true && c.Verified != "true" {
		return false
	}
	return !google || c.HostedDomain != "" || strings.HasSuffix(strings.ToLower(c.Email), "@gmail.com")
}
