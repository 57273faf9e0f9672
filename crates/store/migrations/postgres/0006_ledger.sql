-- One row, written together with the ledger's first entry.
CREATE TABLE vault (
    id BIGINT PRIMARY KEY CHECK (id = 1),
    salt BYTEA NOT NULL,
    key_check BYTEA NOT NULL,
    -- 0 while the free space may hold what was stored in clear before the vault.
    scrubbed BIGINT NOT NULL
);

CREATE TABLE ledger (
    number BIGINT PRIMARY KEY,
    time_unix_ms BIGINT NOT NULL,
    kind TEXT NOT NULL,
    site BIGINT,
    subject TEXT COLLATE "C",
    detail TEXT NOT NULL,
    digests BYTEA NOT NULL,
    hash BYTEA NOT NULL,
    tag BYTEA NOT NULL
);

CREATE INDEX ledger_by_subject ON ledger (subject, number)
    WHERE kind <> 'verdict' AND subject IS NOT NULL;

-- One row: where the chain ends, with a tag that only the key can make.
CREATE TABLE ledger_head (
    id BIGINT PRIMARY KEY CHECK (id = 1),
    number BIGINT NOT NULL,
    hash BYTEA NOT NULL,
    tag BYTEA NOT NULL
);
