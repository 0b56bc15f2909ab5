package configfile

import (
	"context"
	"fmt"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

// Store gives the transaction that the domains' calls join.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	// Tentatively undoes what fn wrote, and nothing else, if it fails or does not want to keep it.
	Tentatively(ctx context.Context, fn func(context.Context) (keep bool, err error)) error
}

// Installation is the domains that a file describes.
type Installation struct {
	Store     Store
	Settings  *settings.Service
	Mail      *mail.Service
	Providers *federation.Service
	Directory *directory.Service
	Accounts  *account.Service
	Apps      *gate.Service
	SignIns   gate.SignIns
	// Secret may be nil for Export.
	Secret *secret.Key
}

// entry is one stored app, group or provider, or a section that is no list.
type entry struct {
	id, name string
	fields   object
	// damage is set for an app whose row cannot be read.
	damage error
	// loss says what would be deleted with it.
	loss string
	// members counts a group's.
	members int
	// spared is true for one that --prune leaves.
	spared bool
}

// section is one of the file's.
type section struct {
	// key is its name in the file. noun is what one of its entries is called, and is empty unless it is a list.
	key, noun string
	// load returns the entries. Given an id, it may leave out the others.
	load func(ctx context.Context, id string) ([]entry, error)
	// defaults returns what a new entry has, given the kind or presets among these fields.
	defaults func(fields object) object
	// complete, if set, decides what the fields that are left out mean, where they do not simply stay.
	complete func(wanted object, was *entry) (notes []string)
	// save makes an entry if was is nil, and returns its id. plain is wanted with its secrets as text.
	save   func(ctx context.Context, was *entry, wanted, plain object) (id string, err error)
	remove func(ctx context.Context, e *entry) error
}

// sections are in the order in which they are applied: each may name what is in those before it.
func (in *Installation) sections() []*section {
	return []*section{in.settings(), in.email(), in.providers(), in.directory(), in.groups(), in.apps()}
}

// shapeOf returns that of one entry of a section.
func shapeOf(key string) *schema.Shape {
	s := schema.File().Field(key)
	if s.Items != nil {
		return s.Items
	}
	return s
}

func (s *section) title(name string) string {
	if s.noun == "" {
		return s.key
	}
	return fmt.Sprintf("%s %.100q", s.noun, name)
}

func byID(entries []entry, id string) *entry {
	for i := range entries {
		if entries[i].id == id {
			return &entries[i]
		}
	}
	return nil
}

// state is the entries of every section, by its key.
type state map[string][]entry

func load(ctx context.Context, sections []*section) (all state, err error) {
	all = state{}
	for _, s := range sections {
		if all[s.key], err = s.load(ctx, ""); err != nil {
			return nil, err
		}
	}
	return all, nil
}
