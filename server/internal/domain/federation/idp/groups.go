package idp

import (
	"strings"
)

// find returns a claim by its whole name, which may be a URL, or else by a path with dots, as in realm_access.roles.
func (c *claims) find(name string) any {
	if value := c.all[name]; value != nil {
		return value
	}
	var value any = c.all
	for part := range strings.SplitSeq(name, ".") {
		object, _ := value.(map[string]any)
		value = object[part]
	}
	return value
}

// addGroups takes a claim that is absent for no groups, as most providers leave out an empty one.
func (c *claims) addGroups(p *Profile, name string) {
	if name == "" {
		return
	}
	list, isList := c.find(name).([]any)
	if !isList {
		list = []any{c.find(name)}
	}
	for _, item := range list {
		if group, ok := item.(string); ok && group != "" {
			p.Groups = append(p.Groups, group)
		} else if item != nil {
			p.GroupsDoubt = "the claim " + name + " holds something other than names"
		}
	}
	if c.find("_claim_names."+name) != nil || name == "groups" && c.all["hasgroups"] != nil {
		p.GroupsDoubt = "they are in too many groups for a token, so the provider named none; have it send only those that are assigned to the application"
	}
}
