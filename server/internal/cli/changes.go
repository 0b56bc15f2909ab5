package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// changes are a command's flags that each set one field of a request. One that is not given leaves its field nil.
type changes struct {
	*pflag.FlagSet
	cmd   *cobra.Command
	reads map[string]func()
}

func newChanges(cmd *cobra.Command) *changes {
	return &changes{FlagSet: cmd.Flags(), cmd: cmd, reads: map[string]func(){}}
}

func textChange[T ~string](c *changes, field **T, name, usage string, choices ...string) {
	value := c.String(name, "", usage)
	c.reads[name] = func() { *field = new(T(*value)) }
	_ = c.cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

func (c *changes) toggle(field **bool, name, usage string) {
	value := c.Bool(name, false, usage)
	c.reads[name] = func() { *field = value }
}

// list takes "" for an empty one.
func (c *changes) list(field **[]string, name, usage string) {
	value := c.StringSlice(name, nil, usage)
	c.reads[name] = func() { *field = new(slices.Clone(*value)) }
}

// read fills in the fields, and fails if no flag was given.
func (c *changes) read() error {
	given := false
	for name, read := range c.reads {
		if c.Changed(name) {
			given = true
			read()
		}
	}
	if !given {
		return fmt.Errorf("nothing to change; `%s --help` lists the flags", c.cmd.CommandPath())
	}
	return nil
}

func roleNames() []string { return []string{"readonly", "user", "admin", "superadmin"} }
