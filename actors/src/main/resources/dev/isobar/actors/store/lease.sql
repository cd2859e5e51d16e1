-- PostgreSQL only.

-- name: now
SELECT (EXTRACT(EPOCH FROM clock_timestamp()) * 1000)::BIGINT

-- name: holders
SELECT owner, renewed_at AS mark FROM lease_holders

-- name: session-owners
SELECT owner, SUM(step) AS mark FROM session_states WHERE active = 1 AND owner <> '' GROUP BY owner

-- name: lock
-- It waits for renewals and claims that are under way, and lets readers and pg_dump through.
LOCK TABLE lease_holders IN EXCLUSIVE MODE

-- name: add
INSERT INTO lease_holders (owner, renewed_at) VALUES (:owner, :now)
ON CONFLICT (owner) DO UPDATE SET renewed_at = excluded.renewed_at

-- name: renew
UPDATE lease_holders SET renewed_at = (EXTRACT(EPOCH FROM clock_timestamp()) * 1000)::BIGINT WHERE owner = :owner

-- name: mark-draining
UPDATE lease_holders SET draining = 1 WHERE owner = :owner

-- name: draining
SELECT owner FROM lease_holders WHERE draining = 1

-- name: remove
DELETE FROM lease_holders WHERE owner = :owner

-- name: remove-all
DELETE FROM lease_holders

-- name: pin
SELECT owner FROM lease_holders WHERE owner = :owner FOR KEY SHARE
