package cli

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
)

func healthCommand() *cobra.Command {
	var cfg config.Serve
	cmd := &cobra.Command{
		Use: "health", Short: "Succeed if the server on this machine is ready; for container health checks", Args: takes(),
		Long: "Ask /ready at the first --listen address. Give it the same flags or variables as serve.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			host, port, _ := net.SplitHostPort(cfg.Listen[0])
			if ip, _ := netip.ParseAddr(host); host == "" || ip.IsUnspecified() {
				host = "127.0.0.1"
			}
			transport := &http.Transport{
				DialContext: func(ctx context.Context, network, _ string) (net.Conn, error) {
					return new(net.Dialer).DialContext(ctx, network, net.JoinHostPort(host, port))
				},
				TLSClientConfig: &tls.Config{InsecureSkipVerify: true}, //nolint:gosec // Nothing is sent, and a certificate is not what is being checked.
			}
			var body api.Error
			status, err := getJSON(cmd.Context(), transport, cfg.Scheme()+"://"+cfg.Portal(port).Host+cfg.Base()+"/ready", &body)
			if err != nil {
				return fmt.Errorf("no answer: %w", err)
			}
			if status != http.StatusOK {
				return fmt.Errorf("not ready: status %d. %s", status, body.Message)
			}
			say(cmd, "ready")
			return nil
		},
	}
	configure(cmd, &cfg)
	return cmd
}

// getJSON leaves into untouched if the reply is not JSON.
func getJSON(ctx context.Context, transport *http.Transport, target string, into any) (status int, err error) {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, target, nil)
	if err != nil {
		return 0, err
	}
	res, err := transport.RoundTrip(req)
	if err != nil {
		return 0, err
	}
	defer res.Body.Close()
	_ = json.NewDecoder(io.LimitReader(res.Body, 1<<20)).Decode(into)
	return res.StatusCode, nil
}
