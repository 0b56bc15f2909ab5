package httpapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gin-gonic/gin"

	"github.com/stagedoor-auth/stagedoor/server/internal/edge"
	"github.com/stagedoor-auth/stagedoor/server/internal/fault"
)

const maxJSON = 1 << 20

// readBody refuses input that no handler should have to think about. It runs after
// authorize, so only people who may upload can make the server hold a large body.
func (p *Portal) readBody(c *gin.Context) {
	err := checkParameters(c)
	if policy := callOf(c).policy; err == nil && policy.RequestBody != nil {
		if policy.MaxBody > 0 {
			err = limitUpload(c, policy.MaxBody)
		} else {
			err = bufferJSON(c)
		}
	}
	if err != nil {
		p.fail(c, err)
	}
}

// checkParameters refuses the bytes that PostgreSQL cannot compare.
func checkParameters(c *gin.Context) error {
	values := c.Request.URL.Query()
	for _, param := range c.Params {
		values.Add(param.Key, param.Value)
	}
	for _, list := range values {
		if text := strings.Join(list, ","); !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
			return fault.New(fault.InvalidRequest, "The URL holds bytes that are not text. Percent-encode it as UTF-8.")
		}
	}
	return nil
}

func errTooLarge(limit int64) error {
	return fault.New(fault.TooLarge, "That is too large. The limit is %d MiB.", limit>>20)
}

func limitUpload(c *gin.Context, limit int64) error {
	if c.ContentType() != "multipart/form-data" {
		return fault.New(fault.UnsupportedMediaType, "Send the file as multipart/form-data.")
	}
	if c.Request.ContentLength > limit {
		return errTooLarge(limit)
	}
	c.Request.Body = http.MaxBytesReader(c.Writer, c.Request.Body, limit)
	return nil
}

// hurried cuts off a client that drips its body a byte at a time.
type hurried struct {
	io.Reader
	deadline time.Time
}

func (h hurried) Read(p []byte) (int, error) {
	if time.Now().After(h.deadline) {
		return 0, os.ErrDeadlineExceeded
	}
	return h.Reader.Read(p)
}

func bufferJSON(c *gin.Context) error {
	body, err := io.ReadAll(hurried{http.MaxBytesReader(c.Writer, c.Request.Body, maxJSON), time.Now().Add(edge.MaxSilence)})
	switch {
	case err != nil:
		return describeBadBody(err)
	case len(body) > 0 && !strings.EqualFold(c.ContentType(), "application/json"):
		return fault.New(fault.UnsupportedMediaType, "Send the body as JSON, with Content-Type: application/json.")
	case len(body) > 0 && (!utf8.Valid(body) || !json.Valid(body)):
		return fault.New(fault.InvalidRequest, "The body is not valid JSON in UTF-8.")
	}
	c.Request.Body = io.NopCloser(bytes.NewReader(body))
	return nil
}

// describeBadBody never passes on a decoder's message, which can quote a password.
func describeBadBody(err error) error {
	var mistyped *json.UnmarshalTypeError
	var badTime *time.ParseError
	var tooLarge *http.MaxBytesError
	switch {
	case errors.As(err, &tooLarge):
		return errTooLarge(tooLarge.Limit)
	case errors.As(err, &mistyped) && mistyped.Field != "":
		return fault.Invalid(mistyped.Field, "%s has the wrong type. The contract at api/openapi.yaml gives the right one.", mistyped.Field)
	case errors.As(err, &badTime) || strings.Contains(err.Error(), "Time.UnmarshalJSON"):
		return fault.New(fault.InvalidRequest, "Write times as RFC 3339 strings, such as 2030-01-31T09:00:00Z.")
	case errors.Is(err, io.EOF) || mistyped != nil:
		return fault.New(fault.InvalidRequest, "This route needs a JSON object as its body.")
	}
	return fault.New(fault.InvalidRequest, "The body could not be read whole. Check it and send it again.")
}

// uploadedFile returns the contents of one field of a multipart body.
func uploadedFile(form *multipart.Reader, field string) ([]byte, error) {
	for {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) {
			return nil, fault.Invalid(field, "Send the file in the form field %q.", field)
		} else if err != nil {
			return nil, describeBadBody(err)
		}
		if part.FormName() != field {
			continue
		}
		data, err := io.ReadAll(part)
		if err != nil {
			return nil, describeBadBody(err)
		}
		return data, nil
	}
}
