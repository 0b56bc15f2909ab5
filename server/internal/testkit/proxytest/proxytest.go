// Package proxytest runs generated snippets in real nginx, Caddy and Traefik, on loopback.
package proxytest

import (
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

// FreePort returns a port for an app's URL.
func FreePort(t testing.TB) int {
	t.Helper()
	return testtool.FreePort(t)
}

const nginxFrame = `daemon off;
master_process off;
pid nginx.pid;
error_log stderr warn;
events {}
http {
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi;
    scgi_temp_path scgi;
%s
}
`

var everyAddress = regexp.MustCompile(`(?m)^(\s*listen )(\d+[ ;])`)

// Nginx runs one or more server blocks until the test ends, and returns once
// 127.0.0.1:port answers. An https snippet gets a self-signed certificate.
func Nginx(t testing.TB, snippet string, port int) {
	t.Helper()
	nginx, dir := testtool.Need(t, "nginx"), t.TempDir()
	snippet = everyAddress.ReplaceAllString(withCertificate(t, dir, snippet), "${1}127.0.0.1:${2}")
	config := write(t, dir, "nginx.conf", fmt.Appendf(nil, nginxFrame, snippet))
	run(t, exec.Command(nginx, "-p", dir, "-c", config, "-e", "stderr"), dir, port)
}

const caddyFrame = `{
	admin off
	auto_https off
	default_bind 127.0.0.1
}
`

// Caddy is Nginx for Caddy's site blocks.
func Caddy(t testing.TB, snippet string, port int) {
	t.Helper()
	caddy, dir := testtool.Need(t, "caddy"), t.TempDir()
	snippet = withCertificate(t, dir, strings.ReplaceAll(snippet, "# tls /", "tls /"))
	config := write(t, dir, "Caddyfile", []byte(caddyFrame+snippet))
	cmd := exec.Command(caddy, "run", "--adapter", "caddyfile", "--config", config)
	cmd.Env = []string{"HOME=" + dir}
	run(t, cmd, dir, port)
}
