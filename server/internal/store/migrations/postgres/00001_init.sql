-- +goose Up

-- Keys and search terms sort by byte, as they do in SQLite, so that a prefix is a range of an index.

CREATE TABLE installation (
    id                 TEXT COLLATE "C" PRIMARY KEY,
    secret_fingerprint TEXT NOT NULL
);

CREATE TABLE settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
);

CREATE TABLE users (
    id                   TEXT COLLATE "C" PRIMARY KEY,
    username             TEXT NOT NULL,
    name_key             TEXT COLLATE "C" NOT NULL UNIQUE,
    email                TEXT NOT NULL,
    email_confirmed      BOOLEAN NOT NULL,
    display_name         TEXT NOT NULL,
    role                 TEXT NOT NULL CHECK (role IN ('readonly', 'user', 'admin', 'superadmin')),
    active               BOOLEAN NOT NULL,
    password_hash        TEXT NOT NULL,
    password_version     INTEGER NOT NULL,
    must_change_password BOOLEAN NOT NULL,
    avatar_version       TEXT NOT NULL,
    last_login_at        TIMESTAMPTZ,
    created_at           TIMESTAMPTZ NOT NULL,
    created_by           TEXT NOT NULL
);
CREATE INDEX users_superadmins ON users (active) WHERE role = 'superadmin';

-- Usernames and emails, folded: one namespace.
CREATE TABLE login_names (
    name    TEXT PRIMARY KEY,
    user_id TEXT COLLATE "C" NOT NULL REFERENCES users (id) ON DELETE CASCADE
);
CREATE INDEX login_names_user ON login_names (user_id);

CREATE TABLE user_terms (
    term    TEXT COLLATE "C" NOT NULL,
    user_id TEXT COLLATE "C" NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    PRIMARY KEY (term, user_id)
);
CREATE INDEX user_terms_user ON user_terms (user_id, term);

CREATE TABLE avatars (
    user_id TEXT COLLATE "C" PRIMARY KEY REFERENCES users (id) ON DELETE CASCADE,
    data    BYTEA NOT NULL
);

CREATE TABLE user_groups (
    id         TEXT COLLATE "C" PRIMARY KEY,
    name       TEXT NOT NULL,
    name_key   TEXT COLLATE "C" NOT NULL UNIQUE,
    created_at TIMESTAMPTZ NOT NULL,
    created_by TEXT NOT NULL
);

CREATE TABLE memberships (
    user_id  TEXT COLLATE "C" NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    group_id TEXT COLLATE "C" NOT NULL REFERENCES user_groups (id) ON DELETE CASCADE,
    PRIMARY KEY (user_id, group_id)
);
CREATE INDEX memberships_group ON memberships (group_id);

CREATE TABLE apps (
    id             TEXT COLLATE "C" PRIMARY KEY,
    name           TEXT NOT NULL,
    url            TEXT NOT NULL,
    upstream       TEXT NOT NULL,
    mode           TEXT NOT NULL CHECK (mode IN ('enforce', 'observe')),
    min_role       TEXT NOT NULL,
    "groups"       TEXT,
    public_paths   TEXT,
    rules          TEXT,
    pass_preflight BOOLEAN NOT NULL,
    audit_writes   BOOLEAN NOT NULL,
    from_flags     BOOLEAN NOT NULL,
    created_at     TIMESTAMPTZ NOT NULL,
    created_by     TEXT NOT NULL
);

CREATE TABLE observations (
    app_id       TEXT COLLATE "C" NOT NULL REFERENCES apps (id) ON DELETE CASCADE,
    method       TEXT NOT NULL,
    path         TEXT NOT NULL,
    caller       TEXT NOT NULL,
    reason       TEXT NOT NULL,
    count        BIGINT NOT NULL,
    last_seen_at TIMESTAMPTZ NOT NULL,
    PRIMARY KEY (app_id, method, path, caller)
);

CREATE TABLE contacts (
    app_id  TEXT COLLATE "C" PRIMARY KEY REFERENCES apps (id) ON DELETE CASCADE,
    proxy   TEXT NOT NULL,
    seen_at TIMESTAMPTZ NOT NULL
);

CREATE TABLE api_keys (
    id           TEXT COLLATE "C" PRIMARY KEY,
    user_id      TEXT COLLATE "C" NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    key_type     TEXT NOT NULL CHECK (key_type IN ('web', 'api')),
    kind         TEXT NOT NULL,
    key_hash     TEXT COLLATE "C" NOT NULL UNIQUE,
    prefix       TEXT NOT NULL,
    name         TEXT NOT NULL,
    parent_hash  TEXT COLLATE "C" REFERENCES api_keys (key_hash) ON DELETE CASCADE,
    app_id       TEXT COLLATE "C" REFERENCES apps (id) ON DELETE CASCADE,
    disabled     BOOLEAN NOT NULL,
    read_only    BOOLEAN NOT NULL,
    manage       BOOLEAN NOT NULL,
    app_ids      TEXT,
    provider     TEXT NOT NULL,
    ip_address   TEXT NOT NULL,
    user_agent   TEXT NOT NULL,
    created_at   TIMESTAMPTZ NOT NULL,
    created_by   TEXT NOT NULL,
    expires_at   TIMESTAMPTZ,
    last_used_at TIMESTAMPTZ,
    verified_at  TIMESTAMPTZ,
    verified_by  TEXT NOT NULL,
    needs_factor BOOLEAN NOT NULL
);
CREATE INDEX api_keys_type ON api_keys (key_type, kind, expires_at);
CREATE INDEX api_keys_user ON api_keys (user_id, key_type, kind);
CREATE INDEX api_keys_parent ON api_keys (parent_hash) WHERE parent_hash IS NOT NULL;
CREATE INDEX api_keys_app ON api_keys (app_id) WHERE app_id IS NOT NULL;

CREATE TABLE throttles (
    "key"         TEXT PRIMARY KEY,
    user_id       TEXT COLLATE "C" REFERENCES users (id) ON DELETE CASCADE,
    failures      INTEGER NOT NULL,
    blocked_until TIMESTAMPTZ NOT NULL,
    expires_at    TIMESTAMPTZ NOT NULL
);
CREATE INDEX throttles_user ON throttles (user_id) WHERE user_id IS NOT NULL;

CREATE TABLE tickets (
    hash       TEXT PRIMARY KEY,
    kind       TEXT NOT NULL,
    user_id    TEXT COLLATE "C" REFERENCES users (id) ON DELETE CASCADE,
    payload    TEXT NOT NULL,
    expires_at TIMESTAMPTZ NOT NULL
);
CREATE INDEX tickets_user ON tickets (user_id) WHERE user_id IS NOT NULL;

-- No foreign keys: history outlives what it names.
CREATE TABLE audit_events (
    id          TEXT COLLATE "C" PRIMARY KEY,
    time        TIMESTAMPTZ NOT NULL,
    action      TEXT NOT NULL,
    outcome     TEXT NOT NULL,
    actor_type  TEXT NOT NULL,
    actor_id    TEXT NOT NULL,
    actor_name  TEXT NOT NULL,
    key_id      TEXT NOT NULL,
    key_name    TEXT NOT NULL,
    target_type TEXT NOT NULL,
    target_id   TEXT NOT NULL,
    target_name TEXT NOT NULL,
    ip_address  TEXT NOT NULL,
    detail      TEXT NOT NULL
);
CREATE INDEX audit_events_time ON audit_events (time, id);
CREATE INDEX audit_events_action ON audit_events (action, time, id);
CREATE INDEX audit_events_failures ON audit_events (time, id) WHERE outcome = 'failure';
CREATE INDEX audit_events_failed_action ON audit_events (action, time, id) WHERE outcome = 'failure';
CREATE INDEX audit_events_actor ON audit_events (lower(actor_name), time, id);
CREATE INDEX audit_events_target ON audit_events (lower(target_name), time, id);

-- The change log. Triggers write it, so no statement can forget to.
CREATE TABLE change_counter (seq BIGINT NOT NULL);
INSERT INTO change_counter (seq) VALUES (0);

CREATE TABLE changes (
    seq  BIGINT PRIMARY KEY,
    kind TEXT NOT NULL,
    ref  TEXT NOT NULL
);

-- Arguments: the kind of change, and the column that names what changed.
-- +goose StatementBegin
CREATE FUNCTION log_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    WITH next AS (UPDATE change_counter SET seq = seq + 1 RETURNING seq)
    INSERT INTO changes (seq, kind, ref)
    SELECT seq, TG_ARGV[0], coalesce(to_jsonb(OLD), to_jsonb(NEW)) ->> TG_ARGV[1] FROM next;
    RETURN NULL;
END;
$$;
-- +goose StatementEnd

-- The same for a whole statement: moving the counter row by row would take quadratic time.
-- +goose StatementBegin
CREATE FUNCTION log_changes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    WITH refs AS (SELECT DISTINCT to_jsonb(changed) ->> TG_ARGV[1] AS ref FROM changed),
    next AS (UPDATE change_counter SET seq = seq + (SELECT count(*) FROM refs) WHERE EXISTS (SELECT FROM refs) RETURNING seq)
    INSERT INTO changes (seq, kind, ref)
    SELECT seq + 1 - row_number() OVER (), TG_ARGV[0], ref FROM refs, next;
    RETURN NULL;
END;
$$;
-- +goose StatementEnd

-- Left out: last_used_at, last_login_at and password_hash, which no check reads from memory.
CREATE TRIGGER api_keys_update AFTER UPDATE OF
    id, user_id, key_type, kind, key_hash, prefix, name, parent_hash, app_id, disabled, read_only, manage,
    app_ids, provider, ip_address, user_agent, created_at, created_by, expires_at, verified_at, verified_by, needs_factor ON api_keys
    FOR EACH ROW EXECUTE FUNCTION log_change('key', 'key_hash');
CREATE TRIGGER users_update AFTER UPDATE OF
    id, username, name_key, email, email_confirmed, display_name, role, active, password_version,
    must_change_password, avatar_version, created_at, created_by ON users
    FOR EACH ROW EXECUTE FUNCTION log_change('user', 'id');
CREATE TRIGGER memberships_update AFTER UPDATE ON memberships
    FOR EACH ROW EXECUTE FUNCTION log_change('group', 'group_id');
CREATE TRIGGER user_groups_update AFTER UPDATE ON user_groups
    FOR EACH ROW EXECUTE FUNCTION log_change('group', 'id');
CREATE TRIGGER apps_change AFTER INSERT OR UPDATE OR DELETE ON apps
    FOR EACH ROW EXECUTE FUNCTION log_change('app', 'id');
CREATE TRIGGER settings_change AFTER INSERT OR UPDATE OR DELETE ON settings
    FOR EACH ROW EXECUTE FUNCTION log_change('settings', 'name');
CREATE TRIGGER api_keys_delete AFTER DELETE ON api_keys REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION log_changes('key', 'key_hash');
CREATE TRIGGER users_delete AFTER DELETE ON users REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION log_changes('user', 'id');
CREATE TRIGGER memberships_insert AFTER INSERT ON memberships REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION log_changes('user', 'user_id');
CREATE TRIGGER memberships_delete AFTER DELETE ON memberships REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION log_changes('user', 'user_id');
