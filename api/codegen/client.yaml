package: api
output: client.gen.go
generate:
  client: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  skip-prune: true
  response-type-suffix: Reply
compatibility:
  always-prefix-enum-values: true
