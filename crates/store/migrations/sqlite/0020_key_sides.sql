-- Records and baselines gain the sides of keys, which an earlier version cannot read. This keeps it out.
SELECT 1;
