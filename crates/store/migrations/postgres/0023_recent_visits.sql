-- What a site's memory of recent visits is rebuilt from. Each value begins with its format's number.
CREATE TABLE recent_visits (
    site BIGINT NOT NULL,
    assessment TEXT COLLATE "C" NOT NULL,
    time_unix_ms BIGINT NOT NULL,
    arrival BYTEA NOT NULL,
    PRIMARY KEY (site, assessment)
);

CREATE INDEX recent_visits_by_time ON recent_visits (time_unix_ms);

CREATE TABLE campaign_snapshots (
    site BIGINT NOT NULL,
    id TEXT COLLATE "C" NOT NULL,
    active_unix_ms BIGINT NOT NULL,
    snapshot BYTEA NOT NULL,
    PRIMARY KEY (site, id)
);
