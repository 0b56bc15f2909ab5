package ldap

import (
	"fmt"
	"strings"
	"testing"

	"github.com/go-ldap/ldap/v3"
	"pgregory.net/rapid"
)

// ranged answers for a group's members two at a time, as Active Directory does 1,500.
type ranged struct {
	ldap.Client
	members []string
	// breakAt is the start from which it answers with nothing.
	breakAt int
}

func (r ranged) entry(from int) *ldap.Entry {
	to, name := min(from+2, len(r.members)), fmt.Sprintf("Member;range=%d-%d", from, from+1)
	if to == len(r.members) {
		name = fmt.Sprintf("Member;range=%d-*", from)
	}
	return ldap.NewEntry("cn=group", map[string][]string{name: r.members[from:to]})
}

func (r ranged) Search(request *ldap.SearchRequest) (*ldap.SearchResult, error) {
	var from int
	if _, err := fmt.Sscanf(request.Attributes[0], "member;range=%d-*", &from); err != nil || from == r.breakAt {
		return &ldap.SearchResult{Entries: []*ldap.Entry{{DN: request.BaseDN}}}, err
	}
	return &ldap.SearchResult{Entries: []*ldap.Entry{r.entry(from)}}, nil
}

func TestMembersComeInRangesAndNeverInPart(t *testing.T) {
	for n := 1; n <= 6; n++ {
		server := ranged{members: strings.Fields("a b c d e f")[:n]}
		if got, err := (&conn{Client: server}).values(server.entry(0), "member"); err != nil || fmt.Sprint(got) != fmt.Sprint(server.members) {
			t.Errorf("%d members: got %v, %v", n, got, err)
		}
	}
	server := ranged{members: strings.Fields("a b c d e"), breakAt: 4}
	if got, err := (&conn{Client: server}).values(server.entry(0), "member"); err == nil {
		t.Errorf("got %v and no error", got)
	}
}

// recorder keeps the filter that it is asked, and finds nothing.
type recorder struct {
	ldap.Client
	filter *string
}

func (r recorder) Search(request *ldap.SearchRequest) (*ldap.SearchResult, error) {
	*r.filter = request.Filter
	return &ldap.SearchResult{}, nil
}

func TestAnyIDStaysOneValueInItsFilter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		id := rapid.SliceOfN(rapid.OneOf(rapid.Byte(), rapid.SampledFrom([]byte("()*\\\x00=&"))), 1, 16).Draw(t, "id")
		var filter string
		if _, err := (&conn{Client: recorder{filter: &filter}, schema: Defaults(ActiveDirectory)}).byID(fmt.Sprintf("%x", id), ""); err != nil {
			t.Fatal(err)
		}
		packet, err := ldap.CompileFilter(filter)
		if err != nil || len(packet.Children) != 2 || packet.Children[1].Tag != ldap.FilterEqualityMatch || packet.Children[1].Children[1].Data.String() != string(id) {
			t.Fatalf("%q became %q: %v", id, filter, err)
		}
	})
}
