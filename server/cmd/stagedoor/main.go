// Command stagedoor puts a login in front of internal web apps.
package main

import (
	"os"

	"github.com/stagedoor-auth/stagedoor/server/internal/cli"
)

func main() { os.Exit(cli.Main()) }
