package cli

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/logging"
	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
)

func serveCommand() *cobra.Command {
	var cfg config.Serve
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the server",
		Example: `  stagedoor serve --upstream http://127.0.0.1:3000 --public-path /health
  stagedoor serve --public-url https://login.example.com --trusted-proxies 127.0.0.1`,
		Args: takes(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			log := logging.New(cmd.ErrOrStderr(), cfg.LogFormat, cfg.LogLevel)
			server, err := boot.Start(cmd.Context(), &cfg, boot.Env{Now: time.Now, Log: log, Stdout: cmd.OutOrStdout(), Version: fullVersion()})
			if err != nil {
				return err
			}
			boot.Tune(cmd.Context())
			select {
			case <-cmd.Context().Done():
				log.Info("stopping")
			case err = <-server.Failed():
			}
			return errors.Join(err, server.Close())
		},
	}
	configure(cmd, &cfg)
	return cmd
}
