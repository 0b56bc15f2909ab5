package federation

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Save applies edit to the provider with this id, or to a new one if id is empty. An empty clientSecret keeps the stored one.
func (s *Service) Save(ctx context.Context, by account.Actor, id, clientSecret string, edit func(*Provider)) (p *Provider, err error) {
	// The provider is asked outside the transaction, and only about an address that has passed every other check.
	was, p, err := s.edited(ctx, id, clientSecret, edit)
	if err != nil {
		return &Provider{}, err
	}
	if p.Kind == idp.OIDC && p.BaseURL != was.BaseURL {
		if err := s.CheckAddress(ctx, p.BaseURL); err != nil {
			return p, err
		}
	}
	return s.SaveUnasked(ctx, by, id, clientSecret, edit)
}

// CheckAddress asks an OpenID provider whether it can be used. Call it outside a transaction.
func (s *Service) CheckAddress(ctx context.Context, baseURL string) error {
	if s.client.ServesEveryTenant(ctx, baseURL) {
		return errEveryTenant()
	}
	return nil
}

// SaveUnasked is Save for a caller with a transaction of its own, which must not commit a new address of the kind oidc before CheckAddress has passed it.
func (s *Service) SaveUnasked(ctx context.Context, by account.Actor, id, clientSecret string, edit func(*Provider)) (p *Provider, err error) {
	err = s.Store.Atomic(ctx, func(ctx context.Context) error {
		var was *Provider
		if was, p, err = s.edited(ctx, id, clientSecret, edit); err != nil {
			return err
		}
		if p.Groups, err = s.Accounts.EnsureGroups(ctx, p.Groups); err != nil {
			return err
		}
		if err := s.Store.SaveProvider(ctx, p); err != nil {
			return err
		}
		if was.Enabled && !p.Enabled {
			if err := s.Accounts.CheckNotLockedOut(ctx, by); err != nil {
				return err
			}
		}
		return s.Audit.Record(ctx, audit.ProviderUpdate, describeChange(was, p), p.target())
	})
	if err == nil && p.GroupsClaim == "" {
		// Nothing would take them away any more.
		err = s.Accounts.DropSource(context.WithoutCancel(ctx), p.Source(), false)
	}
	return cmp.Or(p, &Provider{}), err
}

// edited returns the stored provider and the checked one that edit makes of it. It stores nothing.
func (s *Service) edited(ctx context.Context, id, clientSecret string, edit func(*Provider)) (was, p *Provider, err error) {
	all, err := s.List(ctx)
	if err != nil {
		return nil, nil, err
	}
	was = &Provider{ID: uuid.NewString(), Enabled: true, Role: role.User, CreatedAt: s.Now(), CreatedBy: audit.Creator(ctx)}
	if id != "" {
		if was, err = byID(all, id); err != nil {
			return nil, nil, err
		}
	}
	p = new(*was)
	edit(p)
	if err := cmp.Or(p.checkIdentity(was, all), p.checkOptions(), p.checkBaseURL(), p.checkStrangers(), p.checkMove(was, clientSecret)); err != nil {
		return nil, nil, err
	}
	if was.RecheckDays == 0 && p.RecheckDays > 0 {
		p.RecheckSince = new(s.Now())
	}
	if clientSecret = strings.TrimSpace(clientSecret); clientSecret != "" {
		p.SealedSecret = s.Secret.Seal(sealPurpose(p), clientSecret)
	}
	if p.Enabled && p.SealedSecret == "" {
		return nil, nil, apperr.Invalid("client_secret", "Enter the client secret.")
	}
	return was, p, nil
}

// Sources lists everything that can fill a group.
func (s *Service) Sources(ctx context.Context) ([]string, error) {
	all, err := s.Store.Providers(ctx, false)
	sources := []string{account.Directory}
	for _, p := range all {
		sources = append(sources, p.Source())
	}
	return sources, err
}

// Delete removes a provider and everyone's links to it. Many links take several transactions, so the first turns it off and writes the event.
func (s *Service) Delete(ctx context.Context, by account.Actor, id string) error {
	// Hanging up must not leave the job half done.
	ctx = context.WithoutCancel(ctx)
	var p *Provider
	err := s.Store.Atomic(ctx, func(ctx context.Context) (err error) {
		p, err = s.beginDelete(ctx, by, id)
		return err
	})
	if err == nil {
		err = s.Accounts.DisablePaused(ctx, p.Name)
	}
	if err == nil {
		// A later provider of the same name must not inherit its groups.
		err = s.Accounts.DropSource(ctx, p.Source(), true)
	}
	if err != nil {
		return err
	}
	return s.Store.InBatches(ctx, func(ctx context.Context) (done bool, err error) {
		if last, err := s.Store.DeleteSomeIdentities(ctx, id); !last || err != nil {
			return false, err
		}
		return true, s.Store.DeleteProvider(ctx, id)
	})
}

func (s *Service) beginDelete(ctx context.Context, by account.Actor, id string) (*Provider, error) {
	all, err := s.List(ctx)
	if err != nil {
		return nil, err
	}
	p, err := byID(all, id)
	if err != nil {
		return nil, err
	}
	p.Enabled = false
	if err := s.Store.SaveProvider(ctx, p); err != nil {
		return nil, err
	}
	if err := s.Accounts.CheckNotLockedOut(ctx, by); err != nil {
		return nil, err
	}
	return p, s.Audit.Record(ctx, audit.ProviderDelete, fmt.Sprintf("%d links removed", p.LinkedCount), p.target())
}

func byID(all []Provider, id string) (*Provider, error) {
	i := slices.IndexFunc(all, func(p Provider) bool { return p.ID == id })
	if i < 0 {
		return nil, apperr.New(apperr.NotFound, "There is no such provider.")
	}
	return &all[i], nil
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
	diff.Note("allow_guests", was.AllowGuests, p.AllowGuests)
	diff.Note("trust_email", was.TrustEmail, p.TrustEmail)
	diff.Note("groups_claim", was.GroupsClaim, p.GroupsClaim)
	diff.Note("recheck_days", was.RecheckDays, p.RecheckDays)
	if was.SealedSecret != p.SealedSecret {
		diff = append(diff, "client secret set")
	}
	return diff.String()
}
