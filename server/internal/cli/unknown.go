package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// group is a command that only holds others.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: short, RunE: func(cmd *cobra.Command, args []string) error {
		if len(args) > 0 {
			return unknownCommand(cmd, args[0])
		}
		return cmd.Help()
	}}
	cmd.AddCommand(commands...)
	return cmd
}

// checkCommand names an unknown subcommand at any level. Below the top, cobra would
// complain of the flags that follow it, or print help and succeed.
func checkCommand(root *cobra.Command, args []string) error {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	if len(args) > 0 && args[0] == "help" {
		args = args[1:]
	} else if len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		return nil
	}
	cmd, rest, _ := root.Find(args)
	if !cmd.HasSubCommands() {
		return nil
	}
	for i := 0; i < len(rest); i++ {
		switch word := rest[i]; {
		case !strings.HasPrefix(word, "-"):
			return unknownCommand(cmd, word)
		case word != "-h" && word != "--help" && !strings.Contains(word, "="):
			i++ // As cobra does, take the next word for this flag's value.
		}
	}
	return nil
}

func unknownCommand(parent *cobra.Command, name string) error {
	parent.SuggestionsMinimumDistance = 2
	if near := parent.SuggestionsFor(name); len(near) > 0 {
		return fmt.Errorf("unknown command %q for %q; did you mean %s?", name, parent.CommandPath(), strings.Join(near, " or "))
	}
	return fmt.Errorf("unknown command %q for %q; see `%[2]s --help`", name, parent.CommandPath())
}
