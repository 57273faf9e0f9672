CREATE TABLE destinations (
    id TEXT COLLATE "C" PRIMARY KEY,
    site BIGINT NOT NULL,
    channel TEXT NOT NULL,
    address BYTEA NOT NULL, -- sealed
    secret BYTEA NOT NULL, -- sealed; of no bytes for mail
    kinds TEXT NOT NULL, -- separated by spaces
    least_level BIGINT NOT NULL, -- 1 for monitor, 2 for challenge, 3 for block
    created_unix_ms BIGINT NOT NULL,
    paused_until_unix_ms BIGINT NOT NULL,
    gone_unix_ms BIGINT
);

CREATE INDEX destinations_by_site ON destinations (site);

-- One row for each destination that wants the alert. An id starts with its time.
CREATE TABLE alerts (
    id TEXT COLLATE "C" NOT NULL,
    destination TEXT NOT NULL,
    site BIGINT NOT NULL,
    kind TEXT NOT NULL,
    time_unix_ms BIGINT NOT NULL,
    account BYTEA, -- a keyed hash
    condition TEXT,
    data BYTEA NOT NULL, -- sealed
    delivery TEXT,
    PRIMARY KEY (id, destination)
);

CREATE INDEX alerts_waiting ON alerts (destination, kind, id) WHERE delivery IS NULL;
CREATE INDEX alerts_by_destination ON alerts (destination, id);
CREATE INDEX alerts_by_delivery ON alerts (delivery, id) WHERE delivery IS NOT NULL;
CREATE INDEX alerts_by_account ON alerts (site, account) WHERE account IS NOT NULL;
CREATE INDEX alerts_by_condition ON alerts (destination, condition, time_unix_ms)
    WHERE condition IS NOT NULL;

CREATE TABLE deliveries (
    id TEXT COLLATE "C" PRIMARY KEY,
    destination TEXT NOT NULL,
    site BIGINT NOT NULL,
    kind TEXT NOT NULL,
    alerts BIGINT NOT NULL,
    created_unix_ms BIGINT NOT NULL,
    status TEXT NOT NULL,
    attempts BIGINT NOT NULL,
    due_unix_ms BIGINT NOT NULL, -- the next attempt, or the end of the lease on this one
    attempted_unix_ms BIGINT,
    result TEXT
);

CREATE INDEX deliveries_due ON deliveries (destination, due_unix_ms, id) WHERE status = 'pending';
CREATE INDEX deliveries_by_kind ON deliveries (destination, kind, created_unix_ms);
CREATE INDEX deliveries_by_site ON deliveries (site, id);
CREATE INDEX deliveries_by_status ON deliveries (site, status, id);

CREATE TABLE block_counts (
    site BIGINT NOT NULL,
    slot_unix_ms BIGINT NOT NULL,
    assessed BIGINT NOT NULL,
    blocked BIGINT NOT NULL,
    PRIMARY KEY (site, slot_unix_ms)
);
