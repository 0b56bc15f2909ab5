package: api
output: types.gen.go
generate:
  models: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  skip-prune: true
  response-type-suffix: Reply
compatibility:
  always-prefix-enum-values: true
