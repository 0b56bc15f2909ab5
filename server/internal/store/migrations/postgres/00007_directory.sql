-- +goose Up

ALTER TABLE users ADD COLUMN directory_id TEXT COLLATE "C" NOT NULL DEFAULT '';
ALTER TABLE users ADD COLUMN disabled_by_sync BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE users ADD COLUMN released BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE users ADD COLUMN rechecked_at TIMESTAMPTZ;
CREATE UNIQUE INDEX users_directory ON users (directory_id) WHERE directory_id <> '';

-- Both sources are lists with spaces between. A membership's is empty if it is only local.
ALTER TABLE user_groups ADD COLUMN source TEXT NOT NULL DEFAULT 'local';
ALTER TABLE user_groups ADD COLUMN sources TEXT NOT NULL DEFAULT '';
ALTER TABLE user_groups ADD COLUMN directory_id TEXT NOT NULL DEFAULT '';
ALTER TABLE memberships ADD COLUMN sources TEXT NOT NULL DEFAULT '';

ALTER TABLE providers ADD COLUMN allow_guests BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE providers ADD COLUMN trust_email BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE providers ADD COLUMN groups_claim TEXT NOT NULL DEFAULT '';
ALTER TABLE providers ADD COLUMN recheck_days INTEGER NOT NULL DEFAULT 0;
ALTER TABLE providers ADD COLUMN recheck_since TIMESTAMPTZ;

-- One row, which no instance caches.
CREATE TABLE directory_sync (
    id            INTEGER PRIMARY KEY,
    claim         TEXT NOT NULL,
    claimed_until TIMESTAMPTZ NOT NULL,
    due_at        TIMESTAMPTZ NOT NULL,
    last          TEXT
);

DROP TRIGGER users_update ON users;
CREATE TRIGGER users_update AFTER UPDATE OF
    id, username, name_key, email, email_confirmed, display_name, role, active, password_version,
    must_change_password, avatar_version, created_at, created_by,
    stage_id, password_expires_at, email_source, key_role_limit, service, directory_id, disabled_by_sync, released, rechecked_at ON users
    FOR EACH ROW EXECUTE FUNCTION log_change('user', 'id');
-- When someone pauses is cached with them. A change to a group is the one that drops everybody.
CREATE TRIGGER providers_update AFTER UPDATE ON providers
    FOR EACH ROW EXECUTE FUNCTION log_change('group', 'id');
CREATE TRIGGER providers_delete AFTER DELETE ON providers
    FOR EACH ROW EXECUTE FUNCTION log_change('group', 'id');
CREATE TRIGGER identities_delete AFTER DELETE ON identities
    FOR EACH ROW EXECUTE FUNCTION log_change('user', 'user_id');
