package schema

import (
	"sync"

	"github.com/stagedoor-auth/stagedoor"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// File returns the shape of the whole file. It is shared and must not be modified.
var File = sync.OnceValue(func() *Shape {
	c := readContract(stagedoor.Contract)
	list := func(items *Shape) *Shape { return &Shape{Type: Array, Items: items} }
	return &Shape{Type: Object, Description: "What `stagedoor apply` reads. A section that is left out stays as it is.", Fields: []Field{
		{"settings", c.named("UpdateSettingsRequest").first("name", "theme")},
		{"email", c.email().about("The mail server. `{}` turns mail off.")},
		{"providers", list(c.provider())},
		{"directory", c.directory().about("Active Directory or LDAP. `{}` turns it off.")},
		{"groups", list(c.group())},
		{"apps", list(c.app())},
	}}
})

func (s *Shape) secret() *Shape {
	s.Secret = true
	return s.about("A secret: `{env: NAME}` or `{file: PATH}`. `{stored: true}` keeps the one that is stored.")
}

func (c contract) email() *Shape {
	s := c.named("UpdateEmailSettingsRequest")
	s.Field("password").secret()
	return s
}

func (c contract) provider() *Shape {
	s := c.named("CreateProviderRequest").first("name", "kind", "label", "enabled", "tenant", "base_url", "client_id", "client_secret")
	s.Field("client_secret").secret()
	s.Required = []string{"kind", "client_id"}
	return s
}

func (c contract) directory() *Shape {
	s := c.named("DirectoryRequest").first("kind", "url", "start_tls", "bind_dn", "bind_password", "base_dn")
	s.Field("bind_password").secret()
	return s
}

func (c contract) group() *Shape {
	s := c.named("RenameRequest")
	s.add("sources", c.named("MapGroupRequest").Field("sources").about("Whose groups of this name fill it."))
	s.OrName = true
	return s
}

func (c contract) app() *Shape {
	s := c.named("CreateAppRequest")
	s.add("id", &Shape{Type: String, Description: "A UUID, which is also an OpenID client's client_id. Without it, an app is found by its name, and then by its url."})
	s.add("from_flags", &Shape{Type: Boolean, Description: "Marks the app of `--upstream`, which has no url or upstream here."})
	s.Field("rules").Items.about("A caller must satisfy every rule that matches.")

	login := s.Field("upstream_auth").about("The app's own Basic login. `{}` removes it.")
	login.drop("stored")
	login.Field("password").secret()

	header := s.Field("headers").Items.first("name", "secret")
	header.drop("stored")
	header.Field("value").secret().about("Text, in which `{username}` and the like are filled in, or a secret: `{env: NAME}` or `{file: PATH}`.").OrText = true

	client := s.Field("oidc").first("preset").about("Makes the app an OpenID client. `{}` ends that.")
	s.Field("preset").Choices, client.Field("preset").Choices = append(gate.PresetIDs(), ""), append(gate.ClientPresetIDs(), "")
	client.add("client_secret", (&Shape{Type: String}).secret())
	return s.first("name", "id", "from_flags", "url", "upstream", "preset")
}
