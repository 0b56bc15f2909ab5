# The gate operations are served ahead of Gin, by package proxy.
package: api
output: server.gen.go
generate:
  gin-server: true
  strict-server: true
output-options:
  exclude-operation-ids: [gateNginx, gateCaddy, gateTraefik]
  name-normalizer: ToCamelCaseWithInitialisms
  skip-prune: true
  response-type-suffix: Reply
compatibility:
  always-prefix-enum-values: true
