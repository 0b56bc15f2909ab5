package directory

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/ldap"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Options change one sync.
type Options struct {
	DryRun bool
	// DisableMissing confirms that people who would otherwise wait have left, if they are no more than this.
	DisableMissing int
}

// Sync brings people and groups in step now. If the directory cannot be read whole, it changes nobody.
func (s *Service) Sync(ctx context.Context, o Options) (*Report, error) {
	return s.sync(ctx, o, false)
}

func (s *Service) sync(ctx context.Context, o Options, onlyIfDue bool) (report *Report, err error) {
	report = &Report{DryRun: o.DryRun, Counts: map[string]int{}}
	var claim string
	if !o.DryRun {
		if claim, err = s.claim(ctx, onlyIfDue); err != nil {
			return nil, err
		}
	}
	p, err := s.plan(ctx, report, o)
	switch {
	case err != nil:
	case o.DryRun:
		for _, step := range p.steps {
			report.note(step.Change)
		}
	default:
		err = s.apply(audit.WithActor(ctx, audit.Actor{Type: audit.ByDirectory, Name: "(" + account.Directory + ")"}), p, claim)
	}
	if failure, ok := errors.AsType[*ldap.Failure](err); ok {
		err = apperr.New(apperr.BadGateway, "%s Nobody was changed.", failure.Message)
	}
	if report.FinishedAt = s.Now(); !o.DryRun {
		err = cmp.Or(err, s.finish(ctx, claim, report, err))
	}
	return report, err
}

func (s *Service) plan(ctx context.Context, report *Report, o Options) (*plan, error) {
	current, err := s.Get(ctx)
	if err != nil {
		return nil, err
	}
	config, err := s.open(current)
	if err != nil {
		return nil, err
	}
	p := &plan{
		Report: report, accounts: s.Accounts, settings: current, known: map[string]*account.User{}, synced: map[string]bool{}, unconfirmed: map[string]bool{},
		namesakes: map[string][]*ldap.Group{}, names: map[*ldap.Group]string{}, roles: map[*ldap.Group]role.Role{},
	}
	if err := s.loadPeople(ctx, p); err != nil {
		return nil, err
	}
	if p.found, err = config.Read(ctx, s.Now()); err != nil {
		return nil, err
	}
	var names []string
	for _, person := range p.found.People {
		names = append(names, account.Fold(username(person)), account.Fold(person.Email))
	}
	for _, g := range p.found.Groups {
		p.namesakes[account.GroupKey(g.Name)] = append(p.namesakes[account.GroupKey(g.Name)], g)
	}
	groups, groupsErr := s.Store.Groups(ctx)
	inUse, inUseErr := s.Store.GroupsInUse(ctx)
	if p.owners, err = s.Store.NameOwners(ctx, names); errors.Join(err, groupsErr, inUseErr) != nil {
		return nil, cmp.Or(err, groupsErr, inUseErr)
	}
	p.inUse, p.People = inUse, len(p.found.People)
	for _, referral := range p.found.Referrals {
		p.problem(referral, "This part of the directory is on another server, and referrals are not followed. Narrow the base DN to leave it out.")
	}
	for _, referral := range p.found.GroupReferrals {
		p.problem(referral, "This part of the directory is on another server, and referrals are not followed. Any groups there count for nothing.")
	}
	if ids := p.planRoles(); !maps.Equal(ids, current.RoleGroupIDs) {
		p.preparations = append(p.preparations, func(ctx context.Context) error { return s.keepRoleGroupIDs(ctx, ids) })
	}
	if err := s.findUnconfirmed(ctx, p); err != nil {
		return nil, err
	}
	p.planGroups(groups)
	p.planPeople()
	if err := s.planMissing(ctx, p, config, o); err != nil {
		return nil, err
	}
	order := []string{Disable, Enable, Update, Add}
	slices.SortStableFunc(p.steps, func(a, b step) int { return slices.Index(order, a.Action) - slices.Index(order, b.Action) })
	return p, nil
}

func (s *Service) loadPeople(ctx context.Context, p *plan) error {
	for after := ""; ; {
		page, err := s.Store.DirectoryUsers(ctx, after)
		if len(page) == 0 || err != nil {
			return err
		}
		for _, u := range page {
			p.known[u.DirectoryID], p.synced[u.ID], after = u, !u.Released, u.DirectoryID
		}
	}
}

// findUnconfirmed notes the newcomers' emails that someone here has only typed in, which must not keep them from an account.
func (s *Service) findUnconfirmed(ctx context.Context, p *plan) error {
	for _, person := range p.found.People {
		email := account.Fold(person.Email)
		if id := p.owners[email]; id != "" && !p.synced[id] && p.known[person.ID] == nil {
			u, err := s.Accounts.Find(ctx, email)
			if err != nil {
				return err
			}
			p.unconfirmed[email] = u != nil && !u.EmailConfirmed && account.Fold(u.Username) != email
		}
	}
	return nil
}

// apply works in short transactions, so that no revocation waits for it. What it has done stays if it is stopped.
func (s *Service) apply(ctx context.Context, p *plan, claim string) error {
	var work []func(context.Context) error
	for _, step := range p.steps {
		work = append(work, func(ctx context.Context) error {
			err := s.Accounts.Follow(ctx, step.entry)
			if apperr.Is(err, apperr.Conflict) {
				p.problem(step.Username, "Another account took their name or email during the sync.")
				return nil
			}
			p.note(step.Change)
			return err
		})
	}
	// Those who are disabled must not wait for anything.
	disabled := slices.IndexFunc(p.steps, func(s step) bool { return s.Action != Disable })
	if disabled < 0 {
		disabled = len(p.steps)
	}
	if work = slices.Insert(work, disabled, p.preparations...); len(work) == 0 {
		return nil
	}
	return s.Store.InBatches(ctx, func(ctx context.Context) (bool, error) {
		err := s.extend(ctx, claim)
		if err == nil {
			err, work = work[0](ctx), work[1:]
		}
		return len(work) == 0, err
	})
}
