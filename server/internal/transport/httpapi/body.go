package httpapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gin-gonic/gin"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

const (
	maxJSON    = 1 << 20
	uploadTime = 10 * time.Minute
)

// readBody refuses malformed and oversized input before any handler sees it. It runs after
// authorize, so only people who may upload can make the server hold a large body.
func (p *Portal) readBody(c *gin.Context) {
	err := checkParameters(c)
	switch policy := callOf(c).policy; {
	case err != nil || policy.RequestBody == nil:
	case policy.MaxBody > 0:
		defer meter(c, p.uploadMemory, policy.MaxBody, uploadTime).release()
		err = checkUpload(c, policy.MaxBody)
	default:
		defer meter(c, p.jsonMemory, maxJSON, request.BodyTimeout).release()
		err = bufferJSON(c, limitingFields(c.Request.Method+" "+strings.TrimPrefix(c.FullPath(), p.Site.Base)))
	}
	if err != nil {
		p.fail(c, err)
		return
	}
	c.Next()
}

// checkParameters refuses the bytes that PostgreSQL cannot compare.
func checkParameters(c *gin.Context) error {
	values := c.Request.URL.Query()
	for _, param := range c.Params {
		values.Add(param.Key, param.Value)
	}
	for _, list := range values {
		if text := strings.Join(list, ","); !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
			return apperr.New(apperr.InvalidRequest, "The URL holds bytes that are not text. Percent-encode it as UTF-8.")
		}
	}
	return nil
}

func errTooLarge(limit int64) error {
	return apperr.New(apperr.TooLarge, "That is too large. The limit is %d MiB.", limit>>20)
}

func checkUpload(c *gin.Context, limit int64) error {
	if c.ContentType() != "multipart/form-data" {
		return apperr.New(apperr.UnsupportedMediaType, "Send the file as multipart/form-data.")
	}
	if c.Request.ContentLength > limit {
		return errTooLarge(limit)
	}
	return nil
}

func bufferJSON(c *gin.Context, limits []string) error {
	body, err := io.ReadAll(c.Request.Body)
	switch {
	case err != nil:
		return describeBadBody(err)
	case len(body) > 0 && !strings.EqualFold(c.ContentType(), "application/json"):
		return apperr.New(apperr.UnsupportedMediaType, "Send the body as JSON, with Content-Type: application/json.")
	case len(body) > 0 && (!utf8.Valid(body) || !json.Valid(body)):
		return apperr.New(apperr.InvalidRequest, "The body is not valid JSON in UTF-8.")
	}
	c.Request.Body = io.NopCloser(bytes.NewReader(body))
	return refuseNearMisses(body, limits, "")
}

// describeBadBody never passes on a decoder's message, which can quote a password.
func describeBadBody(err error) error {
	var mistyped *json.UnmarshalTypeError
	var badTime *time.ParseError
	var tooLarge *http.MaxBytesError
	switch {
	case apperr.Is(err, apperr.Unavailable):
		return err
	case errors.As(err, &tooLarge):
		return errTooLarge(tooLarge.Limit)
	case errors.As(err, &mistyped) && mistyped.Field != "":
		return apperr.Invalid(mistyped.Field, "%s has the wrong type. The contract at api/openapi.yaml gives the right one.", mistyped.Field)
	case errors.As(err, &badTime) || strings.Contains(err.Error(), "Time.UnmarshalJSON"):
		return apperr.New(apperr.InvalidRequest, "Write times as RFC 3339 strings, such as 2030-01-31T09:00:00Z.")
	case errors.Is(err, io.EOF) || mistyped != nil:
		return apperr.New(apperr.InvalidRequest, "This route needs a JSON object as its body.")
	}
	return apperr.New(apperr.InvalidRequest, "The body could not be read whole. Check it and send it again.")
}

// uploadedFile returns the contents of one field of a multipart body.
func uploadedFile(form *multipart.Reader, field string) ([]byte, error) {
	for {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) {
			return nil, apperr.Invalid(field, "Send the file in the form field %q.", field)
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
