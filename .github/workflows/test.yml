name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # As root on Debian, make test installs PostgreSQL, the proxies and Chromium itself.
    container:
      image: golang:1.26-bookworm
      options: --init --shm-size=1g
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: make test

  image:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
      - run: docker compose up --build --wait
      - run: test "$(curl -s -o /dev/null -w '%{http_code}' http://localhost:8080/)" = 401
