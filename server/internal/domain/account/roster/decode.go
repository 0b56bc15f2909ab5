package roster

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

const saveAsUTF8 = "Save it as CSV UTF-8 and try again."

// decode returns data as UTF-8 with \n line ends, or asks for its encoding.
func (f *File) decode(data []byte, chosen string) (string, error) {
	if err := refuseBinary(data); err != nil {
		return "", err
	}
	enc, err := encodingNamed(chosen)
	if err != nil {
		return "", err
	}
	guessed := false
	switch wide := wideEncoding(data); {
	case wide != nil:
		enc = wide
	case bytes.HasPrefix(data, []byte("\ufeff")) && utf8.Valid(data):
		enc = nil // The mark knows better than the option.
	case enc != nil:
		f.Encoding, f.Encodings = strings.ToLower(chosen), encodingsThatFit(data)
	case !utf8.Valid(data):
		f.Encodings = encodingsThatFit(data)
		// A file with some UTF-8 in it may be damaged UTF-8, so it is not guessed at.
		if guessed = !hasUTF8(data); guessed {
			enc = charmap.Windows1252
		}
	}
	if enc != nil {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", apperr.Invalid(field, "The file's text is damaged. %s", saveAsUTF8).Because(err)
		}
	}
	// Joined files have byte-order marks in the middle; DOS ends a file with ^Z.
	text := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(string(data))
	text = strings.TrimRight(text, "\x1a\x00")

	if strings.Contains(text, "\x00") {
		return "", apperr.Invalid(field, "The file is not text. %s", saveAsUTF8)
	}
	const cure = "Choose the encoding in which the names read rightly, or save the file as CSV UTF-8."
	if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
		if len(f.Encodings) == 0 {
			return "", apperr.Invalid(field, "Line %d has a character that is damaged or in an unknown encoding. %s", lineAt(text, at), saveAsUTF8)
		}
		f.ask(AskEncoding, lineAt(text, at), "A character is damaged or in another encoding. %s", cure)
	} else if guessed {
		if at := garbled.FindStringIndex(text); at != nil {
			f.ask(AskEncoding, lineAt(text, at[0]), "The file is neither UTF-8 nor Windows-1252, in which it reads as %.40q. %s", text[at[0]:at[1]], cure)
			return "", nil
		}
		f.Encoding = "windows-1252"
		first := strings.IndexFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
		f.note("The file is not UTF-8, so it was read as Windows-1252. Check the accented letters, the first on line %d.", lineAt(text, first))
	}
	return text, nil
}

// garbled matches what other code pages look like when read as Windows-1252: a symbol or an
// accented capital inside a word, a run of nothing but accents and symbols, or Shift JIS's first bytes.
var garbled = regexp.MustCompile(`\pL+[‚ƒ†‡ˆ‰‹›˜™¡¢£¤¥§¨©¬¯±²³¶¸¹¼½¾¿×÷“”•]\pL+|[a-z][À-ÞŠŽŒŸ]|\pL[À-ÞŠŽŒŸ][a-z]|` +
	`[^\x00-\x7f\x{a0}]{4,}|(?:^|[^\pL])[À-ÿ]{2,3}(?:$|[^\pL])|(?:[‚ƒˆ‰Š‹ŒŽ‘’“”•–—˜][@-~¡-ü]){2}`)

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

func hasUTF8(data []byte) bool {
	wide, broken := 0, 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			wide++
		} else if r == utf8.RuneError {
			broken++
		}
		data = data[size:]
	}
	// Two letters of a code page now and then happen to be valid UTF-8.
	return wide*20 >= broken
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16
// without one by the zero half of its ASCII characters.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case starts("\xff\xfe"), zeros[1] > zeros[0]+len(head)/8:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case starts("\xfe\xff"), zeros[0] > zeros[1]+len(head)/8:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

func refuseBinary(data []byte) error {
	const compoundFile = "\xd0\xcf\x11\xe0"
	// An encrypted .xlsx is wrapped in the container of an .xls.
	if bytes.HasPrefix(data, []byte(compoundFile)) && bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")) {
		return apperr.Invalid(field, "The workbook is encrypted. Open it, and save a copy without a password as .xlsx or CSV UTF-8.")
	}
	for mark, kind := range map[string]string{
		compoundFile: "an old Excel workbook (.xls)",
		"\x1f\x8b":   "compressed with gzip",
		"%PDF-":      "a PDF",
		`{\rtf`:      "rich text (.rtf)",
	} {
		if bytes.HasPrefix(data, []byte(mark)) {
			return errOtherFormat(kind)
		}
	}
	return nil
}

func errOtherFormat(kind string) error {
	return apperr.Invalid(field, "The file is %s. Save the list in it as .xlsx or CSV UTF-8 and try again.", kind)
}

// tidy drops the invisible characters that copying and pasting leaves behind.
// Joiners stay inside a value, as some scripts need them.
func tidy(value string) string {
	value = strings.TrimFunc(value, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	return norm.NFC.String(strings.Map(func(r rune) rune {
		if r == '\u00a0' || r == '\u202f' {
			return ' '
		}
		return r
	}, value))
}
