CREATE TABLE baselines (
    account_hash BLOB PRIMARY KEY,
    site INTEGER NOT NULL,
    seen_unix_ms INTEGER NOT NULL,
    baseline BLOB NOT NULL, -- sealed
    latest BLOB NOT NULL -- sealed
) STRICT;

CREATE INDEX baselines_by_site ON baselines (site);
CREATE INDEX baselines_by_age ON baselines (seen_unix_ms);

-- Stopped visits, each kept to be learned if it turns out to be the owner's.
CREATE TABLE unconfirmed_visits (
    site INTEGER NOT NULL,
    assessment TEXT NOT NULL,
    account_hash BLOB NOT NULL,
    time_unix_ms INTEGER NOT NULL,
    observation BLOB NOT NULL, -- sealed
    PRIMARY KEY (site, assessment)
) STRICT;

CREATE INDEX unconfirmed_visits_by_account ON unconfirmed_visits (site, account_hash);
CREATE INDEX unconfirmed_visits_by_age ON unconfirmed_visits (time_unix_ms);
