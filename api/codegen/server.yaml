package: api
output: server.gen.go
generate:
  gin-server: true
  strict-server: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  skip-prune: true
  response-type-suffix: Reply
compatibility:
  always-prefix-enum-values: true
