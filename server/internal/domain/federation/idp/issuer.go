package idp

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// CheckIssuer applies RFC 9207 to a callback's iss parameter, which is empty if there was none.
// All providers share one callback, so without it one could be sent a code that another issued.
func (c *Client) CheckIssuer(ctx context.Context, cfg Config, said string) error {
	want, promised := strings.TrimRight(cfg.base(), "/")+"/login/oauth", false
	if cfg.Kind != GitHub {
		found, err := c.discover(ctx, cfg)
		if err != nil {
			return err
		}
		want, promised = found.issuer, found.sendsIssuer
	}
	switch {
	case said == "" && promised:
		return failure(cfg, notTrusted, errors.New("the callback has no iss, though the provider promises one"))
	// GitHub's is built from an address that an administrator typed, in any letter case.
	case said == "", said == want, cfg.Kind == GitHub && strings.EqualFold(said, want):
		return nil
	}
	return failure(cfg, notTrusted, fmt.Errorf("the callback came from another issuer: %.100q, not %q", said, want))
}
