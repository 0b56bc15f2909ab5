// Package configfile exports an installation's apps, groups and settings as YAML, and applies such a file.
// It calls the domains as the API does, so the same rules hold and the same events are recorded.
package configfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

// object holds strings, ints, bools, lists ([]any), objects and secretValues, under the API's names.
type object = map[string]any

// File is a configuration file of the right shape, with its secrets read.
type File struct {
	name     string
	sections object
	// lines has the line of every value, by a path such as apps.0.url.
	lines map[string]int
	// NamesSecrets is true if applying it may store one.
	NamesSecrets bool
	// Digest tells this text from any other.
	Digest string
}

// Error is a fault in a file. Line is 0 for one in the whole.
type Error struct {
	File    string
	Line    int
	Message string
	// refusal is the domain's, if the fault is one.
	refusal error
}

func (e *Error) Unwrap() error { return e.refusal }

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s, line %d: %s", e.File, e.Line, e.Message)
}

func (f *File) fault(line int, format string, args ...any) error {
	return &Error{File: f.name, Line: line, Message: fmt.Sprintf(format, args...)}
}

// Open reads the file at a path.
func Open(path string, getenv func(string) string) (*File, error) {
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	return Read(in, path, filepath.Dir(path), getenv)
}

// Read reads a file, which errors call by name. The paths of its secrets start at dir.
func Read(in io.Reader, name, dir string, getenv func(string) string) (*File, error) {
	f := &File{name: name, lines: map[string]int{}}
	text, err := readText(in, name)
	if err != nil {
		return nil, err
	}
	// YAML cannot show that a list was cut short, so an export says where it ends.
	if lines := strings.Split(text, "\n"); hasLine(lines, exportHead) && !hasLine(lines, exportEnd) {
		return nil, f.fault(0, "it seems cut short: it is an export, and lacks the line %q. Export it again, or put that line back if the file is whole", exportEnd)
	}
	f.Digest = secret.Hash(text)
	root, err := f.parse(text)
	if err != nil {
		return nil, err
	}
	r := &reader{File: f, dir: dir, getenv: getenv}
	f.sections, _ = r.value(root, schema.File(), "", "the file").(object)
	if len(r.faults) == 0 {
		r.checkEntries()
	}
	if len(r.faults) > 0 {
		return nil, errors.Join(r.faults...)
	}
	return f, nil
}

func hasLine(lines []string, wanted string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.TrimSpace(line) == wanted })
}

func (f *File) parse(text string) (*yaml.Node, error) {
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && (root == nil || root.Kind == yaml.MappingNode && len(root.Content) == 0):
			return nil, f.fault(0, "it is empty; `stagedoor export` prints a file to start from")
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, f.syntaxFault(text, err)
		case document.Content[0].ShortTag() == "!!null":
		case root != nil:
			return nil, f.fault(document.Line, "a second document starts here; remove the --- and join the two")
		default:
			root = document.Content[0]
		}
	}
}

var (
	syntaxError   = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)`)
	unknownAnchor = regexp.MustCompile(`^unknown anchor '(.*)' referenced`)
	noBreakSpace  = regexp.MustCompile(`(^ *|[:-])\x{a0}`)
	leadingTab    = regexp.MustCompile(`^[ -]*\t\s*[^\s#]`)
)

func (f *File) syntaxFault(text string, err error) error {
	line, problem := 1, err.Error()
	if match := syntaxError.FindStringSubmatch(problem); match != nil {
		line, _ = strconv.Atoi(match[1])
		line, problem = max(line, 1), match[2]
	}
	lines := strings.Split(text, "\n")
	// The library's message has the word after the star, which may be a password.
	if match := unknownAnchor.FindStringSubmatch(problem); match != nil {
		line = 1 + slices.IndexFunc(lines, func(l string) bool { return strings.Contains(l, "*"+match[1]) })
		return f.fault(line, "a value that starts with * is an alias, and this one has no anchor; put it in quotes")
	}
	if i := slices.IndexFunc(lines, leadingTab.MatchString); i >= 0 && (i <= line || strings.Contains(problem, "tab")) {
		return f.fault(i+1, "this line is indented with a tab, which YAML forbids; use spaces")
	}
	if i := slices.IndexFunc(lines, noBreakSpace.MatchString); i >= 0 && i <= line {
		return f.fault(i+1, "this line has a no-break space, as text from a web page can; type an ordinary one")
	}
	return f.fault(max(line, breakingLine(text, problem)), "this is not YAML (%s); check the indentation and quotes from here on", problem)
}

// breakingLine finds a slip in the indentation, for which the parser names the line where the whole block began. It is 0 for other problems.
func breakingLine(text, problem string) int {
	if !strings.Contains(problem, "expected key") && !strings.Contains(problem, "expected '-' indicator") {
		return 0
	}
	lines := strings.SplitAfter(text, "\n")
	return sort.Search(len(lines), func(n int) bool {
		err := yaml.Unmarshal([]byte(strings.Join(lines[:n], "")), new(yaml.Node))
		return err != nil && strings.HasSuffix(err.Error(), problem)
	})
}
