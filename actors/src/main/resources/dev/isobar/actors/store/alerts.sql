-- name: count
SELECT COUNT(*) FROM alerts WHERE target = :target AND kind = :kind

-- name: insert
INSERT INTO alerts (target, id, time, kind, subject, text, data, attempts)
VALUES (:target, :id, :time, :kind, :subject, :text, :data, :attempts)
ON CONFLICT DO NOTHING

-- name: next
-- Fills wait for everything else. After every few tries, an alert lets those behind it have theirs.
SELECT id, time, kind, subject, text, data, attempts FROM alerts
WHERE target = :target
ORDER BY CASE WHEN kind = 'fill' THEN 1 ELSE 0 END, attempts / 6, number
LIMIT :limit

-- name: count-attempt
UPDATE alerts SET attempts = attempts + 1 WHERE target = :target AND id = :id

-- name: delete
DELETE FROM alerts WHERE target = :target AND id = :id

-- name: expire
DELETE FROM alerts WHERE time < :before

-- name: expire-senders
DELETE FROM alert_senders WHERE expires_at < :before

-- name: find-sender
SELECT owner, expires_at FROM alert_senders WHERE target = :target

-- name: replace-sender
INSERT INTO alert_senders (target, owner, expires_at) VALUES (:target, :owner, :expiresAt)
ON CONFLICT (target) DO UPDATE SET owner = excluded.owner, expires_at = excluded.expires_at
WHERE alert_senders.owner = :oldOwner AND alert_senders.expires_at = :oldExpiresAt
