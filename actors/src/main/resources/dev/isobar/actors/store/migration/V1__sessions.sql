-- One script serves SQLite and PostgreSQL. Times are epoch milliseconds. The decimal placeholder is NUMERIC on
-- PostgreSQL and TEXT on SQLite, whose NUMERIC would round to a double.

-- Compiled strategies, so that a session keeps its code on any node.
CREATE TABLE programs (
    sha256 TEXT PRIMARY KEY,
    code   TEXT NOT NULL
);

-- What a session was asked to be. Only a reload changes it.
CREATE TABLE sessions (
    id             TEXT PRIMARY KEY,
    user_name      TEXT NOT NULL,
    request_sha256 TEXT NOT NULL,
    created_at     BIGINT NOT NULL,
    spec           TEXT NOT NULL
);
CREATE INDEX sessions_by_user ON sessions (user_name, id);

-- Where a session stands. Every commit rewrites its row, and only if the epoch is still the writer's.
CREATE TABLE session_states (
    id      TEXT PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
    epoch   BIGINT NOT NULL,
    step    BIGINT NOT NULL,
    owner   TEXT NOT NULL,
    active  INTEGER NOT NULL,
    status  TEXT NOT NULL,
    cash    ${decimal} NOT NULL,
    equity  ${decimal} NOT NULL,
    summary TEXT NOT NULL,
    state   TEXT
);
CREATE INDEX session_states_by_owner ON session_states (active, owner);

CREATE TABLE orders (
    session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
    number     BIGINT NOT NULL,
    step       BIGINT NOT NULL,
    order_id   TEXT NOT NULL,
    market_id  TEXT NOT NULL,
    status     TEXT NOT NULL,
    body       TEXT NOT NULL,
    PRIMARY KEY (session_id, number)
);
CREATE INDEX orders_by_step ON orders (session_id, step);

CREATE TABLE fills (
    session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
    number     BIGINT NOT NULL,
    time       BIGINT NOT NULL,
    order_id   TEXT NOT NULL,
    market_id  TEXT NOT NULL,
    side       TEXT NOT NULL,
    qty        ${decimal} NOT NULL,
    px         ${decimal} NOT NULL,
    fee        ${decimal} NOT NULL,
    body       TEXT NOT NULL,
    PRIMARY KEY (session_id, number)
);

-- Every change of cash. A session's amounts add up to its cash less its initial cash.
CREATE TABLE ledger (
    session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
    number     BIGINT NOT NULL,
    time       BIGINT NOT NULL,
    cause      TEXT NOT NULL,
    market_id  TEXT NOT NULL,
    amount     ${decimal} NOT NULL,
    balance    ${decimal} NOT NULL,
    PRIMARY KEY (session_id, number)
);

CREATE TABLE equity (
    session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
    time       BIGINT NOT NULL,
    cash       ${decimal} NOT NULL,
    equity     ${decimal} NOT NULL,
    PRIMARY KEY (session_id, time)
);

CREATE TABLE logs (
    session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
    number     BIGINT NOT NULL,
    time       BIGINT NOT NULL,
    level      TEXT NOT NULL,
    message    TEXT NOT NULL,
    PRIMARY KEY (session_id, number)
);

-- Only a token's hash is kept.
CREATE TABLE tokens (
    id         TEXT PRIMARY KEY,
    sha256     TEXT NOT NULL UNIQUE,
    user_name  TEXT NOT NULL,
    role       TEXT NOT NULL,
    live       INTEGER NOT NULL,
    created_at BIGINT NOT NULL,
    revoked_at BIGINT
);
