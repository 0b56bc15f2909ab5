package configfile

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const maxSize = 4 << 20

// readText returns UTF-8 with \n line ends, from that or from what Windows writes.
func readText(in io.Reader, name string) (string, error) {
	data, err := io.ReadAll(io.LimitReader(in, maxSize+1))
	if err != nil {
		return "", err
	}
	if len(data) > maxSize {
		return "", &Error{File: name, Message: fmt.Sprintf("it is larger than %d MiB; check that it is the right file", maxSize>>20)}
	}
	// With no byte-order mark, UTF-16 shows by the zero in its first character.
	unmarked := encoding.Nop
	switch zero := bytes.IndexByte(data, 0); zero {
	case 0:
		unmarked = utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	case 1:
		unmarked = utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	}
	if data, _, err = transform.Bytes(utf16.BOMOverride(unmarked.NewDecoder()), data); err != nil {
		return "", &Error{File: name, Message: "its text is damaged; save it as UTF-8"}
	}
	// Joined files have byte-order marks in the middle, and DOS ends a file with ^Z.
	text := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(strings.TrimRight(string(data), "\x1a"))
	if at := strings.IndexFunc(text, func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) && r != '\n' && r != '\t' }); at >= 0 {
		return "", &Error{File: name, Line: 1 + strings.Count(text[:at], "\n"), Message: "a character here is not UTF-8 text; save the file as UTF-8"}
	}
	return text, nil
}
