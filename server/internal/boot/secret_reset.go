package boot

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail"
)

// Losses lists what resetting the secret key would clear, or fails if the key is not lost.
func (c *Core) Losses(ctx context.Context, storage config.Storage) (losses []string, err error) {
	installation, err := c.Store.Installation(ctx)
	if err != nil {
		return nil, err
	}
	key, source, err := ReadKey(storage)
	if err != nil {
		return nil, fmt.Errorf("%w; move the damaged key away and try again", err)
	}
	if installation == nil || MatchKey(installation, key, source) == nil {
		return nil, fmt.Errorf("the secret key is not lost, so nothing was changed; to replace it anyway, move %s away first", source)
	}
	var smtp mail.SMTP
	authenticators, countErr := c.Store.CountAuthenticators(ctx)
	providers, listErr := c.Store.Providers(ctx, false)
	if authenticators > 0 {
		losses = append(losses, fmt.Sprintf("authenticator apps and their recovery codes (%d)", authenticators))
	}
	for _, p := range providers {
		losses = append(losses, "the client secret of "+p.Name+", which is turned off until it is entered again")
	}
	apps, appsErr := c.Apps.Stored(ctx)
	for _, app := range apps {
		if app.HasSecrets() {
			losses = append(losses, "the secret headers and upstream password of "+app.Name+", which answers 502 until they are entered again")
		}
	}
	signingKeys, keysErr := c.Store.SigningKeys(ctx)
	if len(signingKeys) > 0 {
		losses = append(losses, "the key that signs ID tokens; a new one is made, which apps fetch by themselves")
	}
	ldap, ldapErr := c.Directory.Get(ctx)
	if ldap.SealedPassword != "" {
		losses = append(losses, "the directory's bind password; its people cannot sign in by password until it is entered again")
	}
	if err = c.Store.LoadSetting(ctx, mail.Document, &smtp); smtp.SealedPassword != "" {
		losses = append(losses, "the SMTP password")
	}
	return losses, errors.Join(countErr, listErr, appsErr, keysErr, ldapErr, err)
}

// ResetSecret clears what the lost key encrypted, and adopts the configured key or makes one. It says where that is.
func (c *Core) ResetSecret(ctx context.Context, storage config.Storage) (source string, err error) {
	err = c.Store.Atomic(ctx, func(ctx context.Context) error {
		losses, err := c.Losses(ctx, storage)
		if err != nil {
			return err
		}
		var smtp mail.SMTP
		installation, err := c.Store.Installation(ctx)
		if err = errors.Join(err, c.Store.ClearSealed(ctx), c.Apps.ClearSecrets(ctx), c.Directory.ForgetPassword(ctx), c.Store.LoadSetting(ctx, mail.Document, &smtp)); err != nil {
			return err
		}
		if smtp.SealedPassword != "" {
			smtp.SealedPassword = ""
			if err := c.Store.SaveSetting(ctx, mail.Document, smtp); err != nil {
				return err
			}
		}
		var key *secret.Key
		if key, source, err = ReadKey(storage); key == nil && err == nil {
			key, err = createKey(source)
		}
		if err != nil {
			return err
		}
		installation.SecretFingerprint = key.Fingerprint()
		return errors.Join(c.Store.SaveInstallation(ctx, *installation),
			c.Audit.Record(ctx, audit.SecretReset, strings.Join(losses, "; "), audit.Target{Type: "settings"}))
	})
	return source, err
}
