-- Null until it is first needed, and then read from the summary. That also covers what a node of 0.1.0 inserts.
ALTER TABLE sessions ADD COLUMN currency TEXT;

-- What is remembered of a deleted session for a while. A new session of the same id begins above its epoch. Its history
-- goes in small transactions, and until that is purged it keeps its row in sessions, though none in session_states.
CREATE TABLE deleted_sessions (
    id         TEXT PRIMARY KEY,
    epoch      BIGINT NOT NULL,
    deleted_at BIGINT NOT NULL,
    purged     INTEGER NOT NULL,
    keeps_id   INTEGER NOT NULL
);
