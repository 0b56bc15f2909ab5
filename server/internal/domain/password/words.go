package password

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/trustelem/zxcvbn/frequency"
)

const (
	shortestWord = 3
	longestWord  = 48
	// disguise is the little that p@ssw0rd or drowssap adds to a word.
	disguise = 0.5
)

// words finds common passwords, words, names and related words in text. It
// indexes the password and scans the lists, a few milliseconds, so that no
// index of the lists has to stay in memory.
func words(text []rune, related []string) []piece {
	places := substrings(text)
	var found []piece
	look := func(word string, rank int, why reason) {
		for _, p := range places[word] {
			found = append(found, piece{p.start, p.end, p.cost + math.Log10(float64(rank)), why})
		}
	}
	notAlphanumeric := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for _, known := range slices.Concat(related, []string{"stagedoor"}) {
		known = strings.ToLower(known)
		look(known, 1, personal)
		for _, part := range strings.FieldsFunc(known, notAlphanumeric) {
			look(part, 1, personal)
		}
	}
	for name, list := range frequency.FrequencyLists {
		why := fewWords
		if name == "passwords" {
			why = common
		}
		for i, word := range list {
			look(word, i+1, why)
		}
	}
	return found
}

// substrings maps each word that a stretch of text could stand for to those stretches.
func substrings(text []rune) map[string][]piece {
	places := map[string][]piece{}
	backwards := slices.Clone(text)
	slices.Reverse(backwards)
	// "1" and "|" pass for both i and l.
	withI, withL := undisguise(text, "aabegiiiosstt"), undisguise(text, "aabeglliosstt")
	for start := range text {
		for end := start + shortestWord; end <= min(len(text), start+longestWord); end++ {
			plain := string(text[start:end])
			places[plain] = append(places[plain], piece{start: start, end: end})
			for _, reading := range [][]rune{withI[start:end], withL[start:end], backwards[len(text)-end : len(text)-start]} {
				if word := string(reading); word != plain {
					places[word] = append(places[word], piece{start: start, end: end, cost: disguise})
				}
			}
		}
	}
	return places
}

func undisguise(text []rune, letters string) []rune {
	const lookalikes = "4@8391|!0$57+"
	plain := slices.Clone(text)
	for i, r := range plain {
		if at := strings.IndexRune(lookalikes, r); at >= 0 {
			plain[i] = rune(letters[at])
		}
	}
	return plain
}
