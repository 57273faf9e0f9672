-- An assessment's case has the assessment's id. Only an account's has `account_hash`.
CREATE TABLE review_cases (
    site INTEGER NOT NULL,
    id TEXT NOT NULL,
    kind TEXT NOT NULL,
    account_hash BLOB,
    opened_unix_ms INTEGER NOT NULL,
    status TEXT NOT NULL,
    closed_unix_ms INTEGER,
    closed_by TEXT,
    operator INTEGER,
    PRIMARY KEY (site, id)
) STRICT, WITHOUT ROWID;

CREATE INDEX review_cases_open ON review_cases (site, kind, opened_unix_ms, id)
    WHERE closed_unix_ms IS NULL;
CREATE INDEX review_cases_closed ON review_cases (site, closed_unix_ms, id)
    WHERE closed_unix_ms IS NOT NULL;
CREATE INDEX review_cases_by_account ON review_cases (account_hash) WHERE account_hash IS NOT NULL;

-- A note with no operator is the message of an appeal.
CREATE TABLE review_notes (
    site INTEGER NOT NULL,
    id TEXT NOT NULL, -- the case's
    number INTEGER NOT NULL,
    account_hash BLOB,
    time_unix_ms INTEGER NOT NULL,
    operator INTEGER,
    text BLOB NOT NULL, -- sealed
    PRIMARY KEY (site, id, number)
) STRICT;

CREATE INDEX review_notes_by_account ON review_notes (account_hash) WHERE account_hash IS NOT NULL;
