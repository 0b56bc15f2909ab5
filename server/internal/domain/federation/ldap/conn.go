package ldap

import (
	"context"
	"crypto/tls"
	"encoding/hex"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/go-ldap/ldap/v3"
)

const (
	connectTimeout = 5 * time.Second
	// pageSize is within what Active Directory and OpenLDAP allow by default.
	pageSize   = 500
	maxEntries = 200_000
)

// conn is one operation's connection, bound as the reading account.
type conn struct {
	ldap.Client
	Config
	schema Schema
}

// with runs an operation, and closes its connection when that ends or the time is up.
func (c Config) with(ctx context.Context, limit time.Duration, now time.Time, operation func(context.Context, *conn) error) error {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	_, address, secure := c.address()
	raw, err := (&net.Dialer{Timeout: connectTimeout}).DialContext(ctx, "tcp", address)
	if err != nil {
		return c.fail(ctx, Connect, err)
	}
	// The socket, as the library's own Close waits for its reader.
	context.AfterFunc(ctx, func() { _ = raw.Close() })
	_ = raw.SetDeadline(time.Now().Add(2 * connectTimeout))
	wire := raw
	if secure {
		secured := tls.Client(raw, c.tlsConfig())
		if err := secured.HandshakeContext(ctx); err != nil {
			return c.fail(ctx, TLS, err)
		}
		wire = secured
	}
	client := ldap.NewConn(wire, secure)
	client.Start()
	defer client.Close()
	if c.StartTLS {
		if err := client.StartTLS(c.tlsConfig()); err != nil {
			return c.fail(ctx, TLS, err)
		}
	}
	if err := client.Bind(c.BindDN, c.BindPassword); err != nil {
		return c.fail(ctx, Bind, err)
	}
	_ = raw.SetDeadline(time.Time{})
	return operation(ctx, &conn{client, c, c.schema(now)})
}

// search passes every matching entry to visit, a page at a time, and returns the references to other servers.
func (c *conn) search(base, filter string, attributes []string, visit func(*ldap.Entry)) (references []string, err error) {
	paging := ldap.NewControlPaging(pageSize)
	request := ldap.NewSearchRequest(base, ldap.ScopeWholeSubtree, ldap.NeverDerefAliases, 0, 0, false, filter, attributes, []ldap.Control{paging})
	for seen := 0; seen <= maxEntries; {
		page, err := c.Search(request)
		if err != nil {
			return nil, err
		}
		for _, entry := range page.Entries {
			visit(entry)
		}
		seen, references = seen+len(page.Entries)+len(page.Referrals), append(references, page.Referrals...)
		next, _ := ldap.FindControl(page.Controls, ldap.ControlTypePaging).(*ldap.ControlPaging)
		if next == nil || len(next.Cookie) == 0 {
			return references, nil
		}
		paging.SetCookie(next.Cookie)
	}
	return nil, fmt.Errorf("there are more than %d; narrow the base DN or the filter", maxEntries)
}

// id is in hex, as objectGUID is binary. It is empty if the entry has none that can be used.
func (c *conn) id(entry *ldap.Entry) string { return idIn(entry, c.schema.IDAttribute) }

func idIn(entry *ldap.Entry, attribute string) string {
	if values := entry.GetEqualFoldRawAttributeValues(attribute); len(values) == 1 && len(values[0]) <= 128 {
		return hex.EncodeToString(values[0])
	}
	return ""
}

// byID returns the DNs of the people who have an id and match a further filter, if there is one.
func (c *conn) byID(id, further string) (dns []string, err error) {
	raw, err := hex.DecodeString(id)
	if err != nil || len(raw) == 0 {
		return nil, errors.New("the stored id is damaged")
	}
	filter := "(&" + c.schema.UserFilter + "(" + c.schema.IDAttribute + "=" + ldap.EscapeFilter(string(raw)) + ")" + further + ")"
	_, err = c.search(c.BaseDN, filter, []string{c.schema.IDAttribute}, func(entry *ldap.Entry) {
		// A server may drop a part of a filter that it does not understand.
		if c.id(entry) == id {
			dns = append(dns, entry.DN)
		}
	})
	return dns, err
}

// values returns all of an attribute's. Active Directory gives 1,500 at a time, under a name such as member;range=0-1499.
func (c *conn) values(entry *ldap.Entry, attribute string) ([]string, error) {
	all := entry.GetEqualFoldAttributeValues(attribute)
	for first := true; ; first = false {
		var last string
		for _, a := range entry.Attributes {
			if name, span, ok := strings.Cut(strings.ToLower(a.Name), ";range="); ok && strings.EqualFold(name, attribute) {
				_, last, _ = strings.Cut(span, "-")
				all = append(all, a.Values...)
			}
		}
		if last == "*" || last == "" && first {
			return all, nil
		}
		end, err := strconv.Atoi(last)
		if err != nil || end >= len(all) || len(all) > maxEntries {
			return nil, fmt.Errorf("the members of %s did not come whole", entry.DN)
		}
		next := fmt.Sprintf("%s;range=%d-*", attribute, end+1)
		found, err := c.Search(ldap.NewSearchRequest(entry.DN, ldap.ScopeBaseObject, ldap.NeverDerefAliases, 0, 0, false, "(objectClass=*)", []string{next}, nil))
		if err != nil {
			return nil, err
		}
		if entry = (&ldap.Entry{DN: entry.DN}); len(found.Entries) == 1 {
			entry = found.Entries[0]
		}
	}
}
