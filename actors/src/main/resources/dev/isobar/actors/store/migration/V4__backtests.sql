-- How far each model was from each settled day's outcome, for the bias correction. It outlives the session that saw it.
CREATE TABLE forecast_errors (
    station    TEXT NOT NULL,
    date       TEXT NOT NULL,
    model      TEXT NOT NULL,
    ensemble   INTEGER NOT NULL,
    celsius    DOUBLE PRECISION NOT NULL,
    settled_at BIGINT NOT NULL,
    session_id TEXT NOT NULL,
    PRIMARY KEY (station, date, model, ensemble)
);

-- A backtest runs on the node that took it, and is here so that any node can show or cancel it.
CREATE TABLE backtests (
    id        TEXT PRIMARY KEY,
    user_name TEXT NOT NULL,
    owner     TEXT NOT NULL,
    status    TEXT NOT NULL,
    progress  DOUBLE PRECISION NOT NULL,
    request   TEXT NOT NULL,
    error     TEXT,
    result    TEXT,
    report    TEXT
);
CREATE INDEX backtests_by_user ON backtests (user_name, id);
