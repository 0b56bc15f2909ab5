package roster

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The words are as letters returns them.
var (
	// Okta has four for an active person who must set a password, and Slack gives an active person's kind.
	activeWords = strings.Fields("active activated enabled allowed provisioned pendinguseraction recovery passwordreset passwordexpired " +
		"member admin owner primaryowner aktiv actif activo активен активный 正常 启用 有効 활성")
	// leaverWords say that a column is about the account, whatever its heading.
	leaverWords = strings.Fields("suspended deactivated deprovisioned blocked terminated " +
		"gesperrt suspendu suspendido заблокирован 已停用 停止中 정지됨")
	// inactiveWords also cover those who cannot sign in yet, or just now.
	inactiveWords = strings.Fields("disabled inactive archived deleted banned expired locked lockedout ldapblocked staged pending invited " +
		"inaktiv deaktiviert inactif désactivé inactivo отключен отключён 禁用 停用 無効 비활성")
	// The others are what Excel writes for TRUE and FALSE in other languages.
	yesWords = strings.Fields("true yes y 1 x on ja oui sí да 是 はい 예 wahr vrai verdadero vero waar истина")
	noWords  = strings.Fields("false no n 0 off nein non нет 否 いいえ 아니요 falsch faux falso onwaar ложь")
)

func statusWord(cell string) string {
	if len(cell) > 40 {
		return ""
	}
	// Only spacing is dropped: "-1" and "active?" are not "1" and "active".
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '_' {
			return -1
		}
		return r
	}, strings.ToLower(cell))
}

var (
	// date also matches a workbook's count of days, and Unix time.
	date = regexp.MustCompile(`^[\pL ,.]*\d{1,4}[-/. ,].*\d\d|^(\d{5}|\d{9,13})(\.\d+)?$`)
	// noValue also matches the zeros of MySQL, and 1 January 1970 as a workbook counts.
	noValue = regexp.MustCompile(`(?i)^(never|none|null|n/?a|-|25569)$|^(0000[-/.]00[-/.]00|00[-/.]00[-/.]0000)`)
	// timeOfDay takes in a fraction and an offset, whose digits can look like a year.
	timeOfDay = regexp.MustCompile(`\d:\d\d[\d:.,]*( ?[-+]\d{4})?`)
	year      = regexp.MustCompile(`\b\d{4}\b`)
)

// saysNever spots the words and dates that systems write for something that has not happened.
func saysNever(cell string) bool {
	return noValue.MatchString(cell) || slices.Contains([]string{"0001", "1601", "1900", "1970", "9999"}, year.FindString(timeOfDay.ReplaceAllString(cell, " ")))
}

// readStatus says what a value means in a column of the given field.
func readStatus(f Field, value string) (off, understood bool) {
	word := statusWord(value)
	switch {
	case f == accountControl:
		const accountDisable = 2
		flags, err := strconv.ParseUint(value, 10, 32)
		return flags&accountDisable != 0, err == nil
	case slices.Contains(leaverWords, word), slices.Contains(inactiveWords, word):
		return true, true
	case f == status:
		// Systems disagree on whether a status of 1 is good.
		return false, slices.Contains(activeWords, word)
	case f == disabled && (saysNever(value) || date.MatchString(value)):
		return !saysNever(value), true
	case slices.Contains(yesWords, word):
		return f == disabled, true
	case slices.Contains(noWords, word):
		return f == enabled, true
	}
	return false, f == enabled && slices.Contains(activeWords, word)
}

// isDisabled is true if any column says so. Otherwise a value that is not understood is a problem, never an active person.
func (t *table) isDisabled(r record) (off bool, problem string) {
	answered, blank := false, ""
	for i, f := range t.fields {
		if !f.isStatus() {
			continue
		}
		heading, value := t.header.cells[i], unwrapText(r.cell(i))
		switch off, understood := readStatus(f, value); {
		case off && understood:
			return true, ""
		case understood:
			// That someone is not locked does not say that they are enabled.
			answered = answered || f != disabled
		case value != "":
			problem = fmt.Sprintf("%.40q in the column %.40q is not understood. Write %s, or choose what the column holds.", value, heading, f.expected())
		// A list made by hand marks only those who are disabled, but a row that was cut short says nothing.
		case f != disabled || (t.separator != 0 && i >= len(r.cells)):
			blank = fmt.Sprintf("The column %.40q is empty. Write %s, or choose to ignore the column.", heading, f.expected())
		}
	}
	if problem == "" && !answered {
		problem = blank
	}
	return false, problem
}

func (f Field) expected() string {
	switch f {
	case status:
		return "active or disabled"
	case accountControl:
		return "512 for active or 514 for disabled"
	}
	return "true or false"
}
