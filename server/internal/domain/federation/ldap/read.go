package ldap

import (
	"cmp"
	"context"
	"encoding/binary"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-ldap/ldap/v3"
)

const readTimeout = 2 * time.Minute

// Person is an entry as it is in the directory: any field may be empty or unusable.
type Person struct {
	ID, DN, Username, Email, Name string
	Disabled                      bool
	// Groups has those that they are in by way of others too.
	Groups []*Group

	uids       []string
	primarySID string
}

// Group is a group's entry.
type Group struct {
	ID, DN, Name string

	sid           string
	members, uids []string
}

// Snapshot is everything that matched.
type Snapshot struct {
	People []*Person
	Groups []*Group
	// Referrals name parts under the base DN that other servers hold, in which people may be.
	Referrals []string
	// GroupReferrals are the further ones under the groups' base DN.
	GroupReferrals []string
}

// Read returns the whole directory or a Failure, and never a part of it.
func (c Config) Read(ctx context.Context, now time.Time) (*Snapshot, error) {
	var s Snapshot
	err := c.with(ctx, readTimeout, now, func(ctx context.Context, conn *conn) (err error) {
		if s.People, s.Referrals, err = conn.people(); err != nil {
			return c.fail(ctx, People, err)
		}
		if s.Groups, s.GroupReferrals, err = conn.groups(); err != nil {
			return c.fail(ctx, Groups, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if c.Kind == ActiveDirectory {
		s.Referrals, s.GroupReferrals = slices.DeleteFunc(s.Referrals, isOtherPartition), slices.DeleteFunc(s.GroupReferrals, isOtherPartition)
	}
	s.GroupReferrals = slices.DeleteFunc(s.GroupReferrals, func(referral string) bool { return slices.Contains(s.Referrals, referral) })
	s.resolve()
	return &s, nil
}

func (c *conn) people() (people []*Person, referrals []string, err error) {
	s := c.schema
	attributes := []string{s.IDAttribute, s.UsernameAttribute, s.EmailAttribute, s.NameAttribute, "cn", "uid"}
	if c.Kind == ActiveDirectory {
		attributes = append(attributes, "objectSid", "primaryGroupID")
	}
	referrals, err = c.search(c.BaseDN, s.UserFilter, attributes, func(e *ldap.Entry) {
		people = append(people, &Person{
			ID: c.id(e), DN: e.DN, Username: e.GetEqualFoldAttributeValue(s.UsernameAttribute), Email: e.GetEqualFoldAttributeValue(s.EmailAttribute),
			Name: cmp.Or(e.GetEqualFoldAttributeValue(s.NameAttribute), e.GetEqualFoldAttributeValue("cn")),
			uids: e.GetEqualFoldAttributeValues("uid"), primarySID: primarySID(e),
		})
	})
	disabled := map[string]bool{}
	if err == nil && s.DisabledFilter != "" {
		_, err = c.search(c.BaseDN, "(&"+s.UserFilter+s.DisabledFilter+")", []string{s.IDAttribute}, func(e *ldap.Entry) { disabled[cmp.Or(c.id(e), e.DN)] = true })
	}
	for _, p := range people {
		p.Disabled = disabled[cmp.Or(p.ID, p.DN)]
	}
	return people, referrals, err
}

// isOtherPartition spots the references that every search of a domain returns: its DNS zones, its configuration and its child domains.
func isOtherPartition(reference string) bool {
	u, err := url.Parse(reference)
	if err != nil {
		return false
	}
	dn := strings.ToLower(strings.TrimPrefix(u.Path, "/"))
	return strings.HasPrefix(dn, "dc=") || strings.HasPrefix(dn, "cn=configuration,dc=")
}

// primarySID is the person's own SID with the last part replaced. The primary group does not list its members.
func primarySID(e *ldap.Entry) string {
	sid := e.GetEqualFoldRawAttributeValue("objectSid")
	rid, err := strconv.ParseUint(e.GetEqualFoldAttributeValue("primaryGroupID"), 10, 32)
	if err != nil || len(sid) < 12 {
		return ""
	}
	return string(binary.LittleEndian.AppendUint32(slices.Clone(sid[:len(sid)-4]), uint32(rid)))
}

func (c *conn) groups() (groups []*Group, referrals []string, err error) {
	s := c.schema
	// An id that was chosen for people, such as uid, may be one that groups lack or can copy.
	ownID := Defaults(c.Kind).IDAttribute
	attributes := []string{s.GroupNameAttribute, s.MemberAttribute}
	switch c.Kind {
	case ActiveDirectory:
		// It would send no more members at once anyway. Asking for a range has Samba answer in the same way.
		attributes = []string{s.GroupNameAttribute, s.MemberAttribute + ";range=0-1499", "objectSid"}
	case OpenLDAP:
		attributes = append(attributes, "uniqueMember", "memberUid")
	}
	attributes = slices.Compact(append(attributes, ownID, s.IDAttribute))
	// The ranges are fetched afterwards, as another search between two pages can cost the server its place.
	var entries []*ldap.Entry
	referrals, err = c.search(cmp.Or(c.GroupBaseDN, c.BaseDN), s.GroupFilter, attributes, func(e *ldap.Entry) { entries = append(entries, e) })
	for _, e := range entries {
		if err != nil {
			break
		}
		g := &Group{ID: cmp.Or(idIn(e, ownID), c.id(e), FoldDN(e.DN)), DN: e.DN, Name: e.GetEqualFoldAttributeValue(s.GroupNameAttribute), sid: e.GetEqualFoldAttributeValue("objectSid")}
		g.uids = e.GetEqualFoldAttributeValues("memberUid")
		g.members, err = c.values(e, s.MemberAttribute)
		g.members, groups = append(g.members, e.GetEqualFoldAttributeValues("uniqueMember")...), append(groups, g)
	}
	return groups, referrals, err
}
