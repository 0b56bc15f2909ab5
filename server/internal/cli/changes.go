package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// changes are a command's flags that each set one field of a request. One that is not given leaves its field nil.
type changes struct {
	*pflag.FlagSet
	cmd   *cobra.Command
	reads map[string]func() error
}

func newChanges(cmd *cobra.Command) *changes {
	return &changes{FlagSet: cmd.Flags(), cmd: cmd, reads: map[string]func() error{}}
}

func textChange[T ~string](c *changes, field **T, name, usage string, choices ...string) {
	value := c.String(name, "", usage)
	c.reads[name] = func() error {
		if *field = new(T(*value)); choices != nil && !slices.Contains(choices, *value) {
			return fmt.Errorf("--%s: %q is not valid; it takes one of %s", name, *value, strings.Join(choices, ", "))
		}
		return nil
	}
	_ = c.cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

func (c *changes) toggle(field **bool, name, usage string) {
	value := c.Bool(name, false, usage)
	c.reads[name] = func() error {
		*field = value
		return nil
	}
}

// list takes "" for an empty one.
func (c *changes) list(field **[]string, name, usage string) {
	value := c.StringSlice(name, nil, usage)
	c.reads[name] = func() error {
		*field = value
		return nil
	}
}

// read fills in the fields, and fails if no flag was given.
func (c *changes) read() error {
	given := false
	for name, read := range c.reads {
		if !c.Changed(name) {
			continue
		}
		if err := read(); err != nil {
			return err
		}
		given = true
	}
	if !given {
		return fmt.Errorf("nothing to change; `%s --help` lists the flags", c.cmd.CommandPath())
	}
	return nil
}

func roleNames() []string { return []string{"readonly", "user", "admin", "superadmin"} }
