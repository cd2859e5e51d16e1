-- name: insert-program
INSERT INTO programs (sha256, code) VALUES (:sha256, :code) ON CONFLICT DO NOTHING

-- name: find-program
SELECT code FROM programs WHERE sha256 = :sha256

-- name: insert-session
INSERT INTO sessions (id, user_name, request_sha256, created_at, spec, stake_micros, schedule_id, currency)
VALUES (:id, :user, :requestSha256, :createdAt, :spec, :stakeMicros, :scheduleId, :currency)
ON CONFLICT DO NOTHING

-- name: lock-user
INSERT INTO user_locks (user_name) VALUES (:user) ON CONFLICT (user_name) DO UPDATE SET user_name = excluded.user_name

-- name: usage
-- One row for the active sessions, and one for each failed one that may hold something though it is inactive.
SELECT CASE WHEN t.active = 0 THEN t.summary END AS unexamined, COUNT(*) AS sessions, SUM(s.stake_micros) AS stake_micros
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE s.user_name = :user AND s.id <> :id AND (t.active = 1 OR (t.status = 'failed' AND t.flat_at_step <> t.step))
GROUP BY 1

-- name: find-stake
SELECT user_name, stake_micros FROM sessions WHERE id = :id

-- name: list-unexamined
SELECT id, step, summary FROM session_states
WHERE active = 0 AND status = 'failed' AND flat_at_step <> step AND id > :after
ORDER BY id
LIMIT :limit

-- name: reactivate
UPDATE session_states SET active = 1, owner = '' WHERE id = :id AND step = :step AND active = 0

-- name: mark-flat
UPDATE session_states SET flat_at_step = step WHERE id = :id AND step = :step

-- name: note-blocked
UPDATE sessions SET hindrance = :cause
WHERE id = :id AND EXISTS (SELECT 1 FROM session_states WHERE id = :id AND epoch <= :epoch)

-- name: totals
-- Whole units and millionths are added apart, since SQLite fails a sum that passes 64 bits.
SELECT CASE WHEN s.hindrance IS NOT NULL AND t.status IN ('starting', 'running') THEN 'recovering' ELSE t.status END AS status,
       s.currency, COUNT(*) AS sessions,
       SUM(t.pnl_micros / 1000000) AS pnl_units, SUM(t.pnl_micros % 1000000) AS pnl_micros
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE (:user = '' OR s.user_name = :user) AND (:schedule = '' OR s.schedule_id = :schedule)
GROUP BY 1, 2

-- name: list-without-currency
SELECT s.id, t.summary FROM sessions s JOIN session_states t ON t.id = s.id
WHERE s.currency IS NULL AND s.id > :after
ORDER BY s.id
LIMIT :limit

-- name: set-currency
UPDATE sessions SET currency = :currency WHERE id = :id AND currency IS NULL

-- name: insert-state
INSERT INTO session_states (id, epoch, step, owner, active, status, cash, equity, summary)
VALUES (:id, COALESCE((SELECT epoch FROM deleted_sessions WHERE id = :id), 0), 0, '', 1, 'starting', :cash, :cash, :summary)

-- name: find
-- One statement, so that a portfolio's cash and its positions are of the same commit.
SELECT s.id, s.user_name, s.request_sha256, t.step, t.owner, t.active, t.status, t.summary, s.hindrance,
       (SELECT STRING_AGG(e.holdings, ',' ORDER BY e.number) FROM session_events e
        WHERE e.session_id = s.id AND e.listing IS NOT NULL) AS holdings
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE s.id = :id

-- name: find-spec
SELECT s.spec FROM sessions s JOIN session_states t ON t.id = s.id WHERE s.id = :id

-- name: list
-- The summary is null for the rows that begin past :maxBytes.
WITH found AS (
    SELECT s.id, OCTET_LENGTH(t.summary) + (SELECT COALESCE(SUM(OCTET_LENGTH(e.holdings)), 0) FROM session_events e
                                            WHERE e.session_id = s.id AND e.listing IS NOT NULL) AS bytes
    FROM sessions s JOIN session_states t ON t.id = s.id
    WHERE s.id > :after AND (:user = '' OR s.user_name = :user)
      AND (:status = '' OR :status =
           CASE WHEN s.hindrance IS NOT NULL AND t.status IN ('starting', 'running') THEN 'recovering' ELSE t.status END)
      AND (:schedule = '' OR s.schedule_id = :schedule) AND (:search = '' OR REPLACE(s.id, :search, '') <> s.id)
    ORDER BY s.id
    LIMIT :limit
), page AS (
    SELECT id, SUM(bytes) OVER (ORDER BY id) - bytes AS bytes_before FROM found
)
SELECT s.id, s.user_name, s.request_sha256, t.step, t.owner, t.active, t.status, s.hindrance,
       CASE WHEN page.bytes_before < :maxBytes THEN t.summary END AS summary,
       CASE WHEN page.bytes_before < :maxBytes THEN
       (SELECT STRING_AGG(e.holdings, ',' ORDER BY e.number) FROM session_events e
        WHERE e.session_id = s.id AND e.listing IS NOT NULL) END AS holdings
FROM page JOIN sessions s ON s.id = page.id JOIN session_states t ON t.id = page.id
ORDER BY page.id

-- name: count-by-owner
SELECT owner, COUNT(*) AS sessions FROM session_states WHERE active = 1 GROUP BY owner

-- name: list-owned-by
SELECT id FROM session_states WHERE active = 1 AND owner = :owner AND id > :after ORDER BY id LIMIT :limit

-- name: list-live-owned-by
-- The first condition is that of the index live_sessions. Given a join, a planner may begin elsewhere and read every spec.
SELECT s.id FROM sessions s
WHERE s.spec LIKE '%"mode":"LIVE"%'
  AND (SELECT CASE WHEN t.active = 1 THEN t.owner END FROM session_states t WHERE t.id = s.id) = :owner
ORDER BY s.id
LIMIT :limit

-- name: sample-of-running
SELECT spec FROM sessions WHERE id IN (
    SELECT id FROM session_states WHERE active = 1 AND owner <> '' AND status = 'running' ORDER BY RANDOM() LIMIT :limit)

-- name: claim
UPDATE session_states SET epoch = epoch + 1, owner = :owner WHERE id = :id

-- name: load
SELECT s.spec, t.epoch, t.step, t.state, s.hindrance
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE s.id = :id

-- name: mark-unreadable
UPDATE session_states SET active = :active, status = 'failed', summary = :summary WHERE id = :id AND epoch = :epoch
