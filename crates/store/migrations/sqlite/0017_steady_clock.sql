-- One row.
CREATE TABLE steady_clock (
    id INTEGER PRIMARY KEY,
    unix_ms INTEGER NOT NULL
) STRICT;
