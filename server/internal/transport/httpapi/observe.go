package httpapi

import (
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/logging"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

// observe gives a request its id and its line in the log, and turns a panic into a plain 500.
// The line has the route and never the URL, whose query may hold a one-time code.
func (p *Portal) observe(c *gin.Context) {
	began, id := time.Now(), secret.Token(12)
	c.Header("X-Request-Id", id)
	ctx := logging.WithRequestID(c.Request.Context(), id)
	c.Request = c.Request.WithContext(ctx)
	defer func() {
		switch cause := recover(); cause {
		case nil:
		case http.ErrAbortHandler:
			panic(cause)
		default:
			p.fail(c, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
		}
		level := slog.LevelInfo
		if c.Request.Method == http.MethodGet {
			level = slog.LevelDebug
		}
		p.Log.Log(ctx, level, "request", "method", c.Request.Method, "route", c.FullPath(), "status", c.Writer.Status(),
			"ms", time.Since(began).Milliseconds(), "ip", p.Site.ClientIP(c.Request).String())
	}()
	c.Next()
}

// fail is the only writer of the API's errors.
func (p *Portal) fail(c *gin.Context, err error) {
	f := reply.Public(err)
	if f.Cause != nil && c.Request.Context().Err() == nil {
		level := slog.LevelError
		if reply.Status(f.Code) < http.StatusInternalServerError {
			level = slog.LevelWarn
		}
		p.Log.Log(c.Request.Context(), level, "request failed", "route", c.FullPath(), "code", string(f.Code), "error", f.Cause)
	}
	if c.Writer.Written() {
		// Breaking the connection is the only way left to say that the reply is not whole.
		panic(http.ErrAbortHandler)
	}
	c.Abort()
	c.Writer.Header().Del("Content-Disposition")
	reply.Error(c.Writer, f)
}
