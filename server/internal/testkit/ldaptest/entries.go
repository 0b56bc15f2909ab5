package ldaptest

import (
	"strings"

	"github.com/go-ldap/ldap/v3"
	"golang.org/x/text/encoding/unicode"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// Password is that of the people whom Person adds.
const Password = "Chosen-in-the-directory-2"

// Attributes are an entry's.
type Attributes = map[string][]string

// IsAD reports whether it is Active Directory, whose entries differ from OpenLDAP's.
func (s *Server) IsAD() bool { return s.Kind == "active_directory" }

// DN is that of a person or a group directly under Base.
func (s *Server) DN(name string) string { return "cn=" + ldap.EscapeDN(name) + "," + s.Base }

// Add adds any entry.
func (s *Server) Add(dn string, attributes Attributes) {
	s.t.Helper()
	request := ldap.NewAddRequest(dn, nil)
	for name, values := range attributes {
		request.Attribute(name, values)
	}
	apptest.Check(s.t, s.conn.Add(request))
}

// Person adds someone with Password and an email at example.test, and returns their DN.
func (s *Server) Person(name string) string {
	s.t.Helper()
	return s.AddPerson(s.DN(name), name, Password)
}

// AddPerson is Person anywhere. Without a password it is quicker.
func (s *Server) AddPerson(dn, name, password string) string {
	s.t.Helper()
	attributes := Attributes{"objectClass": {"inetOrgPerson"}, "uid": {name}, "sn": {name}, "userPassword": {password}}
	if s.IsAD() {
		quoted, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(`"` + password + `"`)
		attributes = Attributes{"objectClass": {"user"}, "sAMAccountName": {name}, "userAccountControl": {enabled}, "unicodePwd": {quoted}}
	}
	if password == "" {
		delete(attributes, "userPassword")
		delete(attributes, "unicodePwd")
	}
	attributes["mail"], attributes["displayName"] = []string{strings.ReplaceAll(name, " ", ".") + "@example.test"}, []string{"The " + name}
	s.Add(dn, attributes)
	return dn
}

// Values of userAccountControl, for an account that needs no password.
const enabled, disabled = "544", "546"

// Group adds a group of these DNs, and returns its own.
func (s *Server) Group(name string, members ...string) string {
	s.t.Helper()
	class := map[bool]string{true: "group", false: "groupOfNames"}[s.IsAD()]
	s.Add(s.DN(name), Attributes{"objectClass": {class}, "member": members})
	return s.DN(name)
}

// Set replaces an attribute, or with no values removes it.
func (s *Server) Set(dn, attribute string, values ...string) {
	s.t.Helper()
	request := ldap.NewModifyRequest(dn, nil)
	request.Replace(attribute, values)
	apptest.Check(s.t, s.conn.Modify(request))
}

// Get returns an attribute's first value.
func (s *Server) Get(dn, attribute string) string {
	s.t.Helper()
	found, err := s.conn.Search(ldap.NewSearchRequest(dn, ldap.ScopeBaseObject, ldap.NeverDerefAliases, 0, 0, false, "(objectClass=*)", []string{attribute}, nil))
	apptest.Check(s.t, err)
	return found.Entries[0].GetAttributeValue(attribute)
}

// SetDisabled does so as an administrator would.
func (s *Server) SetDisabled(dn string, off bool) {
	s.t.Helper()
	switch {
	case s.IsAD():
		s.Set(dn, "userAccountControl", map[bool]string{true: disabled, false: enabled}[off])
	case off:
		s.Set(dn, "pwdAccountLockedTime", "000001010000Z")
	default:
		s.Set(dn, "pwdAccountLockedTime")
	}
}

// Move gives an entry another name and parent, and returns its new DN.
func (s *Server) Move(dn, name, parent string) string {
	s.t.Helper()
	apptest.Check(s.t, s.conn.ModifyDN(ldap.NewModifyDNRequest(dn, "cn="+name, true, parent)))
	return "cn=" + name + "," + parent
}

// SetUsername changes what a person is called in the directory.
func (s *Server) SetUsername(dn, name string) {
	s.t.Helper()
	s.Set(dn, map[bool]string{true: "sAMAccountName", false: "uid"}[s.IsAD()], name)
}

// Delete removes entries.
func (s *Server) Delete(dns ...string) {
	s.t.Helper()
	for _, dn := range dns {
		apptest.Check(s.t, s.conn.Del(ldap.NewDelRequest(dn, nil)))
	}
}
