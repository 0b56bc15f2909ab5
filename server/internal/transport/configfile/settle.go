package configfile

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

func (a *application) delete(ctx context.Context, s *section, e *entry) error {
	return a.Store.Tentatively(ctx, func(ctx context.Context) (bool, error) { return true, s.remove(ctx, e) })
}

// checkStoredSecrets names every {stored: true} that has nothing behind it, as an export has many on a new installation.
func (a *application) checkStoredSecrets() error {
	var faults []error
	for _, it := range a.items {
		var stored object
		if was := byID(a.before[it.key], it.id); was != nil {
			stored = was.fields
		}
		var secrets revealer
		secrets.reveal(it.written, stored, it.path)
		for _, path := range slices.Sorted(slices.Values(secrets.missing)) {
			faults = append(faults, a.file.fault(a.file.lines[path], "%s: this secret is not stored here; in place of {stored: true}, name it as %s", it.title(it.name()), howToName))
		}
	}
	return errors.Join(faults...)
}

// settle brings one stored entry in line with the file's.
func (a *application) settle(ctx context.Context, it *item) error {
	was := byID(a.before[it.key], it.id)
	if was == nil && it.key == "groups" {
		// A provider that names the group has just made it.
		stored, err := it.load(ctx, "")
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(stored, func(e entry) bool { return sameName(e.name, it.name()) }); i >= 0 {
			was, it.id = &stored[i], stored[i].id
		}
	}
	if len(it.written) == 0 {
		if was == nil || it.remove == nil {
			return nil
		}
		return a.delete(ctx, it.section, was)
	}
	wanted := maps.Clone(it.written)
	if was != nil && it.complete != nil {
		it.notes = it.complete(wanted, was)
	}
	if was != nil && was.damage == nil && holds(was.fields, wanted, shapeOf(it.key)) {
		return nil
	}
	secrets := &revealer{}
	err := a.save(ctx, it, was, wanted, secrets)
	if secrets.withheld && apperr.Is(err, apperr.InvalidRequest) {
		// The domains want a secret again when the server that it goes to changes.
		err = a.save(ctx, it, was, wanted, &revealer{all: true})
	}
	return err
}

// save undoes a save, and its audit event, if the file only spelt the stored entry another way.
func (a *application) save(ctx context.Context, it *item, was *entry, wanted object, secrets *revealer) error {
	var stored object
	if was != nil {
		stored = was.fields
	}
	plain := as[object](secrets.reveal(wanted, stored, ""))
	return a.Store.Tentatively(ctx, func(ctx context.Context) (bool, error) {
		id, err := it.save(ctx, was, wanted, plain)
		if err != nil {
			return false, err
		}
		if it.id = id; was == nil || was.damage != nil {
			return true, nil
		}
		saved, err := it.load(ctx, id)
		return err == nil && !equal(stored, byID(saved, id).fields), err
	})
}
