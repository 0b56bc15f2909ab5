package account

import (
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// State is something that holds of some people.
type State string

// The states.
const (
	Active         State = "active"
	Disabled       State = "disabled"
	Expired        State = "expired"
	Expiring       State = "expiring"
	Locked         State = "locked"
	Paused         State = "paused"
	NeverSignedIn  State = "new"
	NoSecondFactor State = "no_second_factor"
	ServiceAccount State = "service"
)

// The columns that people can be sorted by. An order is one of these, with descending after it or not.
const (
	ByUsername  = "username"
	ByLastLogin = "last_login"
	ByCreated   = "created"
	descending  = "_desc"
)

// Query asks for some people. Its zero value asks for all, by username.
type Query struct {
	// Text has words, each of which must begin a word of the username, email or display name.
	Text string
	// They must be in one of Groups, which are names as stored, and have one of Roles.
	Groups []string
	Roles  []role.Role
	State  State
	// ExpiresBefore narrows Expiring.
	ExpiresBefore time.Time
	Sort          string
	// Keep, if set, has the last word on each of those who match.
	Keep func(*Listed) bool
	// NamesOnly keeps Text from finding anyone by their email.
	NamesOnly bool
}

// Filter is a Query as the store takes it. For Paused and NamesOnly it may return too many.
type Filter struct {
	Query
	Words      []string
	Column     string
	Descending bool
	Now        time.Time
}

func (s *Service) filter(q Query) (Filter, error) {
	f := Filter{Query: q, Words: words(q.Text), Now: s.now()}
	f.Words = f.Words[:min(len(f.Words), maxSearchWords)]
	if f.Column, f.Descending = strings.CutSuffix(q.Sort, descending); q.Sort != "" && !slices.Contains([]string{ByUsername, ByLastLogin, ByCreated}, f.Column) {
		return f, apperr.Invalid("sort", "Sort by username, last_login or created, with _desc after it for the reverse.")
	}
	if !slices.Contains([]State{"", Active, Disabled, Expired, Expiring, Locked, Paused, NeverSignedIn, NoSecondFactor, ServiceAccount}, q.State) {
		return f, apperr.Invalid("state", "The state is active, disabled, expired, expiring, locked, paused, new, no_second_factor or service.")
	}
	for _, r := range q.Roles {
		if err := r.Check("role"); err != nil {
			return f, err
		}
	}
	return f, nil
}

func (f *Filter) keeps(u *Listed) bool {
	return (f.State != Paused || u.IsPaused) && (!f.NamesOnly || u.namesMatch(f.Words)) && (f.Keep == nil || f.Keep(u))
}

// namesMatch reports whether a search finds the person without the help of their email.
func (u *User) namesMatch(search []string) bool {
	terms := words(u.Username + " " + u.DisplayName)
	return !slices.ContainsFunc(search, func(word string) bool {
		return !slices.ContainsFunc(terms, func(term string) bool { return strings.HasPrefix(term, word) })
	})
}
