-- SQLite only.

-- name: source-file
SELECT file FROM pragma_database_list WHERE name = 'main'

-- name: is-isobar
SELECT COUNT(*) = 2 FROM sqlite_master WHERE name IN ('flyway_schema_history', 'session_states')

-- name: copy
-- One read transaction, which holds up no writer. The backup API would begin again after each of their commits.
VACUUM INTO :file

-- name: verify
PRAGMA integrity_check(1)

-- name: count-sessions
SELECT COUNT(*) FROM session_states
