package store

import (
	"context"
	"slices"
	"unicode"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// Users implements account.Store. With words alone they come by the term that matched the rarest word, which is one range of an index.
func (s *Store) Users(ctx context.Context, f account.Filter, after account.Position, limit int) (_ []account.Listed, err error) {
	var query string
	var args []any
	if len(f.Words) == 0 || f.Sort != "" || f.State != "" || len(f.Groups)+len(f.Roles) > 0 {
		after.Word = ""
		if query, args, err = s.filterQuery(ctx, f, after, limit); err != nil {
			return nil, err
		}
	} else {
		if !slices.Contains(f.Words, after.Word) {
			word, err := s.rarest(ctx, f.Words)
			if err != nil {
				return nil, err
			}
			after = account.Position{Word: word, Term: word}
		}
		query, args = s.searchQuery(f.Words, after, limit)
	}
	rows, err := all[struct {
		account.User
		Term string
	}](ctx, s, query, args...)
	if len(rows) == 0 || err != nil {
		return nil, err
	}
	page, users := make([]account.Listed, len(rows)), make([]*account.User, len(rows))
	for i, row := range rows {
		page[i] = account.Listed{User: row.User, Position: account.Position{Word: after.Word, Term: sortTerm(f, &row.User, row.Term), ID: row.ID}}
		users[i] = &page[i].User
	}
	return page, s.attachGroups(ctx, users...)
}

// beyond is the first text that sorts after everything that begins with word.
func beyond(word string) string { return word + string(unicode.MaxRune) }

func (s *Store) searchQuery(words []string, after account.Position, limit int) (string, []any) {
	// Someone with two terms that match is listed under the first.
	where := `(t.term, t.user_id) > (?, ?) AND t.term < ?
		AND NOT EXISTS (SELECT 1 FROM user_terms e WHERE e.user_id = t.user_id AND e.term >= ? AND e.term < t.term LIMIT 1 OFFSET 0)
		AND ` + s.visibleUser("t.user_id")
	args := []any{max(after.Term, after.Word), after.ID, beyond(after.Word), after.Word}
	for _, word := range words {
		if word != after.Word {
			// The OFFSET keeps PostgreSQL from turning the probe into a join over a whole range.
			where += " AND EXISTS (SELECT 1 FROM user_terms o WHERE o.user_id = t.user_id AND o.term >= ? AND o.term < ? LIMIT 1 OFFSET 0)"
			args = append(args, word, beyond(word))
		}
	}
	return `SELECT u.*, m.term FROM (SELECT t.term, t.user_id FROM user_terms t WHERE ` + where + ` ORDER BY t.term, t.user_id LIMIT ?) m
		JOIN users u ON u.id = m.user_id ORDER BY m.term, m.user_id`, append(args, limit)
}

func (s *Store) rarest(ctx context.Context, words []string) (string, error) {
	best, fewest := words[0], int64(10_000)
	if len(words) == 1 {
		return best, nil
	}
	for _, word := range words {
		n, err := s.count(ctx, "SELECT count(*) FROM (SELECT 1 FROM user_terms WHERE term >= ? AND term < ? LIMIT ?) m", word, beyond(word), fewest)
		if err != nil {
			return "", err
		}
		if n < fewest {
			best, fewest = word, n
		}
	}
	return best, nil
}
