-- `account_hash` and `id_hash` are keyed hashes, and each belongs to one site.
CREATE TABLE accounts (
    account_hash BYTEA PRIMARY KEY,
    site BIGINT NOT NULL,
    name BYTEA NOT NULL, -- sealed
    state TEXT NOT NULL,
    humanness DOUBLE PRECISION NOT NULL,
    reasons TEXT NOT NULL, -- codes, separated by spaces
    events BIGINT NOT NULL,
    changes BIGINT NOT NULL,
    changed_unix_ms BIGINT NOT NULL,
    updated_unix_ms BIGINT NOT NULL,
    trail BYTEA NOT NULL
);

CREATE INDEX accounts_by_state ON accounts (site, state, changed_unix_ms, account_hash);
CREATE INDEX accounts_by_change ON accounts (site, changed_unix_ms, account_hash);
CREATE INDEX accounts_by_age ON accounts (updated_unix_ms);

-- A ring for each account: a later change takes the oldest one's slot.
CREATE TABLE account_history (
    account_hash BYTEA NOT NULL,
    slot BIGINT NOT NULL,
    site BIGINT NOT NULL,
    number BIGINT NOT NULL,
    time_unix_ms BIGINT NOT NULL,
    from_state TEXT,
    to_state TEXT NOT NULL,
    reasons TEXT NOT NULL,
    by_operator BIGINT NOT NULL,
    PRIMARY KEY (account_hash, slot)
);

CREATE INDEX account_history_by_site ON account_history (site);

-- Steps that are stored but not yet in their account's trail. With none, a reminder to judge again.
CREATE TABLE account_news (
    account_hash BYTEA NOT NULL,
    site BIGINT NOT NULL,
    name BYTEA NOT NULL, -- sealed
    due_unix_ms BIGINT NOT NULL,
    steps BYTEA
);

CREATE INDEX account_news_by_account ON account_news (account_hash);
CREATE INDEX account_news_by_due ON account_news (due_unix_ms);

CREATE TABLE events (
    id_hash BYTEA PRIMARY KEY,
    site BIGINT NOT NULL,
    account_hash BYTEA NOT NULL,
    time_unix_ms BIGINT NOT NULL,
    received_unix_ms BIGINT NOT NULL,
    body BYTEA NOT NULL, -- sealed
    ip BYTEA -- sealed; null once it expires
);

CREATE INDEX events_by_account ON events (site, account_hash, time_unix_ms, id_hash);
CREATE INDEX events_by_age ON events (received_unix_ms);
CREATE INDEX events_with_ip ON events (received_unix_ms) WHERE ip IS NOT NULL;
