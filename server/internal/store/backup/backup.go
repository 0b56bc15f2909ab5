// Package backup reads and writes the backup format, which is the same for every database.
//
// A backup is gzip over lines of JSON: a header; for each table its name and columns, then one array
// a row; and last the count of rows. Times are Unix microseconds, and binary values are base64.
package backup

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"
)

const magic = "stagedoor-backup"

// Header describes a backup.
type Header struct {
	Format string `json:"format"`
	// Schema is the number of the last migration that the source had.
	Schema    int64     `json:"schema"`
	CreatedAt time.Time `json:"created_at"`
}

// Table begins a run of rows.
type Table struct {
	Name    string   `json:"table,omitempty"`
	Columns []string `json:"columns,omitempty"`
}

type marker struct {
	Table
	Rows *int `json:"rows,omitempty"`
}

// Writer writes a backup.
type Writer struct {
	zipper *gzip.Writer
	lines  *json.Encoder
	rows   int
}

// NewWriter writes the header.
func NewWriter(w io.Writer, schema int64, now time.Time) (*Writer, error) {
	zipper := gzip.NewWriter(w)
	out := &Writer{zipper: zipper, lines: json.NewEncoder(zipper)}
	return out, out.lines.Encode(Header{Format: magic, Schema: schema, CreatedAt: now.UTC()})
}

// Table starts a table.
func (w *Writer) Table(t Table) error { return w.lines.Encode(t) }

// Row adds a row to the last table.
func (w *Writer) Row(values []any) error {
	w.rows++
	return w.lines.Encode(values)
}

// Close writes the end, without which the backup is refused.
func (w *Writer) Close() error {
	return errors.Join(w.lines.Encode(marker{Rows: &w.rows}), w.zipper.Close())
}

// ErrNotABackup is returned for some other kind of file.
var ErrNotABackup = errors.New("this is not a Stagedoor backup; make one with `stagedoor backup FILE`")

// maxLine is far above the largest row, a picture.
const maxLine = 16 << 20

// Read checks a backup from end to end, and passes each row to visit, which may be nil.
// A value is nil, a bool, a string or an int64.
func Read(r io.Reader, visit func(t *Table, row []any) error) (Header, error) {
	var header Header
	unzipped, err := gzip.NewReader(r)
	if err != nil {
		return header, ErrNotABackup
	}
	lines := bufio.NewScanner(unzipped)
	lines.Buffer(nil, maxLine)
	if !lines.Scan() || json.Unmarshal(lines.Bytes(), &header) != nil || header.Format != magic {
		return header, ErrNotABackup
	}
	var table *Table
	for rows, number := 0, 2; lines.Scan(); number++ {
		var m marker
		if json.Unmarshal(lines.Bytes(), &m) != nil {
			row, ok := parseRow(lines.Bytes())
			if !ok || table == nil || len(row) != len(table.Columns) {
				return header, damaged(fmt.Sprint("line ", number, " cannot be read"))
			}
			if rows++; visit != nil {
				if err := visit(table, row); err != nil {
					return header, err
				}
			}
		} else if table = &m.Table; m.Rows != nil {
			// Reading on to the end is what checks gzip's checksum.
			if *m.Rows != rows || lines.Scan() || lines.Err() != nil {
				return header, damaged("its checksum or its count of rows is wrong")
			}
			return header, nil
		}
	}
	return header, damaged("it is cut short")
}

func damaged(how string) error { return fmt.Errorf("the backup is damaged: %s; use another copy", how) }

func parseRow(line []byte) (row []any, ok bool) {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.UseNumber()
	if decoder.Decode(&row) != nil {
		return nil, false
	}
	for i, value := range row {
		switch v := value.(type) {
		case nil, bool, string:
		case json.Number:
			n, err := v.Int64()
			if row[i] = n; err != nil {
				return nil, false
			}
		default:
			return nil, false
		}
	}
	return row, true
}
