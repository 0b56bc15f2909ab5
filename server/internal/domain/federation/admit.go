package federation

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
)

// Reason is the cause of a refusal, for the audit log. The person who is refused does not see it.
type Reason string

func (r Reason) Error() string { return string(r) }

// Why returns what an administrator should be told of a refusal, beyond its code.
func Why(refusal *apperr.Error) string {
	if reason, ok := errors.AsType[Reason](refusal); ok {
		return string(reason)
	}
	if refusal.Code == apperr.BadGateway {
		// Package idp has taken the secrets out of its cause.
		return refusal.Error()
	}
	return ""
}

func because(profile idp.Profile, reasons ...string) Reason {
	who := audit.Show(text.Force(cmp.Or(profile.Email, profile.Login, profile.Name, profile.Subject), 100))
	return Reason("account: " + who + "; " + strings.Join(reasons, "; "))
}

func domainOf(address string) string { return lowerASCII(address[strings.LastIndex(address, "@")+1:]) }

// lets returns the email under which the provider's settings let a profile in, or the reasons why they do not.
func (p *Provider) lets(profile idp.Profile) (email string, refused []string) {
	allowed := func(address string) bool {
		return strings.Contains(address, "@") && slices.Contains(p.AllowedDomains, domainOf(address))
	}
	i := slices.IndexFunc(profile.VerifiedEmails, allowed)
	switch microsoft := p.Kind == idp.Microsoft; {
	case microsoft && profile.Guest && !p.AllowGuests:
		return "", []string{"they are a guest of the tenant, and allow_guests is off"}
	case i >= 0:
		return profile.VerifiedEmails[i], nil
	case len(profile.Orgs) > 0, microsoft && (len(p.AllowedDomains) == 0 || profile.LoginIsTenants && allowed(profile.Login)):
		return profile.Email, nil
	case len(p.AllowedDomains)+len(p.AllowedOrgs) == 0:
		return "", []string{"nobody has linked it, and the provider admits no domain or organisation"}
	}
	if len(p.AllowedDomains) > 0 {
		refused = append(refused, "they have no verified address at "+strings.Join(p.AllowedDomains, ", "))
	}
	if len(p.AllowedOrgs) > 0 {
		refused = append(refused, "GitHub showed no membership of "+strings.Join(p.AllowedOrgs, ", "))
	}
	// First, as the audit log cuts a long detail short.
	return "", slices.Concat(profile.Doubts, refused)
}

// asProvider makes the provider the author of what is stored. An account is known to have come from it by that name.
func asProvider(ctx context.Context, p *Provider) context.Context {
	return audit.WithActor(ctx, audit.Actor{Name: "(" + p.Name + ")", IP: audit.ActorOf(ctx).IP})
}

// Admit gives a stranger an account if the provider's settings allow it. Call it inside a transaction.
func (s *Service) Admit(ctx context.Context, p *Provider, profile idp.Profile) (userID string, err error) {
	email, refused := p.lets(profile)
	if refused != nil {
		return "", apperr.New(apperr.NotLinked, "Nobody here has linked that %s account. Sign in another way and link it under Account, or ask your administrator.", p.Label).
			Because(because(profile, refused...))
	}
	// Anyone can pick their login at a provider, so add the provider's name: a bare "admin" might be trusted by an app.
	draft := account.Draft{
		Username: cmp.Or(email, cmp.Or(profile.Login, profile.Subject)+"@"+p.Name), Email: email,
		DisplayName: text.Force(profile.Name, 100), Role: p.Role, Groups: p.Groups,
	}
	if email == "" && profile.LoginIsTenants && strings.Contains(profile.Login, "@") {
		draft.Username = profile.Login
	}
	ctx = asProvider(ctx, p)
	u, err := s.Accounts.Prepare(ctx, account.SystemActor(), draft)
	if err == nil {
		err = s.offerEmail(ctx, u, profile.UnverifiedEmail)
	}
	if err == nil {
		err = s.Accounts.Add(ctx, u)
	}
	switch invalid, ours := errors.AsType[*apperr.Error](err); {
	case ours && invalid.Code == apperr.Conflict:
		return "", apperr.New(apperr.AccountExists, "An account with that email exists. Sign in to it another way, then link %s under Account.", p.Label).
			Because(because(profile, "an account here signs in as "+audit.Show(draft.Username)+" and has not linked it"))
	case ours && invalid.Code == apperr.InvalidRequest:
		return "", invalid.Because(because(profile, invalid.Message))
	case err != nil:
		return "", err
	}
	return u.ID, s.Link(ctx, u, p, profile)
}

// offerEmail gives a newcomer an unconfirmed address, unless it is unusable or someone else's.
func (s *Service) offerEmail(ctx context.Context, u *account.User, email string) error {
	if email, _ = account.CleanEmail(email); email == "" || u.Email != "" {
		return nil
	}
	owner, err := s.Accounts.Find(ctx, email)
	if owner == nil {
		u.Email, u.EmailConfirmed = email, false
	}
	return err
}

// Review runs whenever the provider has vouched for someone who is linked to it. Call it inside a transaction.
// If it made their account, it refuses with forbidden unless it would still let them in.
func (s *Service) Review(ctx context.Context, userID string, p *Provider, profile idp.Profile) error {
	u, err := s.Accounts.Get(ctx, userID)
	if err != nil {
		return err
	}
	// With nothing listed the provider is closed to strangers, which takes nothing from those who came before.
	limited := len(p.AllowedDomains)+len(p.AllowedOrgs) > 0 || p.Kind == idp.Microsoft
	// Nobody would be left to mend a slip in the lists if it shut out the last superadmin.
	if _, refused := p.lets(profile); u.Source() == p.Source() && limited && refused != nil && !apperr.Is(s.Accounts.CheckNotLastSuperadmin(ctx, u), apperr.LastSuperadmin) {
		return apperr.New(apperr.Forbidden, "That %s account is no longer among those that may sign in here. Ask your administrator.", p.Label).Because(because(profile, refused...))
	}
	if u.Source() == p.Source() && p.RecheckDays > 0 {
		err = s.noteRechecked(ctx, userID, p, profile)
	}
	if p.GroupsClaim == "" || err != nil {
		return err
	}
	ctx = asProvider(ctx, p)
	skipped, err := s.Accounts.SetOutsideGroups(ctx, userID, p.Source(), profile.Groups)
	if profile.GroupsDoubt != "" {
		skipped = append([]string{profile.GroupsDoubt}, skipped...)
	}
	if len(skipped) == 0 || err != nil {
		return err
	}
	return s.Audit.CountFailure(ctx, audit.GroupSkip, p.Source()+": "+strings.Join(skipped, "; "), u.Target())
}

func (s *Service) noteRechecked(ctx context.Context, userID string, p *Provider, profile idp.Profile) error {
	own, err := s.Store.Identities(ctx, userID)
	if !slices.ContainsFunc(own, func(i Identity) bool { return i.First && i.ProviderID == p.ID && i.Subject == profile.Subject }) {
		return err
	}
	return s.Store.NoteRechecked(ctx, userID, s.Now())
}

// DropGroups takes from a person the groups that the provider gave.
func (s *Service) DropGroups(ctx context.Context, userID string, p *Provider) error {
	_, err := s.Accounts.SetOutsideGroups(asProvider(ctx, p), userID, p.Source(), nil)
	return err
}

// lowerASCII leaves other letters alone: the Kelvin sign must not pass for a k.
func lowerASCII(text string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return r
		}
		return unicode.ToLower(r)
	}, text)
}
