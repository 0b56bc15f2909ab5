// Package roster reads lists of people: CSV and workbooks as spreadsheets and
// other systems save them, htpasswd files, and Authelia's user database.
package roster

import (
	"bytes"
	"fmt"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// MaxBytes is the size of the largest file.
const MaxBytes = 50 << 20

const (
	maxHashedRows = 200_000
	// Each person in a table needs a password made and hashed, which takes time.
	maxTableRows = 5_000
	field        = "file"
)

// Options settle what a file leaves open. The zero value judges by content.
type Options struct {
	// Columns each read FIELD=HEADING, or FIELD=#N for the Nth column.
	Columns []string
	// Encoding names the encoding of a text file.
	Encoding string
}

// File is what a list holds. A person is among the Rows or the Problems, never both.
type File struct {
	// Format is "csv", "xlsx", "htpasswd" or "authelia", judged by content.
	Format   string
	Rows     []Row
	Problems []Problem
	// Question is what Options must settle before anybody can be read.
	Question *Question
	// Notes tell the reader what was assumed or ignored.
	Notes []string
	// Columns says what each column of a table was taken for.
	Columns []Column
	// Encoding is the one in which a file that is not Unicode was read, and Encodings are those that fit it.
	Encoding  string
	Encodings []Encoding
}

// Row is one person, with a Username, an Email or both. Values are trimmed but
// not validated.
type Row struct {
	Line                        int
	Username, Email, Name, Role string
	Groups                      []string
	PasswordHash                string
	Disabled                    bool
}

// Problem is a line that could not be read. Lines count from 1.
type Problem struct {
	Line    int
	Message string
}

// Question is a problem of the whole file.
type Question struct {
	Problem
	// Option is the one that answers it: AskColumn or AskEncoding.
	Option string
}

// The options that answer a Question.
const (
	AskColumn   = "column"
	AskEncoding = "encoding"
)

// Read returns the people in data. It fails only if the file as a whole is unreadable.
func Read(data []byte, opts Options) (File, error) {
	if len(data) > MaxBytes {
		return File{}, apperr.Field(apperr.TooLarge, field, "The file is larger than %d MiB. Split it and import each part.", MaxBytes>>20)
	}
	chosen, err := parseChoices(opts.Columns)
	if err != nil {
		return File{}, err
	}
	f := File{Format: "csv"}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		err = f.readWorkbook(data, chosen)
	} else {
		err = f.readText(data, opts.Encoding, chosen)
	}
	switch {
	case err != nil:
		return File{}, err
	case f.Question != nil:
		f.Rows, f.Problems = nil, nil
	case len(chosen) > 0 && f.Columns == nil:
		return File{}, apperr.Invalid(AskColumn, "An %s file has no columns to choose. Leave that option out.", f.Format)
	case f.lines() == 0 && f.Columns != nil:
		return File{}, apperr.Invalid(field, "The file has a header row but nobody under it.")
	case f.lines() == 0:
		return File{}, apperr.Invalid(field, "The file lists nobody.")
	}
	return f, nil
}

func (f *File) readText(data []byte, encoding string, chosen choices) error {
	text, err := f.decode(data, encoding)
	switch {
	case err != nil || f.Question != nil:
		return err
	case tidy(text) == "":
		return apperr.Invalid(field, "The file is empty.")
	case isAuthelia(text):
		return f.readAuthelia(text)
	}
	t, known := findHeader(csvReadings(text), chosen)
	if isHtpasswd(text, known) {
		return f.readHtpasswd(text)
	}
	return f.readTable(t, chosen)
}

func (f *File) lines() int { return len(f.Rows) + len(f.Problems) }

func (f *File) problem(line int, format string, args ...any) {
	f.Problems = append(f.Problems, Problem{Line: line, Message: fmt.Sprintf(format, args...)})
}

// ask keeps the first question.
func (f *File) ask(option string, line int, format string, args ...any) {
	if f.Question == nil {
		f.Question = &Question{Problem{line, fmt.Sprintf(format, args...)}, option}
	}
}

func (f *File) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}
