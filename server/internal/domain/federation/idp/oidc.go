package idp

import (
	"cmp"
	"context"
	"errors"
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
	if flow.Reauth && cfg.Kind == OIDC && said.AuthTime > 0 && c.now().Sub(time.Unix(int64(said.AuthTime), 0)) > freshFor {
		return Profile{}, failure(cfg, notFresh, errors.New("auth_time is old despite prompt=login"))
	}
	// A provider may keep everything but the subject out of the ID token.
	if (said.Email == "" || said.Verified == nil) && issuer.UserInfoEndpoint() != "" {
		if err := said.complete(ctx, issuer, token, subject); err != nil {
			return Profile{}, failure(cfg, notAnswering, err, token.AccessToken)
		}
	}
	profile := Profile{Subject: subject, Login: said.Login, Name: said.Name}
	if said.vouchesForEmail(cfg.Kind == Google || strings.TrimRight(cfg.base(), "/") == DefaultBaseURL(Google)) {
		profile.Email, profile.VerifiedEmails = said.Email, []string{said.Email}
	}
	return profile, nil
}

func (c *Client) verify(ctx context.Context, issuer discovered, cfg Config, flow Flow, raw string) (subject string, said claims, err error) {
	id, err := issuer.Verifier(&oidc.Config{ClientID: cfg.ClientID, Now: c.now}).Verify(ctx, raw)
	if err != nil {
		return "", said, err
	}
	switch err = id.Claims(&said); {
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

func (c *claims) complete(ctx context.Context, issuer discovered, token *oauth2.Token, subject string) error {
	info, err := issuer.UserInfo(ctx, oauth2.StaticTokenSource(token))
	if err != nil {
		return err
	}
	if info.Subject != subject {
		return errors.New("userinfo describes another subject")
	}
	var more claims
	if err := info.Claims(&more); err != nil {
		return err
	}
	// An address and its flag must come from one source.
	c.Email, c.Verified = more.Email, more.Verified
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
