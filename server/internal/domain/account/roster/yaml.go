package roster

import (
	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

const (
	maxYAMLBytes = 4 << 20
	// A node takes some 200 bytes of memory, and cannot be written without a mark.
	maxYAMLMarks = 300_000
	// maxYAMLExpanded bounds the bytes read with every alias written out.
	maxYAMLExpanded = 32 << 20
	nodeBytes       = 64
	maxMergeDepth   = 10
)

func checkYAMLSize(text string) error {
	marks := 0
	for i := range min(len(text), maxYAMLBytes) {
		switch text[i] {
		case ',', ':', '-', '?', '[', '{':
			marks++
		}
	}
	if len(text) > maxYAMLBytes || marks > maxYAMLMarks {
		return apperr.Field(apperr.TooLarge, field, "The YAML file is too large: the limit is 4 MiB, or about 10,000 people. Split it and import each part.")
	}
	return nil
}

// yamlWalker follows aliases within a budget, and finds nothing once that is spent.
// It reads every value as written, so that 007 and no stay text.
type yamlWalker struct{ budget int }

type yamlPair struct {
	key    string
	line   int
	value  *yaml.Node
	merged bool
}

func (w *yamlWalker) resolve(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if w.budget -= nodeBytes*(1+len(n.Content)) + len(n.Value); w.budget < 0 {
		return &yaml.Node{}
	}
	return n
}

// pairs lists a mapping's own entries, and then those that << merges into it.
func (w *yamlWalker) pairs(n *yaml.Node, depth int) []yamlPair {
	if depth > maxMergeDepth {
		w.budget = -1
	}
	var own, merged []yamlPair
	switch n = w.resolve(n); {
	case n.Kind == yaml.SequenceNode && depth > 0:
		for _, item := range n.Content {
			merged = append(merged, w.pairs(item, depth+1)...)
		}
	case n.Kind == yaml.MappingNode:
		for i := 0; i+1 < len(n.Content); i += 2 {
			if key, value := n.Content[i], n.Content[i+1]; key.Tag == "!!merge" {
				merged = append(merged, w.pairs(value, depth+1)...)
			} else {
				own = append(own, yamlPair{tidy(w.resolve(key).Value), key.Line, value, depth > 0})
			}
		}
	}
	return append(own, merged...)
}

func (w *yamlWalker) text(n *yaml.Node) (value string, ok bool) {
	if n = w.resolve(n); n.Tag == "!!null" {
		return "", true
	}
	return tidy(n.Value), n.Kind == yaml.ScalarNode
}

// list takes a lone value for a list of one.
func (w *yamlWalker) list(n *yaml.Node) (values []string, ok bool) {
	items := []*yaml.Node{n}
	if n = w.resolve(n); n.Kind == yaml.SequenceNode {
		items = n.Content
	}
	for _, item := range items {
		value, ok := w.text(item)
		if !ok {
			return nil, false
		}
		if value != "" {
			values = append(values, value)
		}
	}
	return values, true
}
