// Package config turns flags and the environment into checked structs.
package config

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/pflag"
)

// Variable returns the environment variable that stands for a flag.
func Variable(flag string) string {
	return "STAGEDOOR_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// ApplyEnv fills the flags that the command line left out from their variables.
func ApplyEnv(flags *pflag.FlagSet, getenv func(string) string) (err error) {
	flags.VisitAll(func(f *pflag.Flag) {
		if f.Changed || err != nil {
			return
		}
		value := getenv(Variable(f.Name))
		if f.Name == "database-url" {
			value, err = Secret(f.Name, getenv)
		}
		if value != "" && flags.Set(f.Name, value) != nil {
			err = fmt.Errorf("%s: %q is not a value for --%s, which takes %s", Variable(f.Name), value, f.Name, Example(f))
		}
	})
	return err
}

// Example shows a good value for a flag whose type refused a bad one.
func Example(f *pflag.Flag) string {
	switch f.Value.Type() {
	case "bool":
		return "true or false"
	case "duration":
		return "a duration such as 30m or 8h"
	default:
		return "text, with commas between several values"
	}
}

// Secret reads a variable, or the file that its _FILE twin names.
func Secret(name string, getenv func(string) string) (string, error) {
	variable := Variable(name)
	value, path := getenv(variable), getenv(variable+"_FILE")
	if path == "" {
		return value, nil
	}
	if value != "" {
		return "", fmt.Errorf("set only one of %s and %[1]s_FILE", variable)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("%s_FILE: %w", variable, err)
	}
	if value = strings.TrimSpace(string(data)); value == "" {
		return "", fmt.Errorf("%s_FILE: %s is empty", variable, path)
	}
	return value, nil
}
