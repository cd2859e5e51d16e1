-- name: insert
INSERT INTO backtests (id, user_name, owner, status, progress, request) VALUES (:id, :user, :owner, 'queued', 0, :request)

-- name: trim
DELETE FROM backtests
WHERE user_name = :user AND id NOT IN (SELECT id FROM backtests WHERE user_name = :user ORDER BY id DESC LIMIT :kept)

-- name: advance
UPDATE backtests SET status = 'running', progress = :progress WHERE id = :id AND status IN ('queued', 'running')

-- name: end
UPDATE backtests SET status = :status, error = :error, result = :result, report = :report
WHERE id = :id AND status IN ('queued', 'running')

-- name: find
SELECT id, user_name, owner, status, progress, request, error, result FROM backtests WHERE id = :id

-- name: list
SELECT id, user_name, owner, status, progress, request, error, result FROM backtests
WHERE id > :after AND (:user = '' OR user_name = :user)
ORDER BY id
LIMIT :limit

-- name: report
SELECT report FROM backtests WHERE id = :id AND report IS NOT NULL
