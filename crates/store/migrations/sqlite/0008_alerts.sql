CREATE TABLE destinations (
    id TEXT PRIMARY KEY,
    site INTEGER NOT NULL,
    channel TEXT NOT NULL,
    address BLOB NOT NULL, -- sealed
    secret BLOB NOT NULL, -- sealed; of no bytes for mail
    kinds TEXT NOT NULL, -- separated by spaces
    least_level INTEGER NOT NULL, -- 1 for monitor, 2 for challenge, 3 for block
    created_unix_ms INTEGER NOT NULL,
    paused_until_unix_ms INTEGER NOT NULL,
    gone_unix_ms INTEGER
) STRICT;

CREATE INDEX destinations_by_site ON destinations (site);

-- One row for each destination that wants the alert. An id starts with its time.
CREATE TABLE alerts (
    id TEXT NOT NULL,
    destination TEXT NOT NULL,
    site INTEGER NOT NULL,
    kind TEXT NOT NULL,
    time_unix_ms INTEGER NOT NULL,
    account BLOB, -- a keyed hash
    condition TEXT,
    data BLOB NOT NULL, -- sealed
    delivery TEXT,
    PRIMARY KEY (id, destination)
) STRICT;

CREATE INDEX alerts_waiting ON alerts (destination, kind, id) WHERE delivery IS NULL;
CREATE INDEX alerts_by_destination ON alerts (destination, id);
CREATE INDEX alerts_by_delivery ON alerts (delivery, id) WHERE delivery IS NOT NULL;
CREATE INDEX alerts_by_account ON alerts (site, account) WHERE account IS NOT NULL;
CREATE INDEX alerts_by_condition ON alerts (destination, condition, time_unix_ms)
    WHERE condition IS NOT NULL;

CREATE TABLE deliveries (
    id TEXT PRIMARY KEY,
    destination TEXT NOT NULL,
    site INTEGER NOT NULL,
    kind TEXT NOT NULL,
    alerts INTEGER NOT NULL,
    created_unix_ms INTEGER NOT NULL,
    status TEXT NOT NULL,
    attempts INTEGER NOT NULL,
    due_unix_ms INTEGER NOT NULL, -- the next attempt, or the end of the lease on this one
    attempted_unix_ms INTEGER,
    result TEXT
) STRICT;

CREATE INDEX deliveries_due ON deliveries (destination, due_unix_ms, id) WHERE status = 'pending';
CREATE INDEX deliveries_by_kind ON deliveries (destination, kind, created_unix_ms);
CREATE INDEX deliveries_by_site ON deliveries (site, id);
CREATE INDEX deliveries_by_status ON deliveries (site, status, id);

CREATE TABLE block_counts (
    site INTEGER NOT NULL,
    slot_unix_ms INTEGER NOT NULL,
    assessed INTEGER NOT NULL,
    blocked INTEGER NOT NULL,
    PRIMARY KEY (site, slot_unix_ms)
) STRICT, WITHOUT ROWID;
