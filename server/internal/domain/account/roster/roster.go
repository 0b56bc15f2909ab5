// Package roster reads lists of people: CSV as spreadsheets save it, and htpasswd files.
package roster

import (
	"fmt"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// MaxBytes is the size of the largest file.
const MaxBytes = 50 << 20

const (
	maxHashedRows = 200_000
	// Each person in a CSV needs a password made and hashed, which takes time.
	maxCSVRows = 5_000
	field      = "file"
)

// File is what a list holds. A line is among the Rows or the Problems, never both.
type File struct {
	// Format is "csv" or "htpasswd", judged by content.
	Format   string
	Rows     []Row
	Problems []Problem
	// Notes tell the reader what was assumed or ignored.
	Notes []string
}

// Row is one person, with a Username, an Email or both. Values are trimmed but
// not validated.
type Row struct {
	Line                        int
	Username, Email, Name, Role string
	Groups                      []string
	PasswordHash                string
}

// Problem is a line that could not be read. Lines count from 1.
type Problem struct {
	Line    int
	Message string
}

// Read returns the people in data. It fails only if the file as a whole is unreadable.
func Read(data []byte) (File, error) {
	if len(data) > MaxBytes {
		return File{}, apperr.Field(apperr.TooLarge, field, "The file is larger than %d MiB. Split it and import each part.", MaxBytes>>20)
	}
	var f File
	text, err := f.decode(data)
	if err != nil {
		return File{}, err
	}
	if tidy(text) == "" {
		return File{}, apperr.Invalid(field, "The file is empty.")
	}

	sheet, hasHeader := findHeader(text)
	switch {
	case isHtpasswd(text, hasHeader):
		err = f.readHtpasswd(text)
	case hasHeader:
		err = f.readCSV(sheet)
	default:
		err = apperr.Invalid(field, "The file has no header row. Add one that names a username or email column, "+
			"such as: username,email,name,role,groups")
	}
	if err != nil {
		return File{}, err
	}
	if f.lines() == 0 {
		return File{}, apperr.Invalid(field, "The file has a header row but nobody under it.")
	}
	return f, nil
}

func (f *File) lines() int { return len(f.Rows) + len(f.Problems) }

func (f *File) problem(line int, format string, args ...any) {
	f.Problems = append(f.Problems, Problem{Line: line, Message: fmt.Sprintf(format, args...)})
}

func (f *File) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}
