package httpapi

import (
	"errors"
	"io"
	"mime/multipart"
	"strconv"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account/roster"
)

// readImportForm takes the file and its options in any order.
func readImportForm(form *multipart.Reader) (data []byte, opts account.ImportOptions, err error) {
	const longestOption = 1024
	for {
		part, err := form.NextPart()
		switch {
		case errors.Is(err, io.EOF) && data == nil:
			return nil, opts, apperr.Invalid("file", `Send the file in the form field "file".`)
		case errors.Is(err, io.EOF):
			return data, opts, nil
		case err != nil:
			return nil, opts, describeBadBody(err)
		}
		name := part.FormName()
		if name == "file" && data == nil {
			if data, err = io.ReadAll(part); err != nil {
				return nil, opts, describeBadBody(err)
			}
			continue
		}
		value, err := io.ReadAll(io.LimitReader(part, longestOption))
		if err != nil {
			return nil, opts, describeBadBody(err)
		}
		switch name {
		case "column":
			// One too many is enough to be refused.
			if len(opts.Columns) <= roster.MaxChoices {
				opts.Columns = append(opts.Columns, string(value))
			}
		case "encoding":
			opts.Encoding = string(value)
		case "skip_bad_rows":
			if opts.SkipBadRows, err = strconv.ParseBool(string(value)); err != nil {
				return nil, opts, apperr.Invalid(name, "Send skip_bad_rows as true or false.")
			}
		}
	}
}
