CREATE TABLE models (
    site INTEGER NOT NULL,
    version TEXT NOT NULL,
    created_unix_ms INTEGER NOT NULL,
    report TEXT NOT NULL, -- JSON
    file BLOB NOT NULL, -- sealed
    PRIMARY KEY (site, version)
) STRICT;

CREATE TABLE model_choices (
    site INTEGER PRIMARY KEY,
    promoted TEXT NOT NULL, -- versions, separated by spaces; the last is in force
    shadow TEXT
) STRICT;

CREATE TABLE shadow_scores (
    site INTEGER NOT NULL,
    assessment TEXT NOT NULL,
    model TEXT NOT NULL,
    risk INTEGER NOT NULL,
    stops INTEGER NOT NULL,
    risk_in_force INTEGER NOT NULL,
    stops_in_force INTEGER NOT NULL,
    PRIMARY KEY (site, assessment)
) STRICT, WITHOUT ROWID;

CREATE INDEX shadow_scores_by_model ON shadow_scores (site, model, assessment);

CREATE TABLE drift (
    site INTEGER PRIMARY KEY,
    claimed_unix_ms INTEGER NOT NULL,
    report TEXT -- JSON
) STRICT;
