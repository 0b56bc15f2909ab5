version: "2"

run:
  build-tags: [nomsgpack]

linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, gosec, nolintlint, revive, unconvert]

  settings:
    depguard:
      rules:
        only-store-knows-the-database:
          files: [$all, "!$test", "!**/server/internal/{store,testkit}/**", "!**/bench/*.go"]
          deny:
            - { pkg: gorm.io, desc: declare an interface for store to implement }
            - { pkg: database/sql, desc: declare an interface for store to implement }
            - { pkg: github.com/jackc/pgx, desc: drivers belong to store }
            - { pkg: github.com/libtnb/sqlite, desc: drivers belong to store }
            - { pkg: modernc.org/sqlite, desc: drivers belong to store }
            - { pkg: github.com/pressly/goose, desc: migrations belong to store }
        only-httpapi-knows-gin:
          files: ["**/server/{cmd,internal}/**", "**/examples/**", "!$test", "!**/server/internal/{transport/httpapi,testkit}/**"]
          deny:
            - { pkg: github.com/gin-gonic/gin, desc: use net/http outside httpapi }
        # One rule for each folder: it may import itself and the folders below it. Tests and testkit may import anything.
        cli:
          files: ["**/server/internal/cli/**", "!$test"]
          list-mode: lax
          allow:
            - &cli github.com/stagedoor-auth/stagedoor/server/internal/cli
            - &boot github.com/stagedoor-auth/stagedoor/server/internal/boot
            - &config github.com/stagedoor-auth/stagedoor/server/internal/config
            - &transport github.com/stagedoor-auth/stagedoor/server/internal/transport
            - &store github.com/stagedoor-auth/stagedoor/server/internal/store
            - &domain github.com/stagedoor-auth/stagedoor/server/internal/domain
            - &base github.com/stagedoor-auth/stagedoor/server/internal/base
          deny: [{ pkg: &internal github.com/stagedoor-auth/stagedoor/server/internal/, desc: "only tests import testkit" }]
        boot:
          files: ["**/server/internal/boot/**", "!$test"]
          list-mode: lax
          allow: [*boot, *config, *transport, *store, *domain, *base]
          deny: [{ pkg: *internal, desc: "boot is called by cli" }]
        config:
          files: ["**/server/internal/config/**", "!$test"]
          list-mode: lax
          allow: [*config, *transport, *store, *domain, *base]
          deny: [{ pkg: *internal, desc: "config only reads flags and the environment" }]
        transport:
          files: ["**/server/internal/transport/**", "!$test"]
          list-mode: lax
          allow: [*transport, *domain, *base]
          deny: [{ pkg: *internal, desc: "a transport calls domains, and gets them through its constructor" }]
        store:
          files: ["**/server/internal/store/**", "!$test"]
          list-mode: lax
          allow: [*store, *domain, *base]
          deny: [{ pkg: *internal, desc: "store implements what domains declare" }]
        domain:
          files: ["**/server/internal/domain/**", "!$test"]
          list-mode: lax
          allow: [*domain, *base]
          deny: [{ pkg: *internal, desc: "declare an interface, and take it through the constructor" }]
        base:
          files: ["**/server/internal/base/**", "!$test"]
          list-mode: lax
          allow: [*base]
          deny: [{ pkg: *internal, desc: "base knows nothing of the product" }]

    gosec:
      excludes:
        - G104 # unchecked errors are errcheck's
        - G115 # flags every integer conversion
        - G304 # operators name the files to read

    revive:
      rules:
        - name: package-comments
        - name: context-as-argument
          arguments: [{ allowTypesBefore: "*testing.T,testing.TB" }]
        - name: error-return
        - name: indent-error-flow
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code

  exclusions:
    generated: strict
    presets: [std-error-handling]
    rules:
      # Tests run programs, keep fixed passwords and close bodies in cleanups.
      - path: _test\.go$|server/internal/testkit/
        linters: [gosec, bodyclose]
      # The benchmark runs programs, and writes SQL for data that it makes up.
      - path: ^bench/
        linters: [gosec]

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/stagedoor-auth/stagedoor]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
