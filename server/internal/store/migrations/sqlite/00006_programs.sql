-- +goose Up

ALTER TABLE apps ADD COLUMN oauth_access BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE apps ADD COLUMN device_grant BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE api_keys ADD COLUMN device BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE users ADD COLUMN service BOOLEAN NOT NULL DEFAULT false
    CHECK (NOT service OR (role IN ('readonly', 'user') AND password_hash = ''));

-- client_id is set in a grant for a resource, whose app_id is then the app that its tokens open.
ALTER TABLE grants ADD COLUMN client_id TEXT NOT NULL DEFAULT '';
ALTER TABLE grants ADD COLUMN client_name TEXT NOT NULL DEFAULT '';
ALTER TABLE grants ADD COLUMN last_used_at TIMESTAMP;
CREATE INDEX grants_client ON grants (client_id);

CREATE TABLE registrations (
    id            TEXT PRIMARY KEY,
    name          TEXT NOT NULL,
    redirect_uris TEXT NOT NULL,
    -- Whoever last consented to it, or ''. No foreign key: others may be using it too.
    user_id       TEXT NOT NULL,
    created_at    TIMESTAMP NOT NULL,
    expires_at    TIMESTAMP NOT NULL
);
CREATE INDEX registrations_user ON registrations (user_id, expires_at);

CREATE TABLE device_codes (
    hash           TEXT PRIMARY KEY,
    user_code_hash TEXT NOT NULL,
    client_id      TEXT NOT NULL,
    app_id         TEXT NOT NULL REFERENCES apps (id) ON DELETE CASCADE,
    scope          TEXT NOT NULL,
    name           TEXT NOT NULL,
    ip_address     TEXT NOT NULL,
    address_known  BOOLEAN NOT NULL,
    -- Set once someone has answered.
    user_id        TEXT REFERENCES users (id) ON DELETE CASCADE,
    approved       BOOLEAN NOT NULL,
    factor_shown   BOOLEAN NOT NULL,
    expires_at     TIMESTAMP NOT NULL
);
CREATE UNIQUE INDEX device_codes_user_code ON device_codes (user_code_hash);
CREATE INDEX device_codes_user ON device_codes (user_id, expires_at);

DROP TRIGGER api_keys_update;
CREATE TRIGGER api_keys_update AFTER UPDATE OF
    id, user_id, key_type, kind, key_hash, prefix, name, parent_hash, app_id, disabled, read_only, manage,
    app_ids, provider, ip_address, user_agent, created_at, created_by, expires_at, verified_at, verified_by, needs_factor,
    role_limit, factor_shown, reauth_with_factor, grant_id, scope, device ON api_keys
BEGIN INSERT INTO change_feed VALUES ('key', OLD.key_hash); END;
DROP TRIGGER users_update;
CREATE TRIGGER users_update AFTER UPDATE OF
    id, username, name_key, email, email_confirmed, display_name, role, active, password_version,
    must_change_password, avatar_version, created_at, created_by,
    stage_id, password_expires_at, email_source, key_role_limit, service ON users
BEGIN INSERT INTO change_feed VALUES ('user', OLD.id); END;
