package boot

import (
	"context"
	"errors"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/backchannel"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/signing"
)

// wireProvider adds the OpenID provider to a service.
func (s *Service) wireProvider(env Env, key *secret.Key) {
	keys, issuer := signing.New(s.Store, s.lease, key, s.Audit, env.Now), s.Site.URL("")
	s.Provider = oauth.New(oauth.Deps{
		Store: s.Store, Apps: s.Apps, Credentials: s.Credentials, Settings: s.Settings, SignIns: s.SignIns, Keys: keys, Audit: s.Audit,
		Secret: key, Issuer: issuer, Now: env.Now, Log: env.Log, Network: env.Network,
	})
	s.identities = oauth.NewIdentities(keys, issuer, env.Now)
	s.logouts = backchannel.New(backchannel.Deps{
		Store: s.Store, Apps: s.Apps, Keys: keys, Issuer: issuer, Now: env.Now, Log: env.Log,
		Failed: func(appID, cause string) { s.Provider.Failures.Note(appID, oauth.BadBackchannel, cause) },
	})
}

// RotateSigningKey is signing.Keys.Rotate for a command.
func (c *Core) RotateSigningKey(ctx context.Context, storage config.Storage, overlap time.Duration) (id string, err error) {
	key, err := c.Key(ctx, storage)
	if err != nil {
		return "", err
	}
	if key == nil {
		return "", errors.New("no server has run on this database, so it has no signing key; one is made when it is first needed")
	}
	return signing.New(c.Store, c.lease, key, c.Audit, time.Now).Rotate(ctx, overlap)
}
