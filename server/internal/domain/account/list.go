package account

import (
	"context"
	"encoding/base64"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
)

// Position is a place in a list of people: the term that it is ordered by, and then the id.
// Word is the search word whose matches give that order; the store picks it on the first page.
type Position struct{ Word, Term, ID string }

// Listed is a user as lists show them.
type Listed struct {
	User
	Locked, HasFactor bool
	IsPaused          bool
	Position          Position
}

const (
	maxTermRunes   = 40
	maxSearchWords = 8
)

// SearchTerms returns the words by whose beginnings the user can be found.
func (u *User) SearchTerms() []string { return words(u.Username + " " + u.Email + " " + u.DisplayName) }

// words splits text into distinct lower-case words without accents.
func words(text string) []string {
	text = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
	found := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for i, word := range found {
		if runes := []rune(word); len(runes) > maxTermRunes {
			found[i] = string(runes[:maxTermRunes])
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// List returns a page of people, and the cursor of the next page if there is one.
func (s *Service) List(ctx context.Context, query, cursor string, limit int) (page []Listed, next string, err error) {
	after, err := parseCursor(cursor)
	if err != nil {
		return nil, "", err
	}
	search := words(query)
	if len(search) == 0 && strings.TrimSpace(query) != "" {
		return nil, "", nil
	}
	if page, err = s.store.Users(ctx, search[:min(len(search), maxSearchWords)], after, limit+1); err != nil {
		return nil, "", err
	}
	if len(page) > limit {
		page = page[:limit]
		last := page[limit-1].Position
		next = base64.RawURLEncoding.EncodeToString([]byte(last.Word + " " + last.Term + " " + last.ID))
	}
	return page, next, s.annotate(ctx, page)
}

// Describe returns one user as lists show them.
func (s *Service) Describe(ctx context.Context, id string) (Listed, error) {
	u, err := s.Get(ctx, id)
	if err != nil {
		return Listed{}, err
	}
	one := []Listed{{User: *u}}
	err = s.annotate(ctx, one)
	return one[0], err
}

func (s *Service) annotate(ctx context.Context, page []Listed) error {
	ids := make([]string, len(page))
	for i := range page {
		ids[i] = page[i].ID
	}
	locked, err := s.store.LockedUsers(ctx, ids, s.now())
	if err != nil {
		return err
	}
	withFactor, err := s.store.UsersWithFactors(ctx, ids)
	for i := range page {
		page[i].HasFactor = slices.Contains(withFactor, page[i].ID)
		page[i].IsPaused = page[i].Paused(s.now())
		page[i].Locked = slices.Contains(locked, page[i].ID)
	}
	return err
}

func parseCursor(cursor string) (Position, error) {
	if cursor == "" {
		return Position{}, nil
	}
	raw, err := base64.RawURLEncoding.DecodeString(cursor)
	parts := strings.Split(text.Force(string(raw), len(raw)), " ")
	if err != nil || len(parts) != 3 {
		return Position{}, apperr.Invalid("cursor", "That is not a cursor of this list. Pass next_cursor as it came.")
	}
	return Position{Word: parts[0], Term: parts[1], ID: parts[2]}, nil
}
