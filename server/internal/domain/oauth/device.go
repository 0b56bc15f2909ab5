package oauth

import (
	"cmp"
	"context"
	"crypto/rand"
	"math/big"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
)

// DeviceGrantType is RFC 8628's.
const DeviceGrantType = "urn:ietf:params:oauth:grant-type:device_code"

const (
	// DeviceCodeLife is how long a person has to answer, and PollInterval how often the device may ask whether they have.
	DeviceCodeLife = 10 * time.Minute
	PollInterval   = 5 * time.Second
	// pollSlack spares a device whose last poll was held up on the way.
	pollSlack     = time.Second
	deviceKeyLife = 90 * 24 * time.Hour

	// maxDeviceRequests is for one address in DeviceCodeLife. Beyond the other two, the oldest codes go.
	maxDeviceRequests  = 30
	maxWaitingDevices  = 2000
	maxAnsweredDevices = 50

	readOnlyScope Scope = "read_only"
)

// DeviceCode is one device's request to be signed in.
type DeviceCode struct {
	Hash, UserCodeHash string
	// AppID is the client's own, or the resource of BuiltInClient.
	ClientID, AppID string
	Scope           Scope
	Name, IPAddress string
	// AddressKnown is false if IPAddress may be a proxy's.
	AddressKnown bool
	// UserID is nil until someone has answered.
	UserID                *string
	Approved, FactorShown bool
	ExpiresAt             time.Time
}

// DeviceStore keeps device codes. Methods that fetch one return nil if it is absent.
type DeviceStore interface {
	DeviceCode(ctx context.Context, hash string) (*DeviceCode, error)
	DeviceCodeByUserCode(ctx context.Context, hash string) (*DeviceCode, error)
	// SaveDeviceCode adds or replaces. Of those with the same UserID, it keeps only the newest.
	SaveDeviceCode(ctx context.Context, d *DeviceCode, keep int) error
	DeleteDeviceCode(ctx context.Context, hash string) error
}

// GetsKey reports whether the device gets an API key, and not an OpenID client's tokens.
func (d *DeviceCode) GetsKey() bool { return d.ClientID == BuiltInClient }

// grantHash is the CodeHash of an OpenID client's grant. It is no hash of any code, so the code grant cannot redeem it.
func (d *DeviceCode) grantHash() string { return "device " + d.Hash }

func checkDeviceClient(c *Client) error {
	if c.ID != BuiltInClient && (c.App == nil || !c.App.DeviceGrant) {
		return NewError(UnauthorizedClient, "This client may not use the device grant. An admin can turn that on for an app; for an API key, use the client_id %s.", BuiltInClient)
	}
	return nil
}

// StartDevice returns the code that a device keeps and the one that it shows. from has only the device's addresses.
func (p *Provider) StartDevice(ctx context.Context, c *Client, params Parameters, from Visitor) (deviceCode, userCode string, err error) {
	apps, err := p.Apps.Directory(ctx)
	if err = cmp.Or(err, checkDeviceClient(c)); err != nil {
		return "", "", err
	}
	deviceCode, asked := secret.Token(32), strings.Join(params["scope"], " ")
	d := &DeviceCode{
		Hash: secret.Hash(deviceCode), ClientID: c.ID, AppID: c.ID, Name: program.CleanName(params.Get("device_name"), "Unnamed device"),
		IPAddress: from.IP.String(), AddressKnown: from.Address.IsValid(), ExpiresAt: p.Now().Add(DeviceCodeLife),
	}
	switch app, refusal := findResource(apps, params); {
	case c.App != nil && params["resource"] != nil:
		return "", "", NewError(InvalidTarget, "An app's device grant is for signing in to that app. Leave resource out.")
	case c.App != nil:
		d.Scope = ParseScope(asked)
	case refusal != nil:
		return "", "", refusal
	case slices.ContainsFunc(strings.Fields(asked), func(name string) bool { return name != string(readOnlyScope) }):
		// Dropping a misspelt read_only would give a key that writes.
		return "", "", NewError(InvalidScope, "The only scope of the client %s is %s.", BuiltInClient, readOnlyScope)
	case strings.TrimSpace(asked) != "":
		d.AppID, d.Scope = app.ID, readOnlyScope
	default:
		d.AppID = app.ID
	}
	if err := p.limiter.RateLimit(ctx, "device:"+throttle.ForAddress(from.IP).Key, maxDeviceRequests, DeviceCodeLife); err != nil {
		return "", "", err
	}
	err = p.Store.Atomic(ctx, func(ctx context.Context) (err error) {
		for taken := d; taken != nil && err == nil; {
			userCode = newUserCode()
			d.UserCodeHash = hashUserCode(userCode)
			taken, err = p.Store.DeviceCodeByUserCode(ctx, d.UserCodeHash)
		}
		return cmp.Or(err, p.Store.SaveDeviceCode(ctx, d, maxWaitingDevices))
	})
	return deviceCode, userCode, err
}

// newUserCode has no vowels, to spell no words, and no digits, which look like letters. That leaves 34 bits.
func newUserCode() string {
	const letters = "BCDFGHJKLMNPQRSTVWXZ"
	code := []byte("????-????")
	for i := range code {
		if n, _ := rand.Int(rand.Reader, big.NewInt(int64(len(letters)))); code[i] == '?' {
			code[i] = letters[n.Int64()]
		}
	}
	return string(code)
}

// hashUserCode ignores case, width and whatever people put between the letters.
func hashUserCode(typed string) string {
	return secret.Hash(strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToUpper(c)
		}
		return -1
	}, norm.NFKC.String(typed)))
}
