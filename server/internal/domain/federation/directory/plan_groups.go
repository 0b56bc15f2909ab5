package directory

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/ldap"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// planGroups decides what each of the directory's groups is called here. It leaves out those that nobody with an account is in.
func (p *plan) planGroups(here []account.Group) {
	byID, byName := map[string]*account.Group{}, map[string]*account.Group{}
	for i, g := range here {
		if byName[account.GroupKey(g.Name)] = &here[i]; g.DirectoryID != "" && g.FilledBy(account.Directory) {
			byID[g.DirectoryID] = &here[i]
		}
	}
	wanted, held := map[*ldap.Group]bool{}, map[*account.Group]bool{}
	for _, person := range p.found.People {
		for _, g := range person.Groups {
			wanted[g] = wanted[g] || !person.Disabled
		}
	}
	for _, g := range p.found.Groups {
		held[byID[g.ID]] = true
	}
	for _, g := range p.found.Groups {
		name, err := account.CleanGroup(g.Name)
		own, namesake := byID[g.ID], byName[account.GroupKey(name)]
		unique := len(p.namesakes[account.GroupKey(g.Name)]) == 1
		switch {
		case own != nil && err == nil && own.Name != name && own.NamedByDirectory() && unique && (namesake == nil || namesake == own):
			p.inUse[name] = p.inUse[own.Name]
			p.follow(g, own, name)
		case own != nil:
			p.names[g] = own.Name
		case !wanted[g]:
		case err != nil:
			p.problem(g.DN, "%q cannot be a group's name here, which has 1 to 64 characters and no comma. Its members are left out of it.", g.Name)
		case !unique || namesake != nil && held[namesake]:
			p.problem(g.DN, "Another of the directory's groups has, or had, the name %s. Its members are left out, as one name would join the two. Rename it, or narrow the group filter.", name)
		case namesake == nil:
			p.names[g] = name
			p.preparations = append(p.preparations, func(ctx context.Context) error { return p.accounts.AddOutsideGroup(ctx, name, account.Directory, g.ID) })
		case namesake.FilledBy(account.Directory) && namesake.DirectoryID != "":
			p.problem(g.DN, "The group that filled %s is gone, and this one has its name. Its members are left out. If it is to take over, take the directory off that group under Map sources, and map it again.", namesake.Name)
		case namesake.FilledBy(account.Directory):
			p.follow(g, namesake, namesake.Name)
		default:
			p.problem(g.DN, "There is a group called %s here already, and its members are not added to that. If it is the same group, map the directory onto it.", namesake.Name).GroupID = namesake.ID
		}
	}
}

func (p *plan) follow(g *ldap.Group, here *account.Group, name string) {
	p.names[g] = name
	p.preparations = append(p.preparations, func(ctx context.Context) error { return p.accounts.FollowGroup(ctx, here.ID, g.ID, name) })
}

// planRoles finds the groups of role_groups, and returns their ids by name.
func (p *plan) planRoles() (ids map[string]string) {
	ids = map[string]string{}
	for _, r := range role.Admin.Implied() {
		for _, name := range p.settings.RoleGroups[r] {
			if g := p.roleGroup(name, r); g != nil {
				// The roles come lowest first.
				ids[name], p.roles[g] = g.ID, r
			} else if id := p.settings.RoleGroupIDs[name]; id != "" {
				ids[name] = id
			}
		}
	}
	return ids
}

// roleGroup keeps to the group that a name first found, even while that is out of sight.
// A name that two groups have finds neither, or anyone who can make a group could have the role.
func (p *plan) roleGroup(name string, r role.Role) *ldap.Group {
	matches := p.namesakes[account.GroupKey(name)]
	// A DN is never looked for among the names, as a group can be called anything.
	if strings.Contains(name, "=") {
		matches = slices.DeleteFunc(slices.Clone(p.found.Groups), func(g *ldap.Group) bool { return ldap.FoldDN(g.DN) != ldap.FoldDN(name) })
	}
	known := slices.IndexFunc(p.found.Groups, func(g *ldap.Group) bool { return g.ID == p.settings.RoleGroupIDs[name] })
	switch {
	case known >= 0:
		g := p.found.Groups[known]
		if !slices.Contains(matches, g) {
			p.problem(name, "This group is now %s, and still gives the role %s. Put its new name in the settings.", g.DN, r)
		}
		return g
	case p.settings.RoleGroupIDs[name] != "" && len(matches) > 0:
		p.problem(name, "The group that gave the role %s is gone, and another has its name. If that one is to give it, take the name out of the settings, save, and put it back.", r)
	case len(matches) == 0:
		p.problem(name, "This group is to give a role, and the search found none. Nobody gets the role %s from it.", r)
	case len(matches) > 1:
		p.problem(name, "This group is to give a role, and several have that name. Nobody gets the role %s from them: give its DN.", r)
	default:
		return matches[0]
	}
	return nil
}

// access returns a person's role and the names here of their groups.
func (p *plan) access(person *ldap.Person) (r role.Role, groups []string) {
	for _, g := range person.Groups {
		if given := p.roles[g]; given != "" && (r == "" || given.AtLeast(r)) {
			r = given
		}
		if p.names[g] != "" {
			groups = append(groups, p.names[g])
		}
	}
	return cmp.Or(r, p.settings.DefaultRole), account.UsedFirst(groups, p.inUse)
}
