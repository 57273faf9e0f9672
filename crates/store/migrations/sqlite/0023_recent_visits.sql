-- What a site's memory of recent visits is rebuilt from. Each value begins with its format's number.
CREATE TABLE recent_visits (
    site INTEGER NOT NULL,
    assessment TEXT NOT NULL,
    time_unix_ms INTEGER NOT NULL,
    arrival BLOB NOT NULL,
    PRIMARY KEY (site, assessment)
) STRICT;

CREATE INDEX recent_visits_by_time ON recent_visits (time_unix_ms);

CREATE TABLE campaign_snapshots (
    site INTEGER NOT NULL,
    id TEXT NOT NULL,
    active_unix_ms INTEGER NOT NULL,
    snapshot BLOB NOT NULL,
    PRIMARY KEY (site, id)
) STRICT;
