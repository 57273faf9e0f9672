CREATE TABLE tabs (
    site INTEGER NOT NULL,
    tab BLOB NOT NULL,
    account_hash BLOB NOT NULL,
    sealed_account BLOB NOT NULL,
    expires_unix_ms INTEGER NOT NULL,
    PRIMARY KEY (site, tab)
) STRICT, WITHOUT ROWID;

CREATE INDEX tabs_by_account ON tabs (site, account_hash);
CREATE INDEX tabs_by_expiry ON tabs (expires_unix_ms);
