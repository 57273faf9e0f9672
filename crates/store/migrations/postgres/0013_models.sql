CREATE TABLE models (
    site BIGINT NOT NULL,
    version TEXT NOT NULL,
    created_unix_ms BIGINT NOT NULL,
    report TEXT NOT NULL, -- JSON
    file BYTEA NOT NULL, -- sealed
    PRIMARY KEY (site, version)
);

CREATE TABLE model_choices (
    site BIGINT PRIMARY KEY,
    promoted TEXT NOT NULL, -- versions, separated by spaces; the last is in force
    shadow TEXT
);

CREATE TABLE shadow_scores (
    site BIGINT NOT NULL,
    assessment TEXT COLLATE "C" NOT NULL,
    model TEXT NOT NULL,
    risk BIGINT NOT NULL,
    stops BIGINT NOT NULL,
    risk_in_force BIGINT NOT NULL,
    stops_in_force BIGINT NOT NULL,
    PRIMARY KEY (site, assessment)
);

CREATE INDEX shadow_scores_by_model ON shadow_scores (site, model, assessment);

CREATE TABLE drift (
    site BIGINT PRIMARY KEY,
    claimed_unix_ms BIGINT NOT NULL,
    report TEXT -- JSON
);
