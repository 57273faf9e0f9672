-- "Kine": tells this database from another program's.
PRAGMA application_id = 1265200741;

-- An id is never used twice, or a removed site's tickets would pass for a later site's.
CREATE TABLE sites (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    sitekey TEXT NOT NULL UNIQUE,
    secret_hash BLOB NOT NULL,
    origins TEXT NOT NULL, -- separated by spaces
    created_unix_ms INTEGER NOT NULL
) STRICT;

CREATE TABLE ticket_keys (
    id INTEGER PRIMARY KEY,
    secret BLOB NOT NULL
) STRICT;

CREATE TABLE visits (
    site INTEGER NOT NULL,
    visit BLOB NOT NULL,
    seen_unix_ms INTEGER NOT NULL,
    log BLOB NOT NULL,
    PRIMARY KEY (site, visit)
) STRICT;

CREATE TABLE spent_tokens (
    site INTEGER NOT NULL,
    visit BLOB NOT NULL,
    counter INTEGER NOT NULL,
    action TEXT NOT NULL,
    page_ms INTEGER NOT NULL,
    expires_unix_ms INTEGER NOT NULL,
    PRIMARY KEY (site, visit, counter)
) STRICT, WITHOUT ROWID;

CREATE INDEX spent_tokens_by_expiry ON spent_tokens (expires_unix_ms);

CREATE TABLE assessments (
    site INTEGER NOT NULL,
    id TEXT NOT NULL,
    time_unix_ms INTEGER NOT NULL,
    action TEXT,
    ip TEXT,
    email TEXT,
    account TEXT,
    model TEXT NOT NULL,
    reply TEXT NOT NULL,
    records BLOB NOT NULL,
    PRIMARY KEY (site, id)
) STRICT;
