package federation

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

var (
	namePattern   = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,31}$`)
	domainPattern = regexp.MustCompile(`^[a-z0-9-]+(\.[a-z0-9-]+)+$`)
	orgPattern    = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,63}$`)
)

// Save applies edit to the provider with this id, or to a new one if id is empty. An empty clientSecret keeps the stored one.
func (s *Service) Save(ctx context.Context, by account.Actor, id, clientSecret string, edit func(*Provider)) (*Provider, error) {
	var p Provider
	return &p, s.Store.Atomic(ctx, func(ctx context.Context) error {
		all, err := s.List(ctx)
		if err != nil {
			return err
		}
		was := &Provider{ID: uuid.NewString(), Enabled: true, Role: role.User, CreatedAt: s.Now(), CreatedBy: audit.Creator(ctx)}
		if id != "" {
			if was, err = byID(all, id); err != nil {
				return err
			}
		}
		p = *was
		edit(&p)
		if err := cmp.Or(p.checkIdentity(all), p.checkBaseURL(), p.checkStrangers(), p.checkMove(was, clientSecret)); err != nil {
			return err
		}
		if clientSecret = strings.TrimSpace(clientSecret); clientSecret != "" {
			p.SealedSecret = s.Secret.Seal(sealPurpose(&p), clientSecret)
		}
		if p.Enabled && p.SealedSecret == "" {
			return apperr.Invalid("client_secret", "Enter the client secret.")
		}
		if p.Groups, err = s.Accounts.EnsureGroups(ctx, p.Groups); err != nil {
			return err
		}
		if err := s.Store.SaveProvider(ctx, &p); err != nil {
			return err
		}
		if was.Enabled && !p.Enabled {
			if err := s.Accounts.CheckCanSignIn(ctx, by.UserID()); err != nil {
				return err
			}
		}
		return s.Audit.Record(ctx, audit.ProviderUpdate, describeChange(was, &p), p.target())
	})
}

// Delete removes a provider and everyone's links to it. Many links take several transactions, so the first turns it off and writes the event.
func (s *Service) Delete(ctx context.Context, by account.Actor, id string) error {
	begun := false
	// Hanging up must not leave the job half done.
	return s.Store.InBatches(context.WithoutCancel(ctx), func(ctx context.Context) (done bool, err error) {
		if !begun {
			begun = true
			return false, s.beginDelete(ctx, by, id)
		}
		if last, err := s.Store.DeleteSomeIdentities(ctx, id); !last || err != nil {
			return false, err
		}
		return true, s.Store.DeleteProvider(ctx, id)
	})
}

func (s *Service) beginDelete(ctx context.Context, by account.Actor, id string) error {
	all, err := s.List(ctx)
	if err != nil {
		return err
	}
	p, err := byID(all, id)
	if err != nil {
		return err
	}
	p.Enabled = false
	if err := s.Store.SaveProvider(ctx, p); err != nil {
		return err
	}
	if err := s.Accounts.CheckCanSignIn(ctx, by.UserID()); err != nil {
		return err
	}
	return s.Audit.Record(ctx, audit.ProviderDelete, fmt.Sprintf("%d links removed", p.LinkedCount), p.target())
}

func byID(all []Provider, id string) (*Provider, error) {
	i := slices.IndexFunc(all, func(p Provider) bool { return p.ID == id })
	if i < 0 {
		return nil, apperr.New(apperr.NotFound, "There is no such provider.")
	}
	return &all[i], nil
}

func (p *Provider) checkIdentity(all []Provider) (err error) {
	if p.Name = cmp.Or(strings.TrimSpace(p.Name), p.Kind); !namePattern.MatchString(p.Name) {
		return apperr.Invalid("name", "A provider's name is up to 32 lower-case letters, digits and dashes, such as keycloak.")
	}
	if slices.ContainsFunc(all, func(other Provider) bool { return other.Name == p.Name && other.ID != p.ID }) {
		return apperr.Field(apperr.Conflict, "name", "There is already a provider called %s. Choose another name.", p.Name)
	}
	if p.Label, err = text.Clean("label", p.Label, 40); err != nil {
		return err
	}
	p.Label = cmp.Or(p.Label, map[string]string{idp.GitHub: "GitHub", idp.Google: "Google"}[p.Kind], p.Name)
	p.ClientID, err = text.Required("client_id", p.ClientID, 512)
	return err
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

func describeChange(was, p *Provider) string {
	var diff audit.Diff
	diff.Note("kind", was.Kind, p.Kind)
	diff.Note("label", was.Label, p.Label)
	diff.Note("enabled", was.Enabled, p.Enabled)
	diff.Note("base_url", was.BaseURL, p.BaseURL)
	diff.Note("client_id", was.ClientID, p.ClientID)
	diff.Note("allowed_domains", was.AllowedDomains, p.AllowedDomains)
	diff.Note("allowed_orgs", was.AllowedOrgs, p.AllowedOrgs)
	diff.Note("role", was.Role, p.Role)
	diff.Note("groups", was.Groups, p.Groups)
	if was.SealedSecret != p.SealedSecret {
		diff = append(diff, "client secret set")
	}
	return diff.String()
}
