package httpapi

import (
	"io"
	"net/http"
	"os"
	"time"

	"github.com/gin-gonic/gin"
	"golang.org/x/sync/semaphore"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// The memory that request bodies may hold at once. Strangers can send only JSON, so they
// cannot use up the budget for uploads. A body of up to freeBytes is not counted.
const (
	jsonBudget   = 16 << 20
	uploadBudget = 128 << 20
	freeBytes    = 16 << 10
)

// meteredBody reserves memory for the whole body once it proves to be large, and cuts off a client that sends it too slowly.
type meteredBody struct {
	io.ReadCloser
	budget     *semaphore.Weighted
	size, read int64
	reserved   bool
	deadline   time.Time
}

// meter limits the request's body, whose reservation the caller must release.
func meter(c *gin.Context, budget *semaphore.Weighted, limit int64, timeout time.Duration) *meteredBody {
	body := &meteredBody{ReadCloser: http.MaxBytesReader(c.Writer, c.Request.Body, limit), budget: budget, size: limit, deadline: time.Now().Add(timeout)}
	if declared := c.Request.ContentLength; declared > 0 {
		body.size = min(declared, limit)
	}
	c.Request.Body = body
	return body
}

func (b *meteredBody) Read(p []byte) (int, error) {
	if time.Now().After(b.deadline) {
		return 0, os.ErrDeadlineExceeded
	}
	if b.read > freeBytes && !b.reserved {
		if b.reserved = b.budget.TryAcquire(b.size); !b.reserved {
			return 0, &apperr.Error{Code: apperr.Unavailable, Message: "Too many large requests are under way. Try again in a moment.", RetryAfter: time.Second}
		}
	}
	n, err := b.ReadCloser.Read(p)
	b.read += int64(n)
	return n, err
}

func (b *meteredBody) release() {
	if b.reserved {
		b.budget.Release(b.size)
	}
}
