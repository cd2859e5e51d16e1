-- A commit whose outcome is unknown is sent again, so every statement here can be repeated.

-- name: state
-- The epoch fences off an old owner; the step, a timed-out attempt that lands late. A failed session comes back to
-- life only with :revives.
UPDATE session_states
SET step = :step, owner = :owner, active = :active, status = :status, cash = :cash, equity = :equity,
    pnl_micros = :pnlMicros, summary = :summary, state = :state
WHERE id = :id AND epoch = :epoch AND step <= :step
  AND (status <> 'failed' OR :status IN ('failed', 'stopped', 'settled') OR :revives = 1)

-- name: blocked-reason
UPDATE sessions SET hindrance = :cause WHERE id = :id

-- name: spec
UPDATE sessions SET spec = :spec WHERE id = :id

-- name: order
INSERT INTO orders (session_id, number, step, order_id, market_id, status, body)
VALUES (:id, :number, :step, :orderId, :marketId, :status, :body)
ON CONFLICT (session_id, number) DO UPDATE SET step = excluded.step, status = excluded.status, body = excluded.body

-- name: fill
INSERT INTO fills (session_id, number, time, order_id, market_id, side, qty, px, fee, body)
VALUES (:id, :number, :timeMs, :orderId, :marketId, :side, :qty, :px, :fee, :body)
ON CONFLICT DO NOTHING

-- name: cash
INSERT INTO ledger (session_id, number, time, cause, market_id, amount, balance)
VALUES (:id, :number, :timeMs, :cause, :marketId, :amount, :balance)
ON CONFLICT DO NOTHING

-- name: equity
INSERT INTO equity (session_id, time, cash, equity) VALUES (:id, :timeMs, :cash, :equity)
ON CONFLICT (session_id, time) DO UPDATE SET cash = excluded.cash, equity = excluded.equity

-- name: log
INSERT INTO logs (session_id, number, time, level, message) VALUES (:id, :number, :timeMs, :level, :message)
ON CONFLICT DO NOTHING

-- name: trim-logs
DELETE FROM logs WHERE session_id = :id AND number <= :through

-- name: forecast-error
INSERT INTO forecast_errors (station, date, model, ensemble, celsius, settled_at, session_id)
VALUES (:station, :date, :model, :ensemble, :celsius, :settledAt, :id)
ON CONFLICT DO NOTHING
