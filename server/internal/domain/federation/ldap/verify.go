package ldap

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/go-ldap/ldap/v3"
)

const verifyTimeout = 10 * time.Second

// Verdict is the directory's answer to a password. Any but Right says why, for the audit log.
type Verdict string

// The verdicts.
const (
	Right    Verdict = ""
	Wrong    Verdict = "wrong password"
	Missing  Verdict = "no longer in the directory"
	Disabled Verdict = "disabled in the directory"
	// Expired is for a password that is right, and has to be changed first.
	Expired Verdict = "directory password expired"
)

// Verify binds as the entry that has the id, wherever it now is and whatever it is called. Its error is a Failure.
func (c Config) Verify(ctx context.Context, now time.Time, id, password string) (verdict Verdict, err error) {
	// A bind with no password succeeds, as nobody. Some servers stop reading at a zero byte.
	if password == "" || strings.ContainsRune(password, 0) {
		return Wrong, nil
	}
	verdict = Wrong
	err = c.with(ctx, verifyTimeout, now, func(ctx context.Context, conn *conn) error {
		dns, err := conn.byID(id, "")
		var disabled []string
		if err == nil && conn.schema.DisabledFilter != "" {
			disabled, err = conn.byID(id, conn.schema.DisabledFilter)
		}
		switch {
		case err != nil:
			return c.fail(ctx, People, err)
		case len(dns) != 1 || dns[0] == "":
			verdict = Missing
		case len(disabled) > 0:
			verdict = Disabled
		default:
			if verdict, err = judge(conn.Bind(dns[0], password)); err != nil {
				return &Failure{Bind, "The directory did not answer a person's bind."}
			}
		}
		return nil
	})
	return verdict, err
}

// judge takes every refusal for a wrong password, as servers report locks by all sorts of codes. Only a server that could not answer is an error.
func judge(err error) (Verdict, error) {
	refusal, ok := errors.AsType[*ldap.Error](err)
	switch {
	case err == nil:
		return Right, nil
	case !ok || refusal.ResultCode >= ldap.ErrorNetwork || ldap.IsErrorAnyOf(err, ldap.LDAPResultBusy, ldap.LDAPResultUnavailable):
		return Wrong, err
	case strings.Contains(err.Error(), "data 532") || strings.Contains(err.Error(), "data 773"):
		return Expired, nil
	}
	return Wrong, nil
}

// Present returns those of the ids that a search for each one finds.
func (c Config) Present(ctx context.Context, now time.Time, ids []string) (present map[string]bool, err error) {
	present = map[string]bool{}
	return present, c.with(ctx, readTimeout, now, func(ctx context.Context, conn *conn) error {
		for _, id := range ids {
			dns, err := conn.byID(id, "")
			if err != nil {
				return c.fail(ctx, People, err)
			}
			present[id] = len(dns) > 0
		}
		return nil
	})
}
