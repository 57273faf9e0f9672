-- Baselines gain features that an earlier version cannot read. This keeps such a version out.
SELECT 1;
