CREATE TABLE baselines (
    account_hash BYTEA PRIMARY KEY,
    site BIGINT NOT NULL,
    seen_unix_ms BIGINT NOT NULL,
    baseline BYTEA NOT NULL, -- sealed
    latest BYTEA NOT NULL -- sealed
);

CREATE INDEX baselines_by_site ON baselines (site);
CREATE INDEX baselines_by_age ON baselines (seen_unix_ms);

-- Stopped visits, each kept to be learned if it turns out to be the owner's.
CREATE TABLE unconfirmed_visits (
    site BIGINT NOT NULL,
    assessment TEXT NOT NULL,
    account_hash BYTEA NOT NULL,
    time_unix_ms BIGINT NOT NULL,
    observation BYTEA NOT NULL, -- sealed
    PRIMARY KEY (site, assessment)
);

CREATE INDEX unconfirmed_visits_by_account ON unconfirmed_visits (site, account_hash);
CREATE INDEX unconfirmed_visits_by_age ON unconfirmed_visits (time_unix_ms);
