-- A document may outlive its assessment.
CREATE TABLE evidence (
    site BIGINT NOT NULL,
    assessment TEXT NOT NULL,
    account_hash BYTEA,
    time_unix_ms BIGINT NOT NULL,
    document BYTEA NOT NULL, -- sealed
    PRIMARY KEY (site, assessment)
);

CREATE INDEX evidence_by_account ON evidence (site, account_hash, assessment);
CREATE INDEX evidence_by_age ON evidence (time_unix_ms);

CREATE TABLE evidence_keys (
    id BIGINT PRIMARY KEY,
    secret BYTEA NOT NULL, -- sealed
    seals_from_unix_ms BIGINT NOT NULL DEFAULT 0
);
