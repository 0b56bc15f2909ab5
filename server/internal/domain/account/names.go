package account

import (
	"context"
	"net/mail"
	"slices"
	"strings"

	"golang.org/x/text/secure/precis"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
)

const maxName = 254

// Fold returns the form in which usernames and emails are compared.
func Fold(name string) string {
	name = strings.TrimSpace(name)
	if folded, err := precis.UsernameCaseMapped.String(name); err == nil {
		return folded
	}
	// No stored name is like this one; it only has to be safe to look up and to count under.
	return " " + strings.ToLower(text.Force(name, maxName))
}

// LoginNames returns the folded names that the user signs in by.
func (u *User) LoginNames() []string {
	names := []string{Fold(u.Username)}
	if u.Email != "" {
		names = append(names, Fold(u.Email))
	}
	return slices.Compact(names)
}

// CleanUsername checks a username.
func CleanUsername(name string) (string, error) {
	name, err := text.Required("username", name, maxName)
	if err != nil {
		return "", err
	}
	name, err = precis.UsernameCasePreserved.String(name)
	// Forward-auth sends "-" for nobody, and brackets mark authors that are not people.
	if err != nil || name == "-" || strings.ContainsAny(name, "()") {
		return "", apperr.Invalid("username", "A username is letters, digits and punctuation such as . _ - @, with no spaces or brackets.")
	}
	return name, nil
}

// CleanEmail checks an optional email address.
func CleanEmail(email string) (string, error) {
	email, err := text.Clean("email", email, maxName)
	if err != nil || email == "" {
		return "", err
	}
	parsed, err := mail.ParseAddress(email)
	if err == nil {
		_, err = precis.UsernameCasePreserved.String(email)
	}
	if err != nil || parsed.Address != email {
		return "", apperr.Invalid("email", "That is not an email address. Write it like name@example.com.")
	}
	return email, nil
}

func cleanDisplayName(name string) (string, error) { return text.Clean("display_name", name, 100) }

func (s *Service) checkNamesFree(ctx context.Context, u *User) error {
	names := u.LoginNames()
	owners, err := s.store.NameOwners(ctx, names)
	for i, name := range names {
		if owner, taken := owners[name]; taken && owner != u.ID {
			field := []string{"username", "email"}[i]
			return apperr.Field(apperr.Conflict, field, "Someone else already signs in with that %s. Choose another.", field)
		}
	}
	return err
}
