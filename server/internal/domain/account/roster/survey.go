package roster

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"regexp"
	"slices"
	"strings"

	roles "github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// content is what a column's values say about it.
type content struct {
	filled  bool
	samples []string
	// digest is the same for two columns with the same values.
	digest uint64
	// hasStatus is true if some value is a word such as Active.
	hasStatus bool
	// notRoles is true if some value is no role here.
	notRoles bool
	// These each hold a value from the words of that name.
	leaver, inactive, yes, no string
	// other holds a value that is none of those, nor a word such as Active or never. ominous holds such a one that sounds disabled.
	other, ominous string
	// never holds a value such as None, which beside Active may be a status.
	never string
	// unexpanded is true where PowerShell wrote a list's type in place of its items.
	unexpanded bool
}

// survey goes through the body once, and so also holds it to its bound.
func (t *table) survey() ([]content, error) {
	contents, seed, people := make([]content, len(t.header.cells)), maphash.MakeSeed(), 0
	for r := range t.body {
		if !t.isPerson(r) {
			continue
		}
		if people++; people > maxTableRows {
			return nil, errTooManyRows()
		}
		for i, cell := range r.cells[:min(len(r.cells), len(contents))] {
			if cell != "" {
				contents[i].add(cell)
				contents[i].digest += maphash.Comparable(seed, struct {
					line int
					cell string
				}{r.line, cell})
			}
		}
	}
	return contents, nil
}

func (c *content) add(cell string) {
	c.filled = true
	if len(c.samples) < 3 {
		if sample := fmt.Sprintf("%.60s", unhex(cell)); !slices.Contains(c.samples, sample) {
			c.samples = append(c.samples, sample)
		}
	}
	c.notRoles = c.notRoles || !roles.Role(strings.ToLower(unwrapText(cell))).AtLeast(roles.Readonly)
	c.unexpanded = c.unexpanded || cell == "System.Object[]" || strings.HasPrefix(cell, "Microsoft.ActiveDirectory.")
	switch word := statusWord(cell); {
	case slices.Contains(leaverWords, word):
		c.hasStatus, c.leaver = true, cell
	case slices.Contains(inactiveWords, word):
		c.hasStatus, c.inactive = true, cell
	case slices.Contains(activeWords, word):
		c.hasStatus = true
	case slices.Contains(yesWords, word):
		c.yes = cell
	case slices.Contains(noWords, word):
		c.no = cell
	case saysNever(cell):
		c.never = cell
	case soundsLikeDisabled.MatchString(word):
		c.other, c.ominous = cell, cell
	default:
		c.other = cell
	}
}

// These match headings that are not known, but sound like a status.
var (
	soundsLikeStatus   = regexp.MustCompile(`status|state$|статус|состояние|状态|狀態|状態|ステータス|상태`)
	soundsLikeDisabled = regexp.MustCompile(`suspend|block|bloq|blocc|blokk|sperr|disabl|deactiv|inactiv|terminat|leaver|^(has)?left|^former|^departed|resign|^(end|leave|leaving|exit)date|блок|отключ|уволен|禁用|停用|無効|비활성`)
	soundsLikeEnabled  = regexp.MustCompile(`(account|log[io]n|signin|user).*(enabled|active|allowed)$|^can(log|sign)in|^(activ[eoa]|actif|attivo|ativo|aktiv|актив\p{L}*)(user|account|employee)?$|启用|有効|활성`)
	aboutSomethingElse = regexp.MustCompile(`mfa|2fa|2sv|factor|passw|mail|licen[cs]e|formername`)
)

// suspect returns a value that may mark a leaver in a column that would otherwise be ignored.
func (c *content) suspect(heading string) string {
	switch key := headingKey(heading); {
	case c.leaver != "" || aboutSomethingElse.MatchString(key):
		return c.leaver
	case strings.Contains(key, "reason") && (soundsLikeDisabled.MatchString(key) || soundsLikeStatus.MatchString(key)):
		// A reason such as ADMIN only explains another column.
		return cmp.Or(c.inactive, c.ominous)
	case soundsLikeDisabled.MatchString(key):
		return cmp.Or(c.inactive, c.yes, c.other)
	case soundsLikeEnabled.MatchString(key):
		return cmp.Or(c.inactive, c.no)
	case soundsLikeStatus.MatchString(key) && c.hasStatus:
		return cmp.Or(c.inactive, c.no, c.other, c.never)
	case soundsLikeStatus.MatchString(key):
		return cmp.Or(c.ominous, c.no)
	case c.other == "":
		return c.inactive
	}
	return ""
}
