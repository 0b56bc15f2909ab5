// Package stagedoor embeds the API contract, which has to happen beside the file.
package stagedoor

import _ "embed"

// Contract is the text of openapi.yaml.
//
//go:embed openapi.yaml
var Contract string
