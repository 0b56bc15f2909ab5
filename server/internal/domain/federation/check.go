package federation

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

var (
	namePattern   = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,31}$`)
	domainPattern = regexp.MustCompile(`^[a-z0-9-]+(\.[a-z0-9-]+)+$`)
	orgPattern    = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,63}$`)
)

func (p *Provider) checkIdentity(was *Provider, all []Provider) (err error) {
	if p.Name = cmp.Or(strings.TrimSpace(p.Name), p.Kind); !namePattern.MatchString(p.Name) {
		return apperr.Invalid("name", "A provider's name is up to 32 lower-case letters, digits and dashes, such as keycloak.")
	}
	if p.Name != was.Name && account.IsReservedCreator(p.Name) {
		return apperr.Invalid("name", "The name %s marks accounts that Stagedoor itself made. Choose another.", p.Name)
	}
	if slices.ContainsFunc(all, func(other Provider) bool { return other.Name == p.Name && other.ID != p.ID }) {
		return apperr.Field(apperr.Conflict, "name", "There is already a provider called %s. Choose another name.", p.Name)
	}
	if p.Label, err = text.Clean("label", p.Label, 40); err != nil {
		return err
	}
	p.Label = cmp.Or(p.Label, p.DefaultLabel())
	p.ClientID, err = text.Required("client_id", p.ClientID, 512)
	return err
}

// DefaultLabel is what its button says if it is given no label.
func (p *Provider) DefaultLabel() string {
	return cmp.Or(map[string]string{idp.GitHub: "GitHub", idp.Google: "Google", idp.Microsoft: "Microsoft"}[p.Kind], p.Name)
}

// checkBaseURL keeps the spelling, as an issuer is compared letter for letter.
func (p *Provider) checkBaseURL() error {
	if p.BaseURL = strings.TrimSpace(p.BaseURL); p.BaseURL == "" && p.Kind != idp.OIDC {
		return nil
	}
	u, err := origin.ParseURL(p.BaseURL)
	if err != nil {
		return apperr.Invalid("base_url", "The provider's address %v, as in https://id.example.com/realms/team.", err)
	}
	if u.Scheme != "https" && !origin.IsLoopback(u.Hostname()) {
		return apperr.Invalid("base_url", "The provider's address must use https: over http, anyone on the network could sign in as anyone.")
	}
	return nil
}

// checkMove stops another server from inheriting the client secret, or from naming the people who linked to the old one.
func (p *Provider) checkMove(was *Provider, clientSecret string) error {
	switch {
	case p.BaseURL == was.BaseURL:
		return nil
	case was.LinkedCount > 0:
		return apperr.Field(apperr.Conflict, "base_url", "People have linked accounts at the present address. Add the new address as a new provider.")
	case strings.TrimSpace(clientSecret) == "":
		return apperr.Invalid("client_secret", "Enter the client secret again for the new address.")
	}
	return nil
}

func (p *Provider) checkStrangers() (err error) {
	if p.AllowedDomains, err = cleanList("allowed_domains", p.AllowedDomains, domainPattern, "a domain such as example.com"); err != nil {
		return err
	}
	if p.AllowedOrgs, err = cleanList("allowed_orgs", p.AllowedOrgs, orgPattern, "an organisation's name as in its GitHub address"); err != nil {
		return err
	}
	if len(p.AllowedOrgs) > 0 && p.Kind != idp.GitHub {
		return apperr.Invalid("allowed_orgs", "Only GitHub has organisations. Admit people by email domain.")
	}
	if p.Role == role.Superadmin {
		return apperr.Invalid("role", "Strangers cannot become superadmins. Choose a lower role, and promote people under People.")
	}
	return p.Role.Check("role")
}

func cleanList(field string, list []string, pattern *regexp.Regexp, example string) (cleaned []string, err error) {
	if len(list) > 50 {
		return nil, apperr.Invalid(field, "List at most 50.")
	}
	for _, item := range list {
		if item = strings.TrimPrefix(strings.ToLower(strings.TrimSpace(item)), "@"); !pattern.MatchString(item) {
			return nil, apperr.Invalid(field, "%.80q is not %s.", item, example)
		}
		cleaned = append(cleaned, item)
	}
	return cleaned, nil
}

// SetTenant points a Microsoft provider at a tenant, in the cloud that its BaseURL names.
func (p *Provider) SetTenant(tenant string) {
	if p.Kind == idp.Microsoft && tenant != "" {
		p.BaseURL = idp.TenantIssuer(strings.TrimSpace(p.BaseURL), tenant)
	}
}

func errEveryTenant() error {
	return apperr.Invalid("base_url", "That address stands for every Microsoft tenant, so its issuer is the pattern {tenantid}. Choose the kind microsoft, and give your own tenant's id.")
}

const maxRecheckDays = 365

func (p *Provider) checkOptions() (err error) {
	if p.GroupsClaim, err = text.Clean("groups_claim", p.GroupsClaim, 200); err != nil {
		return err
	}
	switch {
	case p.Kind == idp.Microsoft && idp.Tenant(p.BaseURL) == "":
		return apperr.Invalid("tenant", "Enter the Directory (tenant) ID from the app registration's overview: a GUID, and not a domain, common or organizations. An issuer for another cloud ends in that ID and /v2.0.")
	case p.AllowGuests && p.Kind != idp.Microsoft:
		return apperr.Invalid("allow_guests", "Only a Microsoft tenant has guests.")
	case p.TrustEmail && p.Kind != idp.OIDC:
		return apperr.Invalid("trust_email", "trust_email is only for the kind oidc. At the others, anyone can give an address that is not theirs.")
	case p.GroupsClaim != "" && p.Kind == idp.Google:
		return apperr.Invalid("groups_claim", "Google puts no groups in its tokens. Leave this empty.")
	case p.GroupsClaim != "" && p.Kind == idp.GitHub && len(p.AllowedOrgs) == 0:
		return apperr.Invalid("groups_claim", "Teams are read only from the allowed organisations. List one first.")
	case p.RecheckDays < 0 || p.RecheckDays > maxRecheckDays:
		return apperr.Invalid("recheck_days", "recheck_days is from 1 to %d, or 0 for never.", maxRecheckDays)
	}
	return nil
}
