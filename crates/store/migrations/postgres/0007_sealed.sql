-- SQL cannot seal. The program moves these tables' rows when it makes the vault, and drops them.
ALTER TABLE assessments RENAME TO clear_assessments;
ALTER TABLE policies RENAME TO clear_policies;
DROP INDEX assessments_by_retry_key;

CREATE TABLE policies (
    site BIGINT NOT NULL,
    version BIGINT NOT NULL,
    applied_unix_ms BIGINT NOT NULL,
    text BYTEA NOT NULL, -- sealed
    CONSTRAINT sealed_policies_pkey PRIMARY KEY (site, version)
);

-- `ip`, `email`, `account` and `reply` are sealed. `ip` and `records` become null when they expire.
CREATE TABLE assessments (
    entry BIGINT CONSTRAINT sealed_assessments_pkey PRIMARY KEY, -- its number in the ledger
    site BIGINT NOT NULL,
    id TEXT COLLATE "C" NOT NULL,
    time_unix_ms BIGINT NOT NULL,
    action TEXT,
    decision TEXT,
    risk BIGINT,
    reasons TEXT NOT NULL, -- codes, separated by spaces
    model TEXT NOT NULL,
    retry_key BYTEA,
    salt BYTEA NOT NULL,
    ip_hash BYTEA,
    email_hash BYTEA,
    account_hash BYTEA,
    ip BYTEA,
    email BYTEA,
    account BYTEA,
    reply BYTEA NOT NULL,
    records BYTEA
);

CREATE UNIQUE INDEX assessments_by_id ON assessments (site, id);
CREATE UNIQUE INDEX assessments_by_retry_key ON assessments (retry_key, site)
    WHERE retry_key IS NOT NULL;

-- For pages in the order (time_unix_ms, entry), filtered without reading rows.
CREATE INDEX assessments_by_time ON assessments (site, time_unix_ms, entry, decision, risk, action);
CREATE INDEX assessments_by_decision ON assessments (site, decision, time_unix_ms, entry, risk);

-- A hash belongs to one site.
CREATE INDEX assessments_by_ip ON assessments (ip_hash, time_unix_ms) WHERE ip_hash IS NOT NULL;
CREATE INDEX assessments_by_email ON assessments (email_hash, time_unix_ms)
    WHERE email_hash IS NOT NULL;
CREATE INDEX assessments_by_account ON assessments (account_hash, time_unix_ms)
    WHERE account_hash IS NOT NULL;

-- Each holds only what is still to expire, so clean-up never meets a row twice.
CREATE INDEX assessments_by_age ON assessments (time_unix_ms);
CREATE INDEX assessments_with_ip ON assessments (time_unix_ms) WHERE ip IS NOT NULL;
CREATE INDEX assessments_with_records ON assessments (time_unix_ms) WHERE records IS NOT NULL;
