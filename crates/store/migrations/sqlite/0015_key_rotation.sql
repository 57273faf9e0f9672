-- A new key opens tickets at once, and seals them only from this time, when every replica has it.
ALTER TABLE ticket_keys ADD COLUMN seals_from_unix_ms INTEGER NOT NULL DEFAULT 0;
