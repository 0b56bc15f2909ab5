-- +goose Up

ALTER TABLE users ADD COLUMN expires_at TIMESTAMP;
ALTER TABLE users ADD COLUMN expiry_noted BOOLEAN NOT NULL DEFAULT false;

-- For the filters and orders of the list of people.
CREATE INDEX users_expiry ON users (expires_at) WHERE expires_at IS NOT NULL;
CREATE INDEX users_role ON users (role);
CREATE INDEX users_disabled ON users (id) WHERE NOT active;
CREATE INDEX users_service ON users (id) WHERE service;
CREATE INDEX users_created ON users (created_at, id);
CREATE INDEX users_last_login ON users (coalesce(last_login_at, 0), id);

ALTER TABLE audit_events ADD COLUMN owner_id TEXT NOT NULL DEFAULT '';
UPDATE audit_events SET owner_id = coalesce((SELECT user_id FROM api_keys k WHERE k.id = audit_events.target_id), '')
    WHERE action IN ('key.create', 'key.update');
CREATE INDEX audit_events_owner ON audit_events (owner_id, time, id) WHERE owner_id <> '';

-- Made anew, as its key gains a column.
CREATE TABLE old_observations AS SELECT * FROM observations;
DROP TABLE observations;
CREATE TABLE observations (
    app_id        TEXT NOT NULL REFERENCES apps (id) ON DELETE CASCADE,
    method        TEXT NOT NULL,
    path          TEXT NOT NULL,
    caller        TEXT NOT NULL,
    stranger      TEXT NOT NULL DEFAULT '',
    reason        TEXT NOT NULL,
    message       TEXT NOT NULL DEFAULT '',
    ip_address    TEXT NOT NULL DEFAULT '',
    address_known BOOLEAN NOT NULL DEFAULT false,
    user_agent    TEXT NOT NULL DEFAULT '',
    key_name      TEXT NOT NULL DEFAULT '',
    read_only_key BOOLEAN NOT NULL DEFAULT false,
    factor_shown  BOOLEAN NOT NULL DEFAULT false,
    web_socket    BOOLEAN NOT NULL DEFAULT false,
    cross_site    BOOLEAN NOT NULL DEFAULT false,
    incomplete    BOOLEAN NOT NULL DEFAULT false,
    count         BIGINT NOT NULL,
    last_seen_at  TIMESTAMP NOT NULL,
    PRIMARY KEY (app_id, method, path, caller, stranger)
);
INSERT INTO observations (app_id, method, path, caller, reason, count, last_seen_at)
    SELECT app_id, method, path, caller, reason, count, last_seen_at FROM old_observations;
DROP TABLE old_observations;

CREATE TABLE refusals (
    app_id        TEXT NOT NULL REFERENCES apps (id) ON DELETE CASCADE,
    user_id       TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    reason        TEXT NOT NULL,
    rule          INTEGER NOT NULL,
    method        TEXT NOT NULL,
    path          TEXT NOT NULL,
    message       TEXT NOT NULL DEFAULT '',
    ip_address    TEXT NOT NULL DEFAULT '',
    address_known BOOLEAN NOT NULL DEFAULT false,
    user_agent    TEXT NOT NULL DEFAULT '',
    key_name      TEXT NOT NULL DEFAULT '',
    read_only_key BOOLEAN NOT NULL DEFAULT false,
    factor_shown  BOOLEAN NOT NULL DEFAULT false,
    web_socket    BOOLEAN NOT NULL DEFAULT false,
    cross_site    BOOLEAN NOT NULL DEFAULT false,
    incomplete    BOOLEAN NOT NULL DEFAULT false,
    count         BIGINT NOT NULL,
    last_seen_at  TIMESTAMP NOT NULL,
    PRIMARY KEY (app_id, user_id, reason, rule)
);
CREATE INDEX refusals_user ON refusals (user_id);

-- A day is a date in UTC, such as 2026-03-01.
CREATE TABLE app_uses (
    app_id TEXT NOT NULL REFERENCES apps (id) ON DELETE CASCADE,
    day    TEXT NOT NULL,
    count  BIGINT NOT NULL,
    PRIMARY KEY (app_id, day)
);

CREATE TABLE sign_in_days (
    day       TEXT PRIMARY KEY,
    successes BIGINT NOT NULL,
    failures  BIGINT NOT NULL
);

DROP TRIGGER users_update;
CREATE TRIGGER users_update AFTER UPDATE OF
    id, username, name_key, email, email_confirmed, display_name, role, active, password_version,
    must_change_password, avatar_version, created_at, created_by,
    stage_id, password_expires_at, email_source, key_role_limit, service, directory_id, disabled_by_sync, released, rechecked_at,
    expires_at, expiry_noted ON users
BEGIN INSERT INTO change_feed VALUES ('user', OLD.id); END;
