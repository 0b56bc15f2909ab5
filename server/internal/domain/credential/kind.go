package credential

// Kind says what a key of the type Web is, and so how it travels and how long it lives. It is empty for an API key.
type Kind string

// The kinds. The first three are sessions.
const (
	Bearer     Kind = "bearer"
	Cookie     Kind = "cookie"
	Remembered Kind = "remembered"
	// AppCookie opens one app, for as long as its parent session lives.
	AppCookie Kind = "app"
	// OpenIDToken is the access token of an app that someone has signed in to. It ends with its grant.
	OpenIDToken Kind = "openid"
	// ResourceToken is the access token of a program that someone has let into one app. It too ends with its grant.
	ResourceToken Kind = "resource"
)

// ability is one thing that a key may be presented for.
type ability uint8

const (
	// opensPortal is Stagedoor's own API and socket. Such a key is also listed for its owner.
	opensPortal ability = 1 << iota
	opensApps
	opensUserinfo
	// actsAsCookie lets a key count when it comes in a cookie.
	actsAsCookie
)

// may is the list of what each kind can do. A kind that is not in it can do nothing.
func (k *Key) may(a ability) bool {
	var has ability
	switch k.Kind {
	case "":
		if k.KeyType == API {
			has = opensPortal | opensApps | actsAsCookie
		}
	case Bearer, Cookie, Remembered:
		has = opensPortal | opensApps | actsAsCookie
	case AppCookie:
		has = opensApps | actsAsCookie
	case ResourceToken:
		has = opensApps
	case OpenIDToken:
		has = opensUserinfo
	}
	return has&a == a
}
