package oauth

import (
	"context"
	"time"

	"github.com/maypok86/otter/v2"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/headers"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/signing"
)

const (
	identityLife = 5 * time.Minute
	// identityReuse leaves a token time to reach an app whose clock is a little ahead.
	identityReuse = 3 * time.Minute
	maxIdentities = 10_000
)

// Identities signs the Remote-Token of guarded apps, and reuses each so that a check does no RSA.
type Identities struct {
	keys   *signing.Keys
	issuer string
	now    func() time.Time
	signed *otter.Cache[identityKey, *signedIdentity]
}

type identityKey struct {
	userID, audience string
	readOnly         bool
}

type signedIdentity struct {
	header [1]string
	// person and key are what it was made from. It is not reused once either changes.
	person           headers.Identity
	key              *signing.Key
	issuedAt, expiry time.Time
}

// identityClaims are what a Remote-Token has besides Claims.
type identityClaims struct {
	Issuer   string `json:"iss"`
	Audience string `json:"aud"`
	IssuedAt int64  `json:"iat"`
	Expiry   int64  `json:"exp"`
	ReadOnly bool   `json:"read_only,omitempty"`
}

// NewIdentities returns an Identities.
func NewIdentities(keys *signing.Keys, issuer string, now func() time.Time) *Identities {
	return &Identities{keys: keys, issuer: issuer, now: now, signed: otter.Must(&otter.Options[identityKey, *signedIdentity]{MaximumSize: maxIdentities})}
}

// Header returns the header's one value for a caller whom the app admits. The slice is shared and must not be modified.
func (i *Identities) Header(ctx context.Context, app *gate.App, person *credential.Owner, readOnly bool) ([]string, error) {
	key, err := i.keys.Current(ctx)
	if err != nil {
		return nil, err
	}
	now, id := i.now(), identityKey{person.ID, app.URL, readOnly}
	if s, ok := i.signed.GetIfPresent(id); ok && s.key == key && s.person == person.Remote && now.Sub(s.issuedAt).Abs() < identityReuse &&
		s.expiry.Equal(person.AtMost(s.issuedAt.Add(identityLife))) {
		return s.header[:], nil
	}
	s := &signedIdentity{person: person.Remote, key: key, issuedAt: now, expiry: person.AtMost(now.Add(identityLife))}
	s.header[0], err = key.Sign(signing.IdentityToken, ClaimsOf(&person.User, AllScopes),
		identityClaims{Issuer: i.issuer, Audience: app.URL, IssuedAt: now.Unix(), Expiry: s.expiry.Unix(), ReadOnly: readOnly})
	if err != nil {
		return nil, err
	}
	i.signed.Set(id, s)
	return s.header[:], nil
}
