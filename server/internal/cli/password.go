package cli

import (
	"errors"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// passwordSource is the flags by which a command gets a password. None takes it as an argument, which other users could read.
type passwordSource struct{ stdin, temporary bool }

func (p *passwordSource) bind(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&p.stdin, "password-stdin", false, "read the password from standard input")
	cmd.Flags().BoolVar(&p.temporary, "temporary", false, "make a temporary password without asking")
	cmd.MarkFlagsMutuallyExclusive("password-stdin", "temporary")
}

// read returns "" if a temporary password should be made, as it is when there is no terminal to ask.
func (p *passwordSource) read(cmd *cobra.Command) (string, error) {
	switch {
	case p.stdin:
		data, err := io.ReadAll(io.LimitReader(cmd.InOrStdin(), 8192))
		chosen := strings.TrimSuffix(strings.TrimSuffix(string(data), "\n"), "\r")
		if chosen == "" && err == nil {
			err = errors.New("--password-stdin: standard input was empty")
		}
		return chosen, err
	case p.temporary || !isTerminal(os.Stdin):
		return "", nil
	}
	chosen, err := askHidden(cmd, "Password (empty for a temporary one): ")
	if chosen == "" || err != nil {
		return "", err
	}
	again, err := askHidden(cmd, "The same again: ")
	if again != chosen && err == nil {
		err = errors.New("the two passwords differ; nothing was changed")
	}
	return chosen, err
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func askHidden(cmd *cobra.Command, prompt string) (string, error) {
	fd := int(os.Stdin.Fd())
	// Raw mode delivers Ctrl-C as input, so the terminal is always put back.
	state, err := term.MakeRaw(fd)
	if err != nil {
		return "", err
	}
	defer term.Restore(fd, state) //nolint:errcheck // Nothing more can be done for the terminal.
	typed, err := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{os.Stdin, cmd.ErrOrStderr()}, "").ReadPassword(prompt)
	if errors.Is(err, io.EOF) {
		err = errors.New("cancelled; nothing was changed")
	}
	return typed, err
}

func sayTemporary(cmd *cobra.Command, temporary string) {
	if temporary != "" {
		remark(cmd, "This temporary password is shown once, works for 7 days, and must be changed at the next sign-in:")
		say(cmd, "%s", temporary)
	}
}
