-- The database's bytes in use, split into the history that is kept for good and the rest, and its oldest inputs.
SELECT
    (SELECT SUM(pgsize) FROM dbstat JOIN sqlite_schema USING (name)
        WHERE tbl_name IN ('orders', 'fills', 'ledger', 'equity', 'logs')) AS history_bytes,
    (SELECT SUM(pgsize) FROM dbstat) AS all_bytes,
    (SELECT MIN(time) FROM steps) AS oldest_step_ms,
    (SELECT MIN(time) FROM tape) AS oldest_tape_ms
