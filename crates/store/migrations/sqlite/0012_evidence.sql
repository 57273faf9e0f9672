-- A document may outlive its assessment.
CREATE TABLE evidence (
    site INTEGER NOT NULL,
    assessment TEXT NOT NULL,
    account_hash BLOB,
    time_unix_ms INTEGER NOT NULL,
    document BLOB NOT NULL, -- sealed
    PRIMARY KEY (site, assessment)
) STRICT;

CREATE INDEX evidence_by_account ON evidence (site, account_hash, assessment);
CREATE INDEX evidence_by_age ON evidence (time_unix_ms);

CREATE TABLE evidence_keys (
    id INTEGER PRIMARY KEY,
    secret BLOB NOT NULL, -- sealed
    seals_from_unix_ms INTEGER NOT NULL DEFAULT 0
) STRICT;
