package logging

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

// readable takes the labels off the time, level and message of slog's text lines,
// which arrive one to a Write. All escaping is left to slog.
type readable struct{ out io.Writer }

func (r readable) Write(line []byte) (int, error) {
	head, rest, _ := strings.Cut(string(line), " msg=")
	stamp, level, ok := strings.Cut(strings.TrimPrefix(head, "time="), " level=")
	if !ok {
		return r.out.Write(line)
	}
	// A message keeps its quotes if it could pass for attributes or holds an escape.
	if message, err := strconv.QuotedPrefix(rest); err == nil && !strings.ContainsAny(message, `=\`) {
		rest = message[1:len(message)-1] + rest[len(message):]
	}
	stamp, _, _ = strings.Cut(strings.Replace(stamp, "T", " ", 1), ".")
	if _, err := fmt.Fprintf(r.out, "%s %-5s %s", stamp, level, rest); err != nil {
		return 0, err
	}
	return len(line), nil
}
