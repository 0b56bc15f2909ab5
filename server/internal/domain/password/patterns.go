package password

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/trustelem/zxcvbn/adjacency"
)

// repeats finds stretches that copy earlier text, as in aaaa and abcabc.
func repeats(text []rune) []piece {
	var found []piece
	for start := 1; start < len(text); start++ {
		longest := start
		for back := 1; back <= start; back++ {
			end := start
			for end < len(text) && text[end] == text[end-back] {
				end++
			}
			longest = max(longest, end)
		}
		for end := start + 2; end <= longest; end++ {
			found = append(found, piece{start, end, math.Log10(float64(end-start)) / 2, repetition})
		}
	}
	return found
}

// sequences finds runs with a small constant step, as in abcd and 8642.
func sequences(text []rune) []piece {
	var found []piece
	for start := 0; start+2 < len(text); start++ {
		step := text[start+1] - text[start]
		if step == 0 || step < -2 || step > 2 {
			continue
		}
		for end := start + 3; end <= len(text) && text[end-1]-text[end-2] == step; end++ {
			found = append(found, piece{start, end, math.Log10(float64(10 * (end - start))), sequence})
		}
	}
	return found
}

// keyWalks finds paths over neighbouring keys; each turn makes one harder to guess.
func keyWalks(text []rune) []piece {
	var found []piece
	for _, layout := range adjacency.Graphs {
		for start := range text {
			cost, heading := 1.0, -1
			for next := start + 1; next < len(text); next++ {
				direction := slices.IndexFunc(layout.Graph[string(text[next-1])], func(key string) bool {
					return strings.ContainsRune(key, text[next])
				})
				if direction < 0 {
					break
				}
				if direction != heading {
					cost, heading = cost+0.5, direction
				}
				if next-start >= 3 {
					found = append(found, piece{start, next + 1, cost, keyboard})
				}
			}
		}
	}
	return found
}

var (
	year     = regexp.MustCompile(`^(19|20)\d\d$`)
	fullDate = regexp.MustCompile(`^((19|20)\d\d[-./]?[01]\d[-./]?[0-3]\d|[0-3]\d[-./]?[0-3]\d[-./]?(19|20)\d\d)$`)
)

// dates finds years and whole dates.
func dates(text []rune) []piece {
	var found []piece
	for start := range text {
		for end := start + 4; end <= min(len(text), start+10); end++ {
			switch s := string(text[start:end]); {
			case year.MatchString(s):
				found = append(found, piece{start, end, 1.5, date})
			case fullDate.MatchString(s):
				found = append(found, piece{start, end, 4, date})
			}
		}
	}
	return found
}
