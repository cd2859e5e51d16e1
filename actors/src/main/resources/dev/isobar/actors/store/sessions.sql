-- name: insert-program
INSERT INTO programs (sha256, code) VALUES (:sha256, :code) ON CONFLICT DO NOTHING

-- name: find-program
SELECT code FROM programs WHERE sha256 = :sha256

-- name: insert-session
INSERT INTO sessions (id, user_name, request_sha256, created_at, spec, stake_micros, schedule_id)
VALUES (:id, :user, :requestSha256, :createdAt, :spec, :stakeMicros, :scheduleId)
ON CONFLICT DO NOTHING

-- name: lock-user
INSERT INTO user_locks (user_name) VALUES (:user) ON CONFLICT (user_name) DO UPDATE SET user_name = excluded.user_name

-- name: usage
SELECT COUNT(*) AS sessions, COALESCE(SUM(s.stake_micros), 0) AS stake_micros
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE s.user_name = :user AND t.active = 1 AND s.id <> :id

-- name: totals
SELECT t.status, COUNT(*) AS sessions, SUM(t.pnl_micros) AS pnl_micros
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE (:user = '' OR s.user_name = :user) AND (:schedule = '' OR s.schedule_id = :schedule)
GROUP BY t.status

-- name: insert-state
INSERT INTO session_states (id, epoch, step, owner, active, status, cash, equity, summary)
VALUES (:id, 0, 0, '', 1, 'starting', :cash, :cash, :summary)

-- name: delete
DELETE FROM sessions WHERE id = :id

-- name: find
SELECT s.id, s.user_name, s.request_sha256, t.step, t.owner, t.active, t.status, t.summary
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE s.id = :id

-- name: find-spec
SELECT spec FROM sessions WHERE id = :id

-- name: list
SELECT s.id, s.user_name, s.request_sha256, t.step, t.owner, t.active, t.status, t.summary
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE s.id > :after AND (:user = '' OR s.user_name = :user) AND (:status = '' OR t.status = :status)
  AND (:schedule = '' OR s.schedule_id = :schedule) AND (:search = '' OR REPLACE(s.id, :search, '') <> s.id)
ORDER BY s.id
LIMIT :limit

-- name: count-by-owner
SELECT owner, COUNT(*) AS sessions FROM session_states WHERE active = 1 GROUP BY owner

-- name: list-owned-by
SELECT id FROM session_states WHERE active = 1 AND owner = :owner AND id > :after ORDER BY id LIMIT :limit

-- name: claim
UPDATE session_states SET epoch = epoch + 1, owner = :owner WHERE id = :id

-- name: load
SELECT s.spec, t.epoch, t.step, t.state
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE s.id = :id

-- name: shelve
UPDATE session_states SET active = 0, status = 'failed', summary = :summary WHERE id = :id AND epoch = :epoch
