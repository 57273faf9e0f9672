CREATE TABLE policies (
    site INTEGER NOT NULL,
    version INTEGER NOT NULL,
    applied_unix_ms INTEGER NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (site, version)
) STRICT;

CREATE TABLE outcomes (
    site INTEGER NOT NULL,
    assessment TEXT NOT NULL,
    step_up TEXT,
    label TEXT,
    time_unix_ms INTEGER NOT NULL,
    PRIMARY KEY (site, assessment)
) STRICT, WITHOUT ROWID;

CREATE TABLE spent_proofs (
    puzzle BLOB PRIMARY KEY,
    token TEXT NOT NULL,
    expires_unix_ms INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

CREATE INDEX spent_proofs_by_expiry ON spent_proofs (expires_unix_ms);
