-- `account_hash` and `id_hash` are keyed hashes, and each belongs to one site.
CREATE TABLE accounts (
    account_hash BLOB PRIMARY KEY,
    site INTEGER NOT NULL,
    name BLOB NOT NULL, -- sealed
    state TEXT NOT NULL,
    humanness REAL NOT NULL,
    reasons TEXT NOT NULL, -- codes, separated by spaces
    events INTEGER NOT NULL,
    changes INTEGER NOT NULL,
    changed_unix_ms INTEGER NOT NULL,
    updated_unix_ms INTEGER NOT NULL,
    trail BLOB NOT NULL
) STRICT;

CREATE INDEX accounts_by_state ON accounts (site, state, changed_unix_ms, account_hash);
CREATE INDEX accounts_by_change ON accounts (site, changed_unix_ms, account_hash);
CREATE INDEX accounts_by_age ON accounts (updated_unix_ms);

-- A ring for each account: a later change takes the oldest one's slot.
CREATE TABLE account_history (
    account_hash BLOB NOT NULL,
    slot INTEGER NOT NULL,
    site INTEGER NOT NULL,
    number INTEGER NOT NULL,
    time_unix_ms INTEGER NOT NULL,
    from_state TEXT,
    to_state TEXT NOT NULL,
    reasons TEXT NOT NULL,
    by_operator INTEGER NOT NULL,
    PRIMARY KEY (account_hash, slot)
) STRICT, WITHOUT ROWID;

CREATE INDEX account_history_by_site ON account_history (site);

-- Steps that are stored but not yet in their account's trail. With none, a reminder to judge again.
CREATE TABLE account_news (
    account_hash BLOB NOT NULL,
    site INTEGER NOT NULL,
    name BLOB NOT NULL, -- sealed
    due_unix_ms INTEGER NOT NULL,
    steps BLOB
) STRICT;

CREATE INDEX account_news_by_account ON account_news (account_hash);
CREATE INDEX account_news_by_due ON account_news (due_unix_ms);

CREATE TABLE events (
    id_hash BLOB PRIMARY KEY,
    site INTEGER NOT NULL,
    account_hash BLOB NOT NULL,
    time_unix_ms INTEGER NOT NULL,
    received_unix_ms INTEGER NOT NULL,
    body BLOB NOT NULL, -- sealed
    ip BLOB -- sealed; null once it expires
) STRICT;

CREATE INDEX events_by_account ON events (site, account_hash, time_unix_ms, id_hash);
CREATE INDEX events_by_age ON events (received_unix_ms);
CREATE INDEX events_with_ip ON events (received_unix_ms) WHERE ip IS NOT NULL;
