package roster

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Encoding is one in which a file can be read, with some of the file's words as they then read.
type Encoding struct{ Name, Label, Sample string }

var offered = []Encoding{
	{Name: "windows-1252", Label: "Western European"},
	{Name: "windows-1250", Label: "Central European"},
	{Name: "windows-1251", Label: "Cyrillic"},
	{Name: "koi8-r", Label: "Cyrillic"},
	{Name: "ibm866", Label: "Cyrillic, DOS"},
	{Name: "gb18030", Label: "Simplified Chinese"},
	{Name: "big5", Label: "Traditional Chinese"},
	{Name: "shift_jis", Label: "Japanese"},
	{Name: "euc-jp", Label: "Japanese"},
	{Name: "euc-kr", Label: "Korean"},
	{Name: "windows-1253", Label: "Greek"},
	{Name: "windows-1254", Label: "Turkish"},
	{Name: "windows-1257", Label: "Baltic"},
	{Name: "macintosh", Label: "Western European, old Mac"},
}

// windowsNames are those that the WHATWG Encoding Standard lacks.
var windowsNames = map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}

// encodingNamed returns nil for no name.
func encodingNamed(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	if standard, ok := windowsNames[strings.ToLower(name)]; ok {
		name = standard
	}
	enc, err := htmlindex.Get(name)
	if err != nil || enc == encoding.Replacement {
		return nil, apperr.Invalid(AskEncoding, "%.40q is not an encoding. Use one such as utf-8, windows-1251, gb18030, big5, shift_jis or euc-kr.", name)
	}
	return enc, nil
}

var foreignWord = regexp.MustCompile(`\pL{0,12}[^\x00-\x7f](?:\pL|[^\x00-\x7f]){0,11}`)

// encodingsThatFit tries each on some lines from where the file stops being ASCII.
func encodingsThatFit(data []byte) []Encoding {
	first := slices.IndexFunc(data, func(b byte) bool { return b >= utf8.RuneSelf })
	if first < 0 {
		return nil
	}
	part := data[max(first-12, 0):min(len(data), first+64<<10)]
	// Cutting a character in two would look like damage.
	if end := bytes.LastIndexAny(part, "\r\n"); end > 12 && len(data) > first+64<<10 {
		part = part[:end]
	}
	var fit []Encoding
	for _, e := range offered {
		enc, _ := encodingNamed(e.Name)
		if text, err := enc.NewDecoder().Bytes(part); err == nil && !bytes.ContainsRune(text, utf8.RuneError) {
			e.Sample = strings.Join(foreignWord.FindAllString(string(text), 3), " ")
			fit = append(fit, e)
		}
	}
	return fit
}
