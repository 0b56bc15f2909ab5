-- +goose Up

-- Columns named sealed_* are encrypted with the secret key.

CREATE TABLE authenticators (
    user_id       TEXT PRIMARY KEY REFERENCES users (id) ON DELETE CASCADE,
    sealed_secret TEXT NOT NULL,
    confirmed     BOOLEAN NOT NULL,
    last_step     BIGINT NOT NULL
);

CREATE TABLE recovery_codes (
    user_id TEXT NOT NULL REFERENCES authenticators (user_id) ON DELETE CASCADE,
    hash    TEXT NOT NULL,
    PRIMARY KEY (user_id, hash)
);

CREATE TABLE passkeys (
    id              TEXT PRIMARY KEY,
    user_id         TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    credential_hash TEXT NOT NULL UNIQUE,
    credential      TEXT NOT NULL,
    name            TEXT NOT NULL,
    created_at      TIMESTAMP NOT NULL,
    last_used_at    TIMESTAMP
);
CREATE INDEX passkeys_user ON passkeys (user_id);

CREATE TABLE providers (
    id              TEXT PRIMARY KEY,
    name            TEXT NOT NULL UNIQUE,
    kind            TEXT NOT NULL,
    label           TEXT NOT NULL,
    client_id       TEXT NOT NULL,
    sealed_secret   TEXT NOT NULL,
    base_url        TEXT NOT NULL,
    enabled         BOOLEAN NOT NULL,
    allowed_domains TEXT,
    allowed_orgs    TEXT,
    role            TEXT NOT NULL,
    "groups"        TEXT,
    created_at      TIMESTAMP NOT NULL,
    created_by      TEXT NOT NULL
);

CREATE TABLE identities (
    id          TEXT PRIMARY KEY,
    provider_id TEXT NOT NULL REFERENCES providers (id) ON DELETE CASCADE,
    subject     TEXT NOT NULL,
    user_id     TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    account     TEXT NOT NULL,
    created_at  TIMESTAMP NOT NULL,
    UNIQUE (provider_id, subject)
);
CREATE INDEX identities_user ON identities (user_id);
