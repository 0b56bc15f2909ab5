package httpapi

import (
	"cmp"
	"fmt"
	"net/http"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// policy is what the contract declares about an operation. Its zero value needs a signed-in session.
type policy struct {
	Security    *[]struct{} `yaml:"security"`
	Role        role.Role   `yaml:"x-role"`
	Keys        string      `yaml:"x-keys"`
	Fresh       bool        `yaml:"x-fresh"`
	Unfinished  bool        `yaml:"x-unfinished"`
	Enrolling   bool        `yaml:"x-enrolling"`
	MaxBody     int64       `yaml:"x-max-body"`
	RequestBody *struct{}   `yaml:"requestBody"`
}

func (p policy) public() bool { return p.Security != nil && len(*p.Security) == 0 }

type pathItem struct{ Get, Post, Put, Delete *policy }

// contractPaths is parsed once, as the tests start hundreds of servers.
var contractPaths = sync.OnceValues(func() (map[string]pathItem, error) {
	var document struct{ Paths map[string]pathItem }
	err := yaml.Unmarshal([]byte(stagedoor.Contract), &document)
	return document.Paths, err
})

// readPolicies keys them as Gin names routes, such as "PUT /api/keys/:id".
func readPolicies(base string) (map[string]policy, error) {
	paths, err := contractPaths()
	if err != nil {
		return nil, fmt.Errorf("reading the contract: %w", err)
	}
	policies := map[string]policy{}
	for path, item := range paths {
		route := base + strings.NewReplacer("{", ":", "}", "").Replace(path)
		for method, p := range map[string]*policy{"GET": item.Get, "POST": item.Post, "PUT": item.Put, "DELETE": item.Delete} {
			if p == nil {
				continue
			}
			// A misspelt role would otherwise admit every role.
			if err := cmp.Or(p.Role, role.Readonly).Check("x-role"); err != nil {
				return nil, fmt.Errorf("reading the contract: %s %s: %w", method, path, err)
			}
			policies[method+" "+route] = *p
		}
	}
	return policies, nil
}

// admit applies a policy to someone who is signed in.
func (p policy) admit(caller credential.Caller, method string) error {
	if key := caller.APIKey; key != nil && p.Keys != "any" {
		switch {
		case p.Keys != "manage":
			return apperr.New(apperr.Forbidden, "An API key cannot do this. Sign in as yourself.")
		case !key.Manage:
			return apperr.New(apperr.Forbidden, "This needs an API key that was created with manage.")
		case key.ReadOnly && method != http.MethodGet:
			return apperr.New(apperr.Forbidden, "This API key is read-only.")
		}
	}
	switch left := caller.Unfinished(); {
	case left != nil && !p.Unfinished && (!p.Enrolling || left.Code != apperr.FactorEnrolmentRequired):
		return left
	case !caller.User.Role.AtLeast(p.Role):
		return caller.CheckRole(p.Role)
	case p.Fresh && caller.APIKey == nil && !caller.Fresh():
		return errNotFresh()
	}
	return nil
}

func errNotFresh() error {
	return apperr.New(apperr.ReauthenticationRequired, "Confirm that it is you before making this change.")
}
