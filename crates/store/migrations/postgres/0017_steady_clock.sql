-- One row.
CREATE TABLE steady_clock (
    id BIGINT PRIMARY KEY,
    unix_ms BIGINT NOT NULL
);
