package device

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"
)

const (
	// RFC 8628 gives five seconds as the usual interval, and as what slow_down adds to it.
	intervalStep = 5 * time.Second
	maxInterval  = time.Minute
	maxWait      = 30 * time.Minute
	maxKeyLife   = 100 * 365 * 24 * time.Hour
	// maxFailures is how many polls in a row may go unanswered, which is enough for a server to restart.
	maxFailures = 5
)

// Request says what key is wanted.
type Request struct {
	App        App
	DeviceName string
	ReadOnly   bool
}

// SignIn is a request that waits for a person to open Link and enter Code. Both are safe to print.
type SignIn struct {
	Link, Code string

	app        App
	issuer     issuer
	deviceCode string
	interval   time.Duration
	deadline   time.Time
}

// Start finds the app's Stagedoor and asks it for a code.
func (c *Client) Start(ctx context.Context, req Request) (*SignIn, error) {
	found, err := c.discover(ctx, req.App)
	if err != nil {
		return nil, err
	}
	// The resource is what the person typed, so that one app cannot have them approve a key for another.
	form := url.Values{"client_id": {clientID}, "resource": {req.App.String()}, "device_name": {req.DeviceName}}
	if req.ReadOnly {
		form.Set("scope", "read_only")
	}
	r, err := c.call(ctx, found.Device, form)
	if err != nil {
		return nil, err
	}
	var answer struct {
		DeviceCode string `json:"device_code"`
		UserCode   string `json:"user_code"`
		Link       string `json:"verification_uri"`
		ExpiresIn  int64  `json:"expires_in"`
		Interval   int64  `json:"interval"`
	}
	if !r.into(&answer) {
		_, reason := r.refusal()
		return nil, fmt.Errorf("%s gave no code: %s; try again later, or ask its admin", found.URL, reason)
	}
	if answer.DeviceCode == "" || !isWord(answer.UserCode) || !found.owns(answer.Link) {
		return nil, fmt.Errorf("%s sent a code or a link that is not safe to show; tell its admin", found.URL)
	}
	return &SignIn{
		Link: answer.Link, Code: answer.UserCode, app: req.App, issuer: found, deviceCode: answer.DeviceCode,
		interval: cmp.Or(seconds(answer.Interval, maxInterval), intervalStep),
		deadline: c.clock.Now().Add(cmp.Or(seconds(answer.ExpiresIn, maxWait), maxWait)),
	}, nil
}

// Wait polls until the person has answered, or the code has expired.
//
// x/oauth2 is not used because it polls on a ticker, where a slow request makes the next one early,
// and gives up at the first request that fails.
func (c *Client) Wait(ctx context.Context, s *SignIn) (Key, error) {
	form := url.Values{"client_id": {clientID}, "grant_type": {"urn:ietf:params:oauth:grant-type:device_code"}, "device_code": {s.deviceCode}}
	expired := errors.New("the code expired before it was approved; run the command again for a new one")
	interval, failures := s.interval, 0
	for c.clock.Now().Before(s.deadline) {
		if err := c.clock.Sleep(ctx, min(interval<<failures, maxInterval)); err != nil {
			return Key{}, err
		}
		r, err := c.call(ctx, s.issuer.Token, form)
		code, reason := r.refusal()
		if r.status >= http.StatusInternalServerError {
			err = fmt.Errorf("%s is failing: %s; try again later", s.issuer.URL, reason)
		}
		if err != nil {
			if failures++; failures == maxFailures {
				return Key{}, err
			}
			continue
		}
		failures = 0
		switch {
		case r.status == http.StatusOK:
			return c.keyIn(r, s)
		case code == "authorization_pending":
		case code == "slow_down" || r.status == http.StatusTooManyRequests:
			interval += intervalStep
		case code == "access_denied":
			return Key{}, fmt.Errorf("the sign-in was denied: %s; if that was a mistake, run the command again", reason)
		case code == "expired_token":
			return Key{}, expired
		default:
			return Key{}, fmt.Errorf("%s gave no key: %s; run the command again", s.issuer.URL, reason)
		}
	}
	return Key{}, expired
}

func (c *Client) keyIn(r reply, s *SignIn) (Key, error) {
	var answer struct {
		Token     string `json:"access_token"`
		ExpiresIn int64  `json:"expires_in"`
	}
	if !r.into(&answer) || !isWord(answer.Token) {
		return Key{}, fmt.Errorf("%s sent something that is not a key; tell its admin", s.issuer.URL)
	}
	key := Key{App: s.app.String(), Token: answer.Token, RevokeAt: s.issuer.Revoke}
	if life := seconds(answer.ExpiresIn, maxKeyLife); life > 0 {
		key.ExpiresAt = c.clock.Now().Add(life).UTC().Truncate(time.Second)
	}
	return key, nil
}

// seconds converts a server's number, which may be negative or overflow.
func seconds(n int64, limit time.Duration) time.Duration {
	return time.Duration(min(max(n, 0), int64(limit/time.Second))) * time.Second
}
