-- name: insert
INSERT INTO tokens (id, sha256, user_name, role, live, created_at)
VALUES (:id, :sha256, :user, :role, :live, :createdAt)
ON CONFLICT DO NOTHING

-- name: find-valid
SELECT id, user_name, role, live, created_at, revoked_at FROM tokens WHERE sha256 = :sha256 AND revoked_at IS NULL

-- name: list
SELECT id, user_name, role, live, created_at, revoked_at FROM tokens WHERE id > :after ORDER BY id LIMIT :limit

-- name: revoke
UPDATE tokens SET revoked_at = COALESCE(revoked_at, :now) WHERE id = :id
