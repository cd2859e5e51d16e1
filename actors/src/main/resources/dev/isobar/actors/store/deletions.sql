-- name: lock-state
UPDATE session_states SET epoch = epoch WHERE id = :id

-- name: remember
INSERT INTO deleted_sessions (id, epoch, deleted_at, purged, keeps_id)
SELECT s.id, t.epoch, :now, 0, CASE WHEN s.schedule_id = '' THEN 0 ELSE :keepsScheduledId END
FROM sessions s JOIN session_states t ON t.id = s.id
WHERE s.id = :id
ON CONFLICT (id) DO UPDATE
SET epoch = excluded.epoch, deleted_at = excluded.deleted_at, purged = 0, keeps_id = excluded.keeps_id

-- name: delete-state
DELETE FROM session_states WHERE id = :id

-- name: lock-unpurged
UPDATE deleted_sessions SET purged = 0 WHERE id = :id AND purged = 0

-- name: purge
-- A range of the primary key, which both databases delete without looking at the rest.
DELETE FROM <table>
WHERE session_id = :id
  AND <key> <= (SELECT MAX(<key>) FROM (SELECT <key> FROM <table> WHERE session_id = :id ORDER BY <key> LIMIT :limit) oldest)

-- name: delete-session
DELETE FROM sessions WHERE id = :id AND id IN (SELECT id FROM deleted_sessions WHERE id = :id AND keeps_id = 0)

-- name: blank-session
-- While this row stands, no release can insert a session of that id.
UPDATE sessions SET spec = '', request_sha256 = '', hindrance = NULL WHERE id = :id

-- name: mark-purged
UPDATE deleted_sessions SET purged = 1 WHERE id = :id

-- name: find
SELECT purged, keeps_id FROM deleted_sessions WHERE id = :id

-- name: list-untidy
SELECT id FROM deleted_sessions WHERE purged = 0 OR deleted_at < :before LIMIT :limit

-- name: forget
DELETE FROM deleted_sessions WHERE id = :id AND purged = 1 AND deleted_at < :before

-- name: free-id
DELETE FROM sessions WHERE id = :id AND NOT EXISTS (SELECT 1 FROM session_states WHERE id = :id)
