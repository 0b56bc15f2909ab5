package directory

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/ldap"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// plan is what a sync would do. Making it writes nothing.
type plan struct {
	*Report
	accounts *account.Service
	settings Settings
	found    *ldap.Snapshot
	// known are the accounts by DirectoryID, as they were before the directory was read. So a newer one is never taken for missing.
	known map[string]*account.User
	// owners has the account's id for each login name that matters.
	owners map[string]string
	// synced has the ids of the accounts that came from the directory, and of those that will.
	synced map[string]bool
	// unconfirmed has the emails among those names that nothing vouches for.
	unconfirmed map[string]bool
	inUse       map[string]bool

	namesakes map[string][]*ldap.Group
	names     map[*ldap.Group]string
	roles     map[*ldap.Group]role.Role

	// preparations store what the changes to people rest on, such as groups.
	preparations []func(context.Context) error
	steps        []step
	missing      []*account.User
}

type step struct {
	Change
	entry account.Entry
}

// username falls back on the email for a name that cannot be one here, such as one with a space.
func username(person *ldap.Person) string {
	for _, name := range []string{person.Username, person.Email} {
		if name, err := account.CleanUsername(name); err == nil {
			return name
		}
	}
	return ""
}

func (p *plan) planPeople() {
	entries := map[string]int{}
	// withoutID has the entries with no id, by the accounts that their names suggest.
	withoutID := map[string]*ldap.Person{}
	for _, person := range p.found.People {
		entries[person.ID]++
	}
	// Those who have accounts go first, so that a newcomer never gets an email that one of them is about to.
	isNew := func(person *ldap.Person) int { return map[bool]int{true: 1}[p.known[person.ID] == nil] }
	slices.SortFunc(p.found.People, func(a, b *ldap.Person) int { return cmp.Or(isNew(a)-isNew(b), strings.Compare(a.DN, b.DN)) })
	for _, person := range p.found.People {
		switch was := p.known[person.ID]; {
		case person.Disabled && was != nil:
			p.gone(was, "disabled in the directory")
		case was != nil && !was.Synced(), person.Disabled && person.ID != "":
		case person.ID == "":
			for _, name := range []string{username(person), person.Email} {
				if id := p.owners[account.Fold(name)]; withoutID[id] == nil || !person.Disabled {
					withoutID[id] = person
				}
			}
			p.problem(person.DN, "It has no id that the bind DN can read, so it cannot be followed. Check the ID attribute, and that account's rights.")
		case entries[person.ID] > 1:
			p.problem(person.DN, "Another entry has the same id, so both are left as they are. Check the ID attribute.")
		default:
			p.planPerson(person, was)
		}
	}
	for id, u := range p.known {
		switch likely := withoutID[u.ID]; {
		case entries[id] > 0 || !u.Active:
		case likely != nil && likely.Disabled:
			p.gone(u, "disabled in the directory")
		case likely != nil:
		case u.Synced():
			p.missing = append(p.missing, u)
		default:
			p.gone(u, "missing from the directory")
		}
	}
	slices.SortFunc(p.missing, func(a, b *account.User) int { return strings.Compare(a.Username, b.Username) })
}

func (p *plan) gone(u *account.User, why string) {
	switch {
	case !u.Active || !u.InDirectory():
	case u.Synced():
		p.steps = append(p.steps, step{Change{Disable, u.Username, why}, account.Entry{DirectoryID: u.DirectoryID, Gone: true}})
	default:
		p.problem(u.Username, "This superadmin is %s, and a sync never changes one. If they have left, disable them under People: their sessions, keys and passkeys still work.", why)
	}
}

func (p *plan) planPerson(person *ldap.Person, was *account.User) {
	e := account.Entry{DirectoryID: person.ID, Username: username(person), DisplayName: displayName(person.Name), RoleManaged: len(p.settings.RoleGroups) > 0}
	e.Role, e.Groups = p.access(person)
	var err error
	if e.Email, err = account.CleanEmail(person.Email); err != nil {
		p.problem(person.DN, "%q is not an email address, so they have none here.", person.Email)
	}
	change := Change{Action: Update}
	if was == nil {
		if was, change.Action = e.Newcomer(), Add; !p.admit(person, was, e.Email) {
			return
		}
	}
	if owner := p.owners[account.Fold(e.Email)]; e.Email != "" && owner != "" && owner != was.ID {
		p.problem(person.DN, "Another account signs in by %s, so they have no email here. Change it on one of the two.", e.Email)
		e.Email = ""
	} else if e.Email != "" {
		p.owners[account.Fold(e.Email)] = was.ID
	}
	next, left := was.Following(e)
	if len(left) > 0 {
		p.problem(person.DN, "They are in more groups than the 100 that a person can be in here, and are left out of %d, such as %s. Those that apps go by come first. Narrow the group filter.", len(left), left[0])
	}
	diff := account.Changes(was, next)
	switch change.Username, change.Detail = was.Username, diff.String(); {
	case change.Action == Add:
		change.Detail = next.Describe()
	case next.Active && !was.Active:
		change.Action = Enable
	case !account.Differs(was, next):
		return
	}
	p.steps = append(p.steps, step{change, e})
}

// admit reserves a newcomer's username, or reports why they get no account. An entry never takes one over.
func (p *plan) admit(person *ldap.Person, u *account.User, email string) bool {
	owner, emailOwner := p.owners[account.Fold(u.Username)], p.owners[account.Fold(email)]
	switch {
	case u.Username == "":
		p.problem(person.DN, "Neither %q nor an email can be a username here, so they get no account. Check the username attribute.", person.Username)
	case p.synced[owner]:
		p.problem(person.DN, "The account of another entry signs in as %s, so they get none. If that person has left, delete their account.", u.Username)
	case p.unconfirmed[account.Fold(u.Username)]:
		p.problem(person.DN, "A local account has %s as its unconfirmed email, so they get none. Clear the email there.", u.Username)
	case owner != "":
		p.problem(person.DN, "A local account signs in as %s, so they get none. If the directory's is to replace it, and it is not your only superadmin, delete it.", u.Username)
	case email != "" && emailOwner != "" && !p.synced[emailOwner] && !p.unconfirmed[account.Fold(email)]:
		p.problem(person.DN, "A local account has the email %s, so they get none. Clear the email there, or delete that account.", email)
	default:
		u.ID = "new " + person.ID
		p.owners[account.Fold(u.Username)], p.synced[u.ID] = u.ID, true
		return true
	}
	return false
}

// displayName makes any name storable, as a bad one is no reason to keep someone out.
func displayName(name string) string {
	runes := []rune(text.Force(strings.Join(strings.Fields(name), " "), 400))
	return strings.TrimSpace(string(runes[:min(len(runes), 100)]))
}
