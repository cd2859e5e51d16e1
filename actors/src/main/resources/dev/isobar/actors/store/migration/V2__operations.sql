-- What a session takes of its user's cap on exposure, and the schedule that started it, if any.
ALTER TABLE sessions ADD COLUMN stake_micros BIGINT NOT NULL DEFAULT 0;
ALTER TABLE sessions ADD COLUMN schedule_id TEXT NOT NULL DEFAULT '';
CREATE INDEX sessions_by_schedule ON sessions (schedule_id);

-- In millionths, so that either database can add it up exactly.
ALTER TABLE session_states ADD COLUMN pnl_micros BIGINT NOT NULL DEFAULT 0;

-- A row to lock, so that two nodes cannot both fit a session under one user's caps.
CREATE TABLE user_locks (
    user_name TEXT PRIMARY KEY
);

-- It has a row while the switch is on.
CREATE TABLE kill_switch (
    id        INTEGER PRIMARY KEY CHECK (id = 1),
    user_name TEXT NOT NULL,
    reason    TEXT NOT NULL,
    since     BIGINT NOT NULL
);

-- A deleted schedule keeps its row, because its sessions keep its id.
CREATE TABLE schedules (
    id        TEXT PRIMARY KEY,
    user_name TEXT NOT NULL,
    active    INTEGER NOT NULL,
    spec      TEXT NOT NULL,
    error     TEXT
);

-- Strategies saved through the API. They are here, not in a folder, so that every node has them.
CREATE TABLE strategies (
    user_name TEXT NOT NULL,
    id        TEXT NOT NULL,
    source    TEXT NOT NULL,
    PRIMARY KEY (user_name, id)
);

-- A row is written before the change is tried. A status of null means that the node died before it knew the outcome.
CREATE TABLE audit (
    number    ${serial},
    time      BIGINT NOT NULL,
    user_name TEXT NOT NULL,
    token_id  TEXT NOT NULL,
    action    TEXT NOT NULL,
    subject   TEXT NOT NULL,
    status    INTEGER
);
