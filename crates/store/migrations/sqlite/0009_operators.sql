-- A removed operator's row stays, because the ledger and reviews name operators by id.
CREATE TABLE operators (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    password_hash TEXT, -- a PHC string; without one, only a link logs in
    created_unix_ms INTEGER NOT NULL,
    removed_unix_ms INTEGER
) STRICT;

CREATE UNIQUE INDEX operators_by_name ON operators (name) WHERE removed_unix_ms IS NULL;

CREATE TABLE operator_roles (
    operator INTEGER NOT NULL,
    site INTEGER NOT NULL, -- 0 for all sites
    role TEXT NOT NULL,
    PRIMARY KEY (operator, site)
) STRICT;

CREATE TABLE operator_sessions (
    hash BLOB PRIMARY KEY,
    operator INTEGER NOT NULL,
    is_link INTEGER NOT NULL,
    expires_unix_ms INTEGER NOT NULL,
    notice TEXT
) STRICT;

-- A key is a keyed hash of a name, a network, both, or a browser.
CREATE TABLE login_guesses (
    key TEXT PRIMARY KEY,
    guesses INTEGER NOT NULL,
    expires_unix_ms INTEGER NOT NULL
) STRICT;

CREATE INDEX login_guesses_by_expiry ON login_guesses (expires_unix_ms);

CREATE TABLE first_visits (
    site INTEGER PRIMARY KEY,
    origin TEXT NOT NULL,
    time_unix_ms INTEGER NOT NULL
) STRICT;
