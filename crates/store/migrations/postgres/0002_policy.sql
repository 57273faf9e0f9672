CREATE TABLE policies (
    site BIGINT NOT NULL,
    version BIGINT NOT NULL,
    applied_unix_ms BIGINT NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (site, version)
);

CREATE TABLE outcomes (
    site BIGINT NOT NULL,
    assessment TEXT COLLATE "C" NOT NULL,
    step_up TEXT,
    label TEXT,
    time_unix_ms BIGINT NOT NULL,
    PRIMARY KEY (site, assessment)
);

CREATE TABLE spent_proofs (
    puzzle BYTEA PRIMARY KEY,
    token TEXT NOT NULL,
    expires_unix_ms BIGINT NOT NULL
);

CREATE INDEX spent_proofs_by_expiry ON spent_proofs (expires_unix_ms);
