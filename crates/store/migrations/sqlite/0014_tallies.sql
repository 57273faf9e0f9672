-- A site's assessments, counted by the hour in which they were made.
CREATE TABLE tallies (
    site INTEGER NOT NULL,
    hour_unix_ms INTEGER NOT NULL,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    total INTEGER NOT NULL,
    PRIMARY KEY (site, hour_unix_ms, kind, name)
) STRICT, WITHOUT ROWID;

INSERT INTO tallies
SELECT site, time_unix_ms / 3600000 * 3600000, 'decision', decision, count(*)
FROM assessments WHERE decision IS NOT NULL GROUP BY 1, 2, 4;

INSERT INTO tallies
SELECT site, time_unix_ms / 3600000 * 3600000, 'reason', code.value, count(*)
FROM assessments, json_each('[' || replace(json_quote(reasons), ' ', '","') || ']') AS code
WHERE reasons <> '' GROUP BY 1, 2, 4;

INSERT INTO tallies
SELECT a.site, a.time_unix_ms / 3600000 * 3600000, 'label', a.decision || ' ' || o.label, count(*)
FROM outcomes o JOIN assessments a ON a.site = o.site AND a.id = o.assessment
WHERE o.label IS NOT NULL AND a.decision IS NOT NULL GROUP BY 1, 2, 4;

CREATE INDEX review_cases_decided ON review_cases (site, closed_unix_ms, opened_unix_ms)
    WHERE closed_by = 'review';
