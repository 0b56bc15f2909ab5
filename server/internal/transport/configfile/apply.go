package configfile

import (
	"context"
	"errors"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Options say how a file is applied.
type Options struct {
	// DryRun makes every change and then undoes them, so that it meets the same refusals.
	DryRun bool
	// Prune deletes the apps, groups and providers that the file does not list, in the sections that it has.
	Prune bool
}

// application is one try at applying a file, inside a transaction.
type application struct {
	*Installation
	file  *File
	items []*item
	// before is what was stored when it began.
	before state
}

// Apply makes the installation match the file, all or nothing.
func (in *Installation) Apply(ctx context.Context, f *File, o Options) (report *Report, err error) {
	asked := map[string]bool{}
	for {
		unasked := map[string]*item{}
		err := in.Store.Tentatively(ctx, func(ctx context.Context) (bool, error) {
			a := &application{Installation: in, file: f}
			after, err := a.run(ctx, o.Prune)
			if err != nil {
				return false, err
			}
			for _, it := range a.items {
				if it.key != "providers" {
					continue
				}
				if address := newAddress(byID(a.before[it.key], it.id), byID(after[it.key], it.id)); address != "" && !asked[address] {
					unasked[address] = it
				}
			}
			report = a.report(after)
			return !o.DryRun && len(unasked) == 0, nil
		})
		if len(unasked) == 0 || err != nil {
			return report, err
		}
		// A provider may be slow to answer, so it is asked between two transactions.
		for address, it := range unasked {
			if err := in.Providers.CheckAddress(ctx, address); err != nil {
				return nil, f.refusal(it.path, it.title(it.name()), err)
			}
			asked[address] = true
		}
	}
}

func (a *application) run(ctx context.Context, prune bool) (after state, err error) {
	sections := a.sections()
	if a.before, err = load(ctx, sections); err != nil {
		return nil, err
	}
	var steps []func() error
	for _, s := range sections {
		items := a.file.items(s, a.before[s.key])
		for _, it := range items {
			steps = append(steps, func() error { return a.file.refusal(it.path, it.title(it.name()), a.settle(ctx, it)) })
		}
		if a.items = append(a.items, items...); prune && s.key != "groups" {
			steps = append(steps, a.pruning(ctx, s, a.before[s.key], nil)...)
		}
	}
	if err := errors.Join(a.checkTakeovers(), a.checkStoredSecrets()); err != nil {
		return nil, err
	}
	if err := inAnyOrder(steps); err != nil {
		return nil, err
	}
	if after, err = load(ctx, sections); !prune || err != nil {
		return after, err
	}
	// Groups go last, when it is known which are still needed.
	if err := inAnyOrder(a.pruning(ctx, a.groups(), after["groups"], groupsInUse(after))); err != nil {
		return nil, err
	}
	return load(ctx, sections)
}

// inAnyOrder tries a step that meets a conflict again after the others, which may free an address or add a way in.
func inAnyOrder(steps []func() error) error {
	for len(steps) > 0 {
		var waiting []func() error
		var conflicts []error
		for _, step := range steps {
			if err := step(); apperr.Is(err, apperr.Conflict) {
				waiting, conflicts = append(waiting, step), append(conflicts, err)
			} else if err != nil {
				return errors.Join(append(conflicts, err)...)
			}
		}
		if len(waiting) == len(steps) {
			return errors.Join(conflicts...)
		}
		steps = waiting
	}
	return nil
}

// pruning returns a step for each entry that a list in the file leaves out.
func (a *application) pruning(ctx context.Context, s *section, stored []entry, inUse map[string]bool) (steps []func() error) {
	if _, isList := a.file.sections[s.key].([]any); !isList {
		return nil
	}
	for _, e := range stored {
		if !e.spared && !inUse[e.name] && !a.lists(s, e.id) {
			steps = append(steps, func() error { return a.file.refusal(s.key, "deleting "+s.title(e.name), a.delete(ctx, s, &e)) })
		}
	}
	return steps
}

func (a *application) lists(s *section, id string) bool {
	return slices.ContainsFunc(a.items, func(it *item) bool { return it.key == s.key && it.id == id })
}
