// Command baseline runs the servers with no login that the benchmark compares Stagedoor with, and the app behind them.
package main

import (
	"flag"
	"fmt"
	"log"
	"net/http"
	"net/http/httputil"
	"net/url"

	"github.com/gin-gonic/gin"
	"golang.org/x/crypto/argon2"
)

func main() {
	port := flag.Int("port", 0, "the port on 127.0.0.1")
	flag.Parse()
	var handler http.Handler
	switch flag.Arg(0) {
	case "gin":
		handler = bareGin()
	case "proxy":
		handler = stockProxy(flag.Arg(1))
	case "argon2":
		handler = bareArgon2(flag.Arg(1))
	case "app":
		handler = app()
	default:
		log.Fatal("usage: baseline -port N gin | proxy ADDRESS | argon2 m=19456,t=2,p=1 | app")
	}
	log.Fatal(http.ListenAndServe(fmt.Sprint("127.0.0.1:", *port), handler))
}

// bareGin has no middleware, and sends no header or body of its own.
func bareGin() http.Handler {
	gin.SetMode(gin.ReleaseMode)
	router := gin.New()
	router.GET("/_stagedoor/api/gate/caddy", func(c *gin.Context) { c.Status(http.StatusOK) })
	return router
}

func stockProxy(upstream string) http.Handler {
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: upstream})
	proxy.Transport = &http.Transport{MaxIdleConnsPerHost: 256}
	return proxy
}

func bareArgon2(cost string) http.Handler {
	var memory, passes uint32
	var lanes uint8
	if _, err := fmt.Sscanf(cost, "m=%d,t=%d,p=%d", &memory, &passes, &lanes); err != nil {
		log.Fatal(err)
	}
	return http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		argon2.IDKey([]byte("a password"), make([]byte, 16), passes, memory, lanes, 32)
	})
}
