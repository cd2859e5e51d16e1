-- name: insert-tape
INSERT INTO tape (id, time, data) VALUES (:id, :time, :data)

-- name: insert-steps
INSERT INTO steps (session_id, step, time, data, first_spec, first_state) VALUES (:id, :step, :time, :data, :spec, :state)
ON CONFLICT DO NOTHING

-- name: find-tape
SELECT data FROM tape WHERE id = :id

-- name: list-steps
SELECT step, data, first_spec, first_state FROM steps WHERE session_id = :id AND step > :after ORDER BY step LIMIT :limit

-- name: list-steps-backwards
SELECT step, data, first_spec, first_state FROM steps WHERE session_id = :id AND step < :before ORDER BY step DESC LIMIT :limit

-- name: expire-steps
DELETE FROM steps WHERE (session_id, step) IN (SELECT session_id, step FROM steps WHERE time < :before ORDER BY time LIMIT :limit)

-- name: expire-tape
DELETE FROM tape WHERE id IN (SELECT id FROM tape WHERE time < :before ORDER BY time LIMIT :limit)
