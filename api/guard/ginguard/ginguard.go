// Package ginguard adapts package guard to Gin. It is apart so that other apps do not link Gin.
package ginguard

import (
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/stagedoor-auth/stagedoor/api/guard"
)

// Protect is [guard.Guard.Protect].
func Protect(g *guard.Guard) gin.HandlerFunc { return adapt(g.Protect) }

// RequireAuth is [guard.Guard.RequireAuth].
func RequireAuth(g *guard.Guard) gin.HandlerFunc { return adapt(g.RequireAuth) }

// OptionalAuth is [guard.Guard.OptionalAuth].
func OptionalAuth(g *guard.Guard) gin.HandlerFunc { return adapt(g.OptionalAuth) }

// RequireRole is [guard.Guard.RequireRole].
func RequireRole(g *guard.Guard, least guard.Role) gin.HandlerFunc {
	return adapt(g.RequireRole(least))
}

// Mount adds the routes of [guard.Guard.Handoff], which signing in needs.
func Mount(engine *gin.Engine, g *guard.Guard) {
	engine.Any(guard.Path+"*rest", gin.WrapH(g.Handoff()))
}

// CurrentUser is [guard.CurrentUser].
func CurrentUser(c *gin.Context) (guard.User, bool) { return guard.CurrentUser(c.Request.Context()) }

func adapt(middleware func(http.Handler) http.Handler) gin.HandlerFunc {
	return func(c *gin.Context) {
		passed := false
		middleware(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			c.Request, passed = r, true
		})).ServeHTTP(c.Writer, c.Request)
		if !passed {
			c.Abort()
		}
	}
}
