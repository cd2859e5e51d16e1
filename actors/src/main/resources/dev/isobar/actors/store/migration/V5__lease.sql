-- The lease on a PostgreSQL database: a row for each node of the one cluster that may run its sessions. The time is
-- the database's own. On SQLite the table stays empty, because a lock on the file does its work.
CREATE TABLE lease_holders (
    owner      TEXT PRIMARY KEY,
    renewed_at BIGINT NOT NULL
);
