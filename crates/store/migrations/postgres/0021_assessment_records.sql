-- `assessments.reply` may now hold a typed record, which an earlier version cannot read. This keeps it out.
SELECT 1;
