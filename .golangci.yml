version: "2"

run:
  build-tags: [nomsgpack]

linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, gosec, nolintlint, revive, unconvert]

  settings:
    # Imports run one way: commands -> transports -> domains -> leaves.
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
        only-commands-wire-things-up:
          files: ["**/server/internal/{httpapi,proxy,live,reply,webui,edge}/**", "!$test"]
          deny:
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/store, desc: a transport calls domains }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/app$, desc: a transport calls domains }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/cli, desc: a transport calls domains }
        domains-know-no-transport:
          files: ["**/server/internal/{account,credential,signin,gate,audit,settings,lease,ticket,factor,provider,outbox}/**", "!$test"]
          deny:
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/httpapi, desc: transports call domains }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/proxy, desc: transports call domains }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/live, desc: transports call domains }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/reply, desc: transports call domains }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/webui, desc: transports call domains }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/edge, desc: transports call domains }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/store, desc: take it through the constructor }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/app$, desc: take it through the constructor }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/cli, desc: take it through the constructor }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/config, desc: take it through the constructor }
        leaves-know-nothing-above:
          files: ["**/server/internal/{password,secret,fault,picture,roster,safecsv,snippet,urlpath,role,backup,atomicfile,batch,label,remote,origin,idp,mailer,certs,logging}/**", "!$test"]
          deny:
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/account, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/credential, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/signin, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/gate, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/audit, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/settings, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/lease, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/ticket, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/factor, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/provider, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/outbox, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/httpapi, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/proxy, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/live, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/reply, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/webui, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/edge, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/store, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/app$, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/cli, desc: not a leaf }
            - { pkg: github.com/stagedoor-auth/stagedoor/server/internal/config, desc: not a leaf }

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
