# `make run` and `make build` need only Go. `make help` lists the rest.

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
LISTEN ?= 127.0.0.1:8080
FUZZTIME ?= 30s
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
export LISTEN UPSTREAM

# nomsgpack leaves out a codec of Gin's that nothing uses.
TAGS := nomsgpack
GO_BUILD := CGO_ENABLED=0 go build -trimpath -tags $(TAGS)
LDFLAGS := -s -w -X github.com/stagedoor-auth/stagedoor/server/internal/cli.version=$(VERSION)

# Property tests repeat exactly; RAPID_SEED=0 explores new cases.
export RAPID_SEED ?= 1

.DEFAULT_GOAL := help
.NOTPARALLEL:
.PHONY: help run build dist fuzz soak example demo demo-program pictures standins mcpserver dev generate test tools check-generated check-contract lint lint-go lint-web test-go test-traefik test-samba test-web test-e2e test-mcp-conformance bench test-bench bench-programs

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  make %-20s %s\n", $$1, $$2 }' Makefile

run: build $(if $(UPSTREAM),,example) ## Guard the example app, or your own with UPSTREAM=<url>; LISTEN=<address> moves it
	@scripts/run.sh $(ARGS)

build: ## Build bin/stagedoor
	$(GO_BUILD) -ldflags '$(LDFLAGS)' -o bin/stagedoor ./server/cmd/stagedoor

dist: ## Build release archives and their checksums in dist/
	@VERSION='$(VERSION)' PLATFORMS='$(PLATFORMS)' TAGS='$(TAGS)' LDFLAGS='$(LDFLAGS)' scripts/dist.sh

example:
	$(GO_BUILD) -o bin/notes ./examples/notes

demo: demo-program ## Serve made-up people, apps and history on port 8090, to look around
	@bin/demo $(ARGS)

demo-program:
	$(GO_BUILD) -o bin/demo ./server/internal/testkit/demo

pictures: ## Take the pictures in docs/images from the demo
	PICTURES='$(CURDIR)/docs/images' $(MAKE) test-e2e ARGS='demo.spec.ts -g pictures'

standins:
	$(GO_BUILD) -o bin/standins ./server/internal/testkit/idptest/standins

mcpserver:
	$(GO_BUILD) -o bin/mcpserver ./server/internal/testkit/mcpserver

dev: build node_modules/.package-lock.json ## Run the server and the web app with hot reload
	@scripts/dev.sh $(ARGS)

generate: node_modules/.package-lock.json ## Regenerate the Go and TypeScript clients and web/dist
	@scripts/generate.sh

test: tools check-generated check-contract lint test-go test-bench test-web test-e2e ## Install what is missing and run every check
	@scripts/tools.sh report

tools: ## Install the programs that the tests run against
	@scripts/tools.sh install

check-generated: node_modules/.package-lock.json ## Fail if generated code or web/dist is stale
	@scripts/generate.sh --check

check-contract: ## Fail if openapi.yaml or the Go API of api/ breaks a released client
	@scripts/check-contract.sh

lint: lint-go lint-web ## Run golangci-lint, Biome and tsc

lint-go:
	scripts/golangci-lint.sh run

lint-web: node_modules/.package-lock.json
	npm run lint
	npm run typecheck

# Watching the insides of SQLite's translated C, of hashes, of RSA and of picture codecs would take half of the tests' time. They hold none of our code.
INNER_LOOPS := modernc.org/sqlite/lib modernc.org/libc/... golang.org/x/crypto/argon2 golang.org/x/crypto/blowfish github.com/go-crypt/x/... \
	crypto/internal/fips140/bigmod compress/flate image/... golang.org/x/image/...
UNWATCHED := $(foreach package,$(INNER_LOOPS),-gcflags='$(package)=-race=false -d=checkptr=0')

# Tests spend much of their time waiting out the lease, so more run at once than a small machine has cores.
PARALLEL ?= 4

test-go: ## Run the Go tests with the race detector, on SQLite and PostgreSQL
	go test -race -trimpath $(UNWATCHED) -parallel $(PARALLEL) -timeout 30m -tags $(TAGS) ./...

test-traefik: ## Run the proxy cases in the traefik on PATH, which make test leaves out
	go test -tags $(TAGS),traefik -count=1 -run TestRealTraefik ./server/internal/transport/proxy

test-samba: ## Run the directory cases against Samba as a domain controller, which needs root and Debian's samba-ad-dc
	go test -tags $(TAGS),samba -count=1 -timeout 30m -v -run Samba ./server/internal/domain/federation/directory

test-web: node_modules/.package-lock.json ## Run Vitest
	npm test

test-e2e: build example demo-program standins mcpserver node_modules/.package-lock.json ## Run Playwright against the built binary
	@scripts/e2e.sh $(ARGS)

test-mcp-conformance: build mcpserver node_modules/.package-lock.json ## Run MCP's authorization scenarios, which make test leaves out
	@scripts/mcp-conformance.sh $(ARGS)

soak: ## Kill the server 100 times under writes, on each database
	SOAK_ROUNDS=100 go test -tags $(TAGS) -count=1 -timeout 30m -v -run TestKill ./server/internal/testkit/chaos

bench: bench-programs ## Measure every performance target, in about twelve minutes; ARGS=-h lists the options
	@bin/bench $(ARGS)

test-bench: bench-programs ## Run the benchmarks at a tiny size, asserting nothing about time
	bin/bench -rounds 1 -duration 100ms -idle 100ms -connections 4 -people 200 -keys 1000 -apps 5 -events 1000 \
		-live-keys 50 -transfer-mib 8 -sockets 20 -directory-people 50 -limit 5m >/dev/null
	CGO_ENABLED=0 go test -trimpath -tags $(TAGS) -run '^$$' -bench . -benchtime 1x ./server/internal/transport/proxy

bench-programs: build
	$(GO_BUILD) -o bin/ ./bench ./bench/baseline

fuzz: ## Run each fuzz target for FUZZTIME (30s)
	@FUZZTIME='$(FUZZTIME)' TAGS='$(TAGS)' scripts/fuzz.sh

node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || { echo 'This needs Node.js 20.19 or later, with npm. make run and make build do not.' >&2; exit 1; }
	npm ci --no-audit --no-fund
	@touch $@
