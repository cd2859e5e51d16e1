-- name: orders
SELECT number AS position, body FROM orders WHERE session_id = :id AND number > :after ORDER BY number LIMIT :limit

-- name: orders-changed
SELECT number AS position, body FROM orders
WHERE session_id = :id AND step > :afterStep AND step <= :throughStep AND number > :after
ORDER BY number
LIMIT :limit

-- name: order-changes
-- In the order of orders_by_step. Sorted by number alone, it would be read along the primary key, from the first order.
SELECT step, number AS position, body FROM orders
WHERE session_id = :id AND step >= :step AND step <= :throughStep AND (step > :step OR number > :after)
ORDER BY step, number
LIMIT :limit

-- name: fills
SELECT number AS position, body FROM fills WHERE session_id = :id AND number > :after ORDER BY number LIMIT :limit

-- name: ledger
SELECT number AS position, time, cause, market_id, amount, balance FROM ledger
WHERE session_id = :id AND number > :after
ORDER BY number
LIMIT :limit

-- name: equity
SELECT time AS position, cash, equity FROM equity WHERE session_id = :id AND time > :after ORDER BY time LIMIT :limit

-- name: logs
SELECT number AS position, time, level, message FROM logs
WHERE session_id = :id AND number > :after
ORDER BY number
LIMIT :limit

-- name: head
SELECT step,
       COALESCE((SELECT number FROM orders WHERE session_id = :id ORDER BY number DESC LIMIT 1), 0) AS orders,
       COALESCE((SELECT number FROM fills WHERE session_id = :id ORDER BY number DESC LIMIT 1), 0) AS fills,
       COALESCE((SELECT number FROM logs WHERE session_id = :id ORDER BY number DESC LIMIT 1), 0) AS logs
FROM session_states
WHERE id = :id

-- name: forecast-errors
SELECT model, ensemble, date, celsius, settled_at FROM forecast_errors WHERE station = :station ORDER BY date DESC LIMIT 500
