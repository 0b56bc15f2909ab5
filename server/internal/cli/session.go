package cli

import (
	"context"

	"github.com/spf13/cobra"
)

func sessionEndAll() *cobra.Command {
	cmd := &cobra.Command{Use: "end-all", Short: "Sign everyone out; API keys go on working", Args: takes(), Example: "  stagedoor session end-all"}
	return onDatabase(cmd, mustExist, func(ctx context.Context, r run) error {
		if err := r.Credentials.EndEveryonesSessions(ctx, ""); err != nil {
			return err
		}
		remark(cmd, "Everyone is signed out. API keys go on working.")
		return nil
	})
}
