package gate

import (
	_ "embed"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// ClientPreset is what is known of an app that signs people in by OpenID Connect. {url} stands for the app's address.
type ClientPreset struct {
	ID, Name               string
	RedirectURIs           []string `yaml:"redirect_uris"`
	PostLogoutRedirectURIs []string `yaml:"post_logout_redirect_uris"`
	BackchannelLogoutURI   string   `yaml:"backchannel_logout_uri"`
	Public                 bool
	// Run is true if it was tried with the real app.
	Run           bool
	Setup, Config string
}

//go:embed client_presets.yaml
var clientPresetsFile string

// ClientPresets returns them all, in the order in which they are offered.
func ClientPresets() []ClientPreset { return decodePresets[ClientPreset](clientPresetsFile) }

func (a *App) setClientPreset(id string) error {
	if a.ClientPreset = id; id == "" {
		return nil
	}
	presets := ClientPresets()
	i := slices.IndexFunc(presets, func(p ClientPreset) bool { return p.ID == id })
	if i < 0 {
		return apperr.Invalid("oidc.preset", "There is no preset %.40q. Use one of %s.", id, strings.Join(ClientPresetIDs(), ", "))
	}
	p, address := presets[i], ""
	if site, err := origin.Parse(a.URL); err == nil {
		address = site.String()
	} else if strings.Contains(p.RedirectURIs[0], "{url}") {
		return apperr.Invalid("url", "The address %v, as in https://%s.example.com.", err, p.ID)
	}
	fill := strings.NewReplacer("{url}", address).Replace
	for _, uris := range [][]string{p.RedirectURIs, p.PostLogoutRedirectURIs} {
		for i := range uris {
			uris[i] = fill(uris[i])
		}
	}
	a.RedirectURIs, a.PostLogoutRedirectURIs = p.RedirectURIs, p.PostLogoutRedirectURIs
	a.BackchannelLogoutURI, a.PublicClient = fill(p.BackchannelLogoutURI), p.Public
	return nil
}

// ClientPresetIDs names them all.
func ClientPresetIDs() (ids []string) {
	for _, p := range ClientPresets() {
		ids = append(ids, p.ID)
	}
	return ids
}
