-- name: find-kill-switch
SELECT user_name, reason, since FROM kill_switch

-- name: trip-kill-switch
INSERT INTO kill_switch (id, user_name, reason, since) VALUES (1, :user, :reason, :since) ON CONFLICT DO NOTHING

-- name: clear-kill-switch
DELETE FROM kill_switch

-- name: insert-schedule
INSERT INTO schedules (id, user_name, active, spec) VALUES (:id, :user, 1, :spec) ON CONFLICT DO NOTHING

-- name: find-schedule
SELECT id, user_name, active, spec, error FROM schedules WHERE id = :id

-- name: list-schedules
SELECT id, user_name, active, spec, error FROM schedules
WHERE active = 1 AND id > :after AND (:user = '' OR user_name = :user)
ORDER BY id
LIMIT :limit

-- name: end-schedule
UPDATE schedules SET active = 0 WHERE id = :id

-- name: note-schedule-error
UPDATE schedules SET error = :error WHERE id = :id

-- name: put-strategy
INSERT INTO strategies (user_name, id, source) VALUES (:user, :id, :source)
ON CONFLICT (user_name, id) DO UPDATE SET source = excluded.source

-- name: list-strategies
SELECT id, source FROM strategies WHERE user_name = :user

-- name: delete-strategy
DELETE FROM strategies WHERE user_name = :user AND id = :id

-- name: begin-audit
INSERT INTO audit (time, user_name, token_id, action, subject) VALUES (:time, :user, :tokenId, :action, :subject)
RETURNING number

-- name: end-audit
UPDATE audit SET status = :status, subject = :subject WHERE number = :number

-- name: list-audit
SELECT number, time, user_name, token_id, action, subject, status FROM audit
WHERE number > :after
ORDER BY number
LIMIT :limit
