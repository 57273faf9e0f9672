CREATE TABLE tabs (
    site BIGINT NOT NULL,
    tab BYTEA NOT NULL,
    account_hash BYTEA NOT NULL,
    sealed_account BYTEA NOT NULL,
    expires_unix_ms BIGINT NOT NULL,
    PRIMARY KEY (site, tab)
);

CREATE INDEX tabs_by_account ON tabs (site, account_hash);
CREATE INDEX tabs_by_expiry ON tabs (expires_unix_ms);
