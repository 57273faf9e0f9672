ALTER TABLE assessments ADD COLUMN retry_key BYTEA;

CREATE UNIQUE INDEX assessments_by_retry_key ON assessments (site, retry_key)
    WHERE retry_key IS NOT NULL;

-- The decision of a test site; null for a real one.
ALTER TABLE sites ADD COLUMN always_decision TEXT;
