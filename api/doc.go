// Package api holds the types, Gin server stubs and HTTP client that are
// generated from Stagedoor's contract, openapi.yaml.
package api

//go:generate go tool oapi-codegen -config codegen/types.yaml ../openapi.yaml
//go:generate go tool oapi-codegen -config codegen/server.yaml ../openapi.yaml
//go:generate go tool oapi-codegen -config codegen/client.yaml ../openapi.yaml
