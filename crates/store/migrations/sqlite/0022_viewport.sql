-- Records gain the viewport, which an earlier version cannot read. This keeps it out.
SELECT 1;
