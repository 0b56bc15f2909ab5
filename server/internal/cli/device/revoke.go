package device

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
)

// Revoke ends a key at the Stagedoor that issued it. A key that has already ended is no error.
func (c *Client) Revoke(ctx context.Context, key Key) error {
	r, err := c.call(ctx, key.RevokeAt, url.Values{"client_id": {clientID}, "token": {key.Token}})
	if err != nil {
		return err
	}
	if r.status != http.StatusOK {
		_, reason := r.refusal()
		return fmt.Errorf("%s refused: %s", originOf(key.RevokeAt), reason)
	}
	return nil
}
