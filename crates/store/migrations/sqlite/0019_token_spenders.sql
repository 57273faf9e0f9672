-- A keyed hash of the visit and the account that the token was spent on; null with no account.
ALTER TABLE spent_tokens ADD COLUMN spender BLOB;
