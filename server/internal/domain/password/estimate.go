package password

import (
	"slices"
	"unicode"
)

// judgedRunes bounds the work: of a longer password, both ends are judged.
const judgedRunes = 128

// reason finishes the sentence "That password is too easy to guess: …".
type reason string

const (
	tooFew     reason = "it has too few characters"
	common     reason = "it is, or is close to, a commonly used password"
	fewWords   reason = "it is little more than a common word or name"
	personal   reason = "it is built on a name or address that others know"
	repetition reason = "it repeats itself"
	sequence   reason = "it is a run like abcd or 1234"
	keyboard   reason = "it follows neighbouring keys on the keyboard"
	date       reason = "it is built on a date"
)

// piece is a stretch of a password that a guesser would try as a whole. Costs
// are the log10 of a number of guesses, so those of a password's pieces add up.
type piece struct {
	start, end int
	cost       float64
	why        reason
}

// estimate finds the cheapest way to spell pw from guessable pieces and single
// characters, and the kind of the longest piece in it. The method and the data
// are zxcvbn's; its own matcher is not used because importing it builds 10 MB
// of maps at every start.
func estimate(pw string, related []string) (float64, reason) {
	text := []rune(pw)
	if n := len(text); n > judgedRunes {
		text = slices.Concat(text[:judgedRunes/2], text[n-judgedRunes/2:])
	}
	for i, r := range text {
		text[i] = unicode.ToLower(r)
	}

	endingAt := make([][]piece, len(text)+1)
	for _, p := range slices.Concat(words(text, related), repeats(text), sequences(text), keyWalks(text), dates(text)) {
		endingAt[p.end] = append(endingAt[p.end], p)
	}

	type spelling struct {
		cost    float64
		longest piece
	}
	// Choosing which kind of piece comes next is worth about ten guesses.
	const choice = 1
	best := make([]spelling, len(text)+1)
	best[0].longest.why = tooFew
	for end := 1; end <= len(text); end++ {
		best[end] = best[end-1]
		best[end].cost += characterCost(text[end-1])
		for _, p := range endingAt[end] {
			s := best[p.start]
			s.cost += choice + p.cost
			if p.end-p.start > s.longest.end-s.longest.start {
				s.longest = p
			}
			if s.cost < best[end].cost {
				best[end] = s
			}
		}
	}
	return best[len(text)].cost, best[len(text)].longest.why
}

func characterCost(r rune) float64 {
	if unicode.Is(unicode.Han, r) {
		return 2
	}
	return 1
}
