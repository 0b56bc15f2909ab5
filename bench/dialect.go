package main

import (
	"fmt"
	"strings"
	"time"
)

// These write the few SQL expressions that the engines spell differently.

// series is a table of n rows, whose column i counts from 0.
func (in *installation) series(n int) string {
	if in.postgres {
		return fmt.Sprintf("generate_series(0::bigint, %d) AS s(i)", n-1)
	}
	return fmt.Sprintf("(WITH RECURSIVE s(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM s WHERE i < %d) SELECT i FROM s)", n-1)
}

func (in *installation) hex8(number string) string {
	if in.postgres {
		return "lpad(to_hex(" + number + "), 8, '0')"
	}
	return "printf('%08x', " + number + ")"
}

// fromNow is a time that many seconds ahead.
func (in *installation) fromNow(seconds string) string {
	if in.postgres {
		return "now() + (" + seconds + ") * interval '1 second'"
	}
	return fmt.Sprintf("%d + (%s) * 1000000", time.Now().UnixMicro(), seconds)
}

// idTail makes a UUID of eight hex digits.
const idTail = "-0000-4000-8000-00000000beef"

// uuid is idOf in SQL.
func (in *installation) uuid(number string) string { return in.hex8(number) + " || '" + idTail + "'" }

// idOf is the id of the nth person, group or app.
func idOf(n int) string { return fmt.Sprintf("%08x%s", n, idTail) }

// pick chooses among the words by a number.
func pick(number, words string) string {
	list := strings.Fields(words)
	out := fmt.Sprintf("CASE (%s) %% %d", number, len(list))
	for i, word := range list {
		out += fmt.Sprintf(" WHEN %d THEN '%s'", i, word)
	}
	return out + " END"
}
