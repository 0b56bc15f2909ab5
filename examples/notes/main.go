// Command notes is a shared notes page with no login code of its own. It learns
// who is asking from the Remote-* headers that Stagedoor adds.
package main

import (
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"time"
)

func main() {
	// Loopback, because anyone who can reach this port can claim to be anyone.
	listen := flag.String("listen", "127.0.0.1:3000", "`address` to listen on")
	flag.Parse()
	if err := serve(*listen); err != nil {
		fmt.Fprintln(os.Stderr, "notes:", err)
		os.Exit(1)
	}
}

func serve(address string) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	fmt.Printf("Notes is listening on http://%s\n", listener.Addr())
	server := &http.Server{Handler: newHandler(), ReadHeaderTimeout: 10 * time.Second}
	return server.Serve(listener)
}
