// Command mcpserver is an MCP server with no login, for the browser tests to guard. It is made with the
// official SDK at its default settings, so it refuses any Host that is not loopback.
//
// It serves /mcp, with one tool: whoami.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"net/http"

	"github.com/modelcontextprotocol/go-sdk/mcp"
)

type caller struct {
	User string `json:"user"`
	// Authorization says whether that header came.
	Authorization bool `json:"authorization"`
}

func whoami(_ context.Context, req *mcp.CallToolRequest, _ struct{}) (*mcp.CallToolResult, caller, error) {
	header := req.Extra.Header
	return nil, caller{User: header.Get("Remote-User"), Authorization: len(header.Values("Authorization")) > 0}, nil
}

func main() {
	port := flag.Int("port", 3001, "the port on 127.0.0.1")
	flag.Parse()

	server := mcp.NewServer(&mcp.Implementation{Name: "mcpserver", Version: "1.0.0"}, nil)
	mcp.AddTool(server, &mcp.Tool{Name: "whoami", Description: "Say who is calling"}, whoami)
	mux := http.NewServeMux()
	mux.Handle("/mcp", mcp.NewStreamableHTTPHandler(func(*http.Request) *mcp.Server { return server }, nil))
	log.Fatal(http.ListenAndServe(fmt.Sprint("127.0.0.1:", *port), mux))
}
