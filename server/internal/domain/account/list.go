package account

import (
	"cmp"
	"context"
	"encoding/base64"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Position is a place in a list of people: the term that it is ordered by, and then the id.
// Word is the search word whose matches give that order; the store picks it on the first page.
type Position struct{ Word, Term, ID string }

// Listed is a user as lists show them.
type Listed struct {
	User
	Locked, HasFactor   bool
	IsPaused, IsExpired bool
	// HeldRole is the role that they act with while a promotion waits for a second factor, or else empty.
	HeldRole role.Role
	Position Position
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

// List is Search for words alone.
func (s *Service) List(ctx context.Context, text, cursor string, limit int) (page []Listed, next string, err error) {
	return s.Search(ctx, Query{Text: text}, cursor, limit)
}

// maxReads bounds the work for one page when most of those read are not kept. The page is then short.
const (
	maxReads  = 10
	laterRead = 250
)

// Search returns a page of people, and the cursor of the next page if there is one.
func (s *Service) Search(ctx context.Context, q Query, cursor string, limit int) (page []Listed, next string, err error) {
	after, err := parseCursor(cursor)
	if err != nil {
		return nil, "", err
	}
	f, err := s.filter(q)
	if err != nil || len(f.Words) == 0 && strings.TrimSpace(q.Text) != "" {
		return nil, "", err
	}
	for reads, size := 0, limit+1; reads < maxReads; reads, size = reads+1, max(size, laterRead) {
		read, err := s.store.Users(ctx, f, after, size)
		if err = cmp.Or(err, s.annotate(ctx, read)); err != nil {
			return nil, "", err
		}
		for i := range read {
			if f.keeps(&read[i]) {
				page = append(page, read[i])
			}
			after = read[i].Position
		}
		if len(page) > limit {
			return page[:limit], page[limit-1].Position.cursor(), nil
		}
		if len(read) < size {
			return page, "", nil
		}
	}
	if f.NamesOnly && len(f.Words) > 0 {
		// The cursor would name someone whose email matched.
		return page, "", nil
	}
	return page, after.cursor(), nil
}

func (p Position) cursor() string {
	return base64.RawURLEncoding.EncodeToString([]byte(p.Word + " " + p.Term + " " + p.ID))
}

// DescribeAll returns those of the ids who exist, by id.
func (s *Service) DescribeAll(ctx context.Context, ids []string) (map[string]*Listed, error) {
	users, err := s.store.UsersByID(ctx, ids)
	page, byID := make([]Listed, len(users)), map[string]*Listed{}
	for i, u := range users {
		page[i].User, byID[u.ID] = *u, &page[i]
	}
	return byID, cmp.Or(err, s.annotate(ctx, page))
}

// IDsByName maps those of the usernames that exist, folded, to their ids.
func (s *Service) IDsByName(ctx context.Context, names []string) (map[string]string, error) {
	folded := make([]string, len(names))
	for i, name := range names {
		folded[i] = Fold(name)
	}
	return s.store.NameOwners(ctx, folded)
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
	if len(page) == 0 {
		return nil
	}
	ids := make([]string, len(page))
	for i := range page {
		ids[i] = page[i].ID
	}
	locked, err := s.store.LockedUsers(ctx, ids, s.now())
	if err != nil {
		return err
	}
	current, err := s.settings.Load(ctx)
	if err != nil {
		return err
	}
	withFactor, err := s.store.UsersWithFactors(ctx, ids)
	for i := range page {
		if limit := page[i].KeyRoleLimit; limit != "" && !limit.AtLeast(page[i].Role) && current.RequiresFactor(page[i].Role) {
			page[i].HeldRole = limit
		}
		page[i].HasFactor = slices.Contains(withFactor, page[i].ID)
		page[i].IsPaused, page[i].IsExpired = page[i].Paused(s.now()), page[i].Expired(s.now())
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
		return Position{}, ErrCursor()
	}
	return Position{Word: parts[0], Term: parts[1], ID: parts[2]}, nil
}

// ErrCursor refuses a cursor that this list did not give out.
func ErrCursor() error {
	return apperr.Invalid("cursor", "That is not a cursor of this list. Pass next_cursor as it came.")
}
