package gate

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Preset is what is known of a kind of app: the fields that it needs here, and what to set in the app itself.
type Preset struct {
	ID, Name string
	// Upstream is where such an app usually listens.
	Upstream     string
	UpstreamHost string   `yaml:"upstream_host"`
	ReadMethods  []string `yaml:"read_methods"`
	ReadPaths    []string `yaml:"read_paths"`
	Headers      []Header
	OAuthAccess  bool `yaml:"oauth_access"`
	// Setup is what to do in the app, and Config is text for its configuration. {url} stands for the app's address.
	Setup, Config string
}

//go:embed presets.yaml
var presetsFile string

// Presets returns them all, in the order in which they are offered.
func Presets() []Preset { return decodePresets[Preset](presetsFile) }

func decodePresets[T any](file string) (presets []T) {
	decoder := yaml.NewDecoder(strings.NewReader(file))
	decoder.KnownFields(true)
	if err := decoder.Decode(&presets); err != nil {
		panic("embedded presets: " + err.Error())
	}
	return presets
}

func findPreset(id string) (Preset, bool) {
	presets := Presets()
	if i := slices.IndexFunc(presets, func(p Preset) bool { return p.ID == id }); i >= 0 {
		return presets[i], true
	}
	return Preset{}, false
}

// NeedsUpstream reports whether the preset has fields that only the built-in proxy obeys.
func (p Preset) NeedsUpstream() bool {
	return p.UpstreamHost != "" && !p.OAuthAccess || len(p.Headers) > 0
}

// SetPreset gives the app the fields that a preset has, unless it is from that preset already. Saving checks the name.
// What the last preset counted as reading may write in another app, so it goes. Its headers stay, as the app may still believe them.
func (a *App) SetPreset(id string) {
	if a.Preset == id {
		return
	}
	was, _ := findPreset(a.Preset)
	p, _ := findPreset(id)
	a.Preset, a.UpstreamHost = id, cmp.Or(p.UpstreamHost, a.UpstreamHost)
	if a.OAuthAccess = a.OAuthAccess || p.OAuthAccess; p.OAuthAccess && a.belowFlag != nil {
		// The preset must still hold in a run without --oauth-access.
		a.belowFlag = &overridden{true, a.UpstreamHost}
	}
	a.ReadMethods, a.ReadPaths = swap(a.ReadMethods, was.ReadMethods, p.ReadMethods), swap(a.ReadPaths, was.ReadPaths, p.ReadPaths)
	a.Headers = slices.Concat(a.Headers, slices.DeleteFunc(p.Headers, func(h Header) bool { return a.OwnsHeader(h.Name) }))
}

func swap(list, out, in []string) []string {
	kept := slices.DeleteFunc(slices.Clone(list), func(item string) bool { return slices.Contains(out, item) || slices.Contains(in, item) })
	return append(kept, in...)
}

// checkPreset looks only at a change, so that an app outlives a preset that a later version drops.
func (a *App) checkPreset(was *App) error {
	if a.Preset == was.Preset || a.Preset == "" {
		return nil
	}
	switch p, found := findPreset(a.Preset); {
	case !found:
		return apperr.Invalid("preset", "There is no preset %.40q. Use one of %s.", a.Preset, strings.Join(PresetIDs(), ", "))
	case p.NeedsUpstream() && a.Upstream == "":
		return apperr.Invalid("upstream", "%s needs the built-in proxy, so give its upstream, as in %s. A proxy of your own can still stand in front.", p.Name, p.Upstream)
	}
	return nil
}

// PresetIDs names them all.
func PresetIDs() (ids []string) {
	for _, p := range Presets() {
		ids = append(ids, p.ID)
	}
	return ids
}
