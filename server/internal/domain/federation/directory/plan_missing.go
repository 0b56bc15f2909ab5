package directory

import (
	"context"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/ldap"
)

// waitingDocument names the stored ids of those who wait for a superadmin. They go on waiting after the doubt has lapsed,
// as it does once a wrong search has given its own people accounts.
const waitingDocument = "directory_waiting"

func (s *Service) planMissing(ctx context.Context, p *plan, config ldap.Config, o Options) error {
	var waited, waiting []string
	if err := s.Store.LoadSetting(ctx, waitingDocument, &waited); err != nil {
		return err
	}
	doubt := p.doubt()
	for _, u := range p.missing {
		if _, waits := slices.BinarySearch(waited, u.DirectoryID); waits || doubt != "" {
			waiting = append(waiting, u.DirectoryID)
		}
	}
	if slices.Sort(waiting); len(waiting) <= o.DisableMissing {
		waiting = nil
	} else if p.WaitingReason = doubt; doubt == "" {
		p.WaitingReason = "They went missing in a sync that could not be trusted, and have not been found since."
	}
	if !slices.Equal(waiting, waited) {
		p.preparations = append(p.preparations, func(ctx context.Context) error { return s.Store.SaveSetting(ctx, waitingDocument, waiting) })
	}
	var leavers []*account.User
	for _, u := range p.missing {
		if _, waits := slices.BinarySearch(waiting, u.DirectoryID); waits {
			p.note(Change{Wait, u.Username, "missing from the directory"})
		} else {
			leavers = append(leavers, u)
		}
	}
	return s.planLeavers(ctx, p, config, leavers)
}

// planLeavers looks for each once more, as a search by pages can miss an entry that is being moved.
func (s *Service) planLeavers(ctx context.Context, p *plan, config ldap.Config, leavers []*account.User) error {
	if len(leavers) == 0 {
		return nil
	}
	ids := make([]string, len(leavers))
	for i, u := range leavers {
		ids[i] = u.DirectoryID
	}
	present, err := config.Present(ctx, s.Now(), ids)
	for _, u := range leavers {
		if !present[u.DirectoryID] {
			p.gone(u, "missing from the directory")
		}
	}
	return err
}

// doubt says why the missing should not be believed gone without a superadmin's word, or is empty.
func (p *plan) doubt() string {
	active := 0
	for _, u := range p.known {
		if u.Synced() && u.Active {
			active++
		}
	}
	switch {
	case len(p.missing) == 0:
		return ""
	case !slices.ContainsFunc(p.found.People, func(person *ldap.Person) bool { return p.known[person.ID] != nil }):
		return "The search matched nobody who has an account. Check the base DN, the user filter and what the bind DN may read."
	case len(p.found.Referrals) > 0:
		return "A part of the directory is on another server, where they may be."
	case active > 10 && 3*len(p.missing) > active:
		return "Over a third of the directory's people are missing. Check the base DN, the user filter and what the bind DN may read."
	}
	return ""
}
