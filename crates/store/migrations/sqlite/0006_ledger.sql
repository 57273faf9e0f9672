-- One row, written together with the ledger's first entry.
CREATE TABLE vault (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    salt BLOB NOT NULL,
    key_check BLOB NOT NULL,
    -- 0 while the free space may hold what was stored in clear before the vault.
    scrubbed INTEGER NOT NULL
) STRICT;

CREATE TABLE ledger (
    number INTEGER PRIMARY KEY,
    time_unix_ms INTEGER NOT NULL,
    kind TEXT NOT NULL,
    site INTEGER,
    subject TEXT,
    detail TEXT NOT NULL,
    digests BLOB NOT NULL,
    hash BLOB NOT NULL,
    tag BLOB NOT NULL
) STRICT;

CREATE INDEX ledger_by_subject ON ledger (subject, number)
    WHERE kind <> 'verdict' AND subject IS NOT NULL;

-- One row: where the chain ends, with a tag that only the key can make.
CREATE TABLE ledger_head (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    number INTEGER NOT NULL,
    hash BLOB NOT NULL,
    tag BLOB NOT NULL
) STRICT;
