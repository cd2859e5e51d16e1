-- name: insert-program
INSERT INTO programs (sha256, code) VALUES (:sha256, :code) ON CONFLICT DO NOTHING

-- name: find-program
SELECT code FROM programs WHERE sha256 = :sha256

-- name: insert-session
INSERT INTO sessions (id, user_name, request_sha256, created_at, spec)
VALUES (:id, :user, :requestSha256, :createdAt, :spec)
ON CONFLICT DO NOTHING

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
