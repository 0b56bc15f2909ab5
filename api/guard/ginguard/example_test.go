package ginguard_test

import (
	"log"
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/stagedoor-auth/stagedoor/api/guard"
	"github.com/stagedoor-auth/stagedoor/api/guard/ginguard"
)

func Example() {
	g, err := guard.New(guard.Config{Stagedoor: "http://127.0.0.1:8080", App: "http://localhost:3000"})
	if err != nil {
		log.Fatal(err)
	}
	router := gin.New()
	ginguard.Mount(router, g)
	router.GET("/", ginguard.RequireAuth(g), func(c *gin.Context) {
		user, _ := ginguard.CurrentUser(c)
		c.String(http.StatusOK, "Hello, %s", user.Username)
	})
	router.Group("/admin", ginguard.RequireRole(g, guard.RoleAdmin)).GET("/", func(c *gin.Context) {
		c.String(http.StatusOK, "For admins")
	})
	log.Fatal(router.Run("127.0.0.1:3000"))
}
