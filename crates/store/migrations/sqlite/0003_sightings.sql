CREATE TABLE hash_secret (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    secret BLOB NOT NULL
) STRICT;

-- What the counters are rebuilt from. Keys are keyed hashes of 8 bytes, little-endian.
CREATE TABLE sightings (
    id INTEGER PRIMARY KEY,
    site INTEGER NOT NULL,
    time_unix_ms INTEGER NOT NULL,
    token INTEGER NOT NULL,
    identities BLOB NOT NULL,
    keys BLOB NOT NULL,
    note INTEGER NOT NULL
) STRICT;

CREATE INDEX sightings_by_time ON sightings (time_unix_ms);
