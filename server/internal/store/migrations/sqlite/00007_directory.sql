-- +goose Up

ALTER TABLE users ADD COLUMN directory_id TEXT NOT NULL DEFAULT '';
ALTER TABLE users ADD COLUMN disabled_by_sync BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE users ADD COLUMN released BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE users ADD COLUMN rechecked_at TIMESTAMP;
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
ALTER TABLE providers ADD COLUMN recheck_since TIMESTAMP;

-- One row, which no instance caches.
CREATE TABLE directory_sync (
    id            INTEGER PRIMARY KEY,
    claim         TEXT NOT NULL,
    claimed_until TIMESTAMP NOT NULL,
    due_at        TIMESTAMP NOT NULL,
    last          TEXT
);

DROP TRIGGER users_update;
CREATE TRIGGER users_update AFTER UPDATE OF
    id, username, name_key, email, email_confirmed, display_name, role, active, password_version,
    must_change_password, avatar_version, created_at, created_by,
    stage_id, password_expires_at, email_source, key_role_limit, service, directory_id, disabled_by_sync, released, rechecked_at ON users
BEGIN INSERT INTO change_feed VALUES ('user', OLD.id); END;
-- When someone pauses is cached with them. A change to a group is the one that drops everybody.
CREATE TRIGGER providers_update AFTER UPDATE ON providers
BEGIN INSERT INTO change_feed VALUES ('group', OLD.id); END;
CREATE TRIGGER providers_delete AFTER DELETE ON providers
BEGIN INSERT INTO change_feed VALUES ('group', OLD.id); END;
CREATE TRIGGER identities_delete AFTER DELETE ON identities
BEGIN INSERT INTO change_feed VALUES ('user', OLD.user_id); END;
