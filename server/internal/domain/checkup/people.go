package checkup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

const (
	// soon is how far ahead expiries are announced.
	soon = 14 * 24 * time.Hour
	// maxNamed is how many findings of one kind name someone. One more then says that there are others.
	maxNamed = 5
)

func (s *Service) people(ctx context.Context) ([]Finding, error) {
	now := s.Now()
	inUse := func(u *account.Listed) bool { return u.Active && !u.IsExpired && u.ID != account.DevID }
	locked, lockedErr := s.named(ctx, Locked, Problem, account.Query{State: account.Locked, Keep: inUse}, "more people are locked",
		func(*account.Listed) string {
			return "locked after too many wrong attempts; if those were their own, unlock them"
		})
	exposed, exposedErr := s.named(ctx, NoSecondFactor, Note,
		account.Query{State: account.NoSecondFactor, Roles: []role.Role{role.Admin, role.Superadmin}, Keep: inUse}, "more admins have no second factor",
		func(u *account.Listed) string {
			return "has the role " + string(u.Role) + " and no second factor; they can add one under Account, or Settings can require it"
		})
	leaving, leavingErr := s.named(ctx, Expiring, Note, account.Query{State: account.Expiring, ExpiresBefore: now.Add(soon)}, "more accounts expire within two weeks",
		func(u *account.Listed) string {
			return "the account expires " + after(u.ExpiresAt.Sub(now)) + "; give it longer if they stay"
		})
	return slices.Concat(locked, exposed, leaving), errors.Join(lockedErr, exposedErr, leavingErr)
}

func (s *Service) named(ctx context.Context, kind Kind, level Level, q account.Query, others string, say func(*account.Listed) string) (found []Finding, err error) {
	page, next, err := s.Accounts.Search(ctx, q, "", 10*maxNamed)
	for i := range page[:min(len(page), maxNamed)] {
		found = append(found, Finding{Kind: kind, Level: level, Subject: nameOf(&page[i]), Message: say(&page[i]), UserID: page[i].ID})
	}
	if len(page) > maxNamed || next != "" {
		found = append(found, Finding{Kind: kind, Level: level, Message: others})
	}
	return found, err
}

func nameOf(u *account.Listed) string { return cmp.Or(u.DisplayName, u.Username) }

func (s *Service) expiringKeys(ctx context.Context, now time.Time) (found []Finding, err error) {
	keys, err := s.Store.ExpiringKeys(ctx, now, now.Add(soon), maxNamed+1)
	if err != nil {
		return nil, err
	}
	for _, k := range keys[:min(len(keys), maxNamed)] {
		owners, err := s.Accounts.DescribeAll(ctx, []string{k.UserID})
		if err != nil {
			return nil, err
		}
		if owner := owners[k.UserID]; owner != nil {
			found = append(found, Finding{Kind: KeyExpiring, Level: Note, Subject: nameOf(owner), UserID: k.UserID,
				Message: fmt.Sprintf("the key “%s” expires %s; whatever uses it needs a new one by then", k.Name, after(k.ExpiresAt.Sub(now)))})
		}
	}
	if len(keys) > maxNamed {
		found = append(found, Finding{Kind: KeyExpiring, Level: Note, Message: "more keys expire within two weeks"})
	}
	return found, nil
}

// after needs no time zone, which the server does not know.
func after(d time.Duration) string {
	switch days := int(d.Round(24*time.Hour).Hours() / 24); {
	case d < 24*time.Hour:
		return "within a day"
	case days == 1:
		return "in 1 day"
	default:
		return fmt.Sprintf("in %d days", days)
	}
}
