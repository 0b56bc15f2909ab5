-- +goose Up

-- A row is hidden while its stage exists. An import fills a stage in many short transactions, and ends it in one.
CREATE TABLE stages (
    id        TEXT COLLATE "C" PRIMARY KEY,
    -- Why its rows are to be deleted, or '' while it is being filled.
    abandoned TEXT NOT NULL,
    seen_at   TIMESTAMPTZ NOT NULL
);
ALTER TABLE users ADD COLUMN stage_id TEXT COLLATE "C" NOT NULL DEFAULT '';
ALTER TABLE user_groups ADD COLUMN stage_id TEXT COLLATE "C" NOT NULL DEFAULT '';
ALTER TABLE audit_events ADD COLUMN stage_id TEXT COLLATE "C" NOT NULL DEFAULT '';
CREATE INDEX users_stage ON users (stage_id) WHERE stage_id <> '';
CREATE INDEX audit_events_stage ON audit_events (stage_id) WHERE stage_id <> '';

ALTER TABLE users ADD COLUMN password_expires_at TIMESTAMPTZ;
ALTER TABLE users ADD COLUMN email_source TEXT NOT NULL DEFAULT '';
ALTER TABLE users ADD COLUMN key_role_limit TEXT NOT NULL DEFAULT '';

ALTER TABLE api_keys ADD COLUMN role_limit TEXT NOT NULL DEFAULT '';
ALTER TABLE api_keys ADD COLUMN factor_shown BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE api_keys ADD COLUMN reauth_with_factor BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE audit_events ADD COLUMN count BIGINT NOT NULL DEFAULT 1;

ALTER TABLE tickets ADD COLUMN holder TEXT NOT NULL DEFAULT '';
ALTER TABLE tickets ADD COLUMN size INTEGER NOT NULL DEFAULT 0;
CREATE INDEX tickets_holder ON tickets (kind, holder, expires_at, size);
CREATE INDEX tickets_anonymous ON tickets (kind, expires_at) WHERE user_id IS NULL;

DROP TRIGGER api_keys_update ON api_keys;
DROP TRIGGER users_update ON users;
CREATE TRIGGER api_keys_update AFTER UPDATE OF
    id, user_id, key_type, kind, key_hash, prefix, name, parent_hash, app_id, disabled, read_only, manage,
    app_ids, provider, ip_address, user_agent, created_at, created_by, expires_at, verified_at, verified_by, needs_factor,
    role_limit, factor_shown, reauth_with_factor ON api_keys
    FOR EACH ROW EXECUTE FUNCTION log_change('key', 'key_hash');
CREATE TRIGGER users_update AFTER UPDATE OF
    id, username, name_key, email, email_confirmed, display_name, role, active, password_version,
    must_change_password, avatar_version, created_at, created_by,
    stage_id, password_expires_at, email_source, key_role_limit ON users
    FOR EACH ROW EXECUTE FUNCTION log_change('user', 'id');
