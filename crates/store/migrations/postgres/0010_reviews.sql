-- An assessment's case has the assessment's id. Only an account's has `account_hash`.
CREATE TABLE review_cases (
    site BIGINT NOT NULL,
    id TEXT COLLATE "C" NOT NULL,
    kind TEXT NOT NULL,
    account_hash BYTEA,
    opened_unix_ms BIGINT NOT NULL,
    status TEXT NOT NULL,
    closed_unix_ms BIGINT,
    closed_by TEXT,
    operator BIGINT,
    PRIMARY KEY (site, id)
);

CREATE INDEX review_cases_open ON review_cases (site, kind, opened_unix_ms, id)
    WHERE closed_unix_ms IS NULL;
CREATE INDEX review_cases_closed ON review_cases (site, closed_unix_ms, id)
    WHERE closed_unix_ms IS NOT NULL;
CREATE INDEX review_cases_by_account ON review_cases (account_hash) WHERE account_hash IS NOT NULL;

-- A note with no operator is the message of an appeal.
CREATE TABLE review_notes (
    site BIGINT NOT NULL,
    id TEXT COLLATE "C" NOT NULL, -- the case's
    number BIGINT NOT NULL,
    account_hash BYTEA,
    time_unix_ms BIGINT NOT NULL,
    operator BIGINT,
    text BYTEA NOT NULL, -- sealed
    PRIMARY KEY (site, id, number)
);

CREATE INDEX review_notes_by_account ON review_notes (account_hash) WHERE account_hash IS NOT NULL;
