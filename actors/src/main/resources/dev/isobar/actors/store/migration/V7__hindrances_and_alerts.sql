-- Why a session cannot trade. It is kept apart from the state, which is what such a session may be unable to write.
ALTER TABLE sessions ADD COLUMN hindrance TEXT;

-- 0.1.0 makes a failed session inactive even if it holds something. This is the step at which an inactive one was last
-- seen to hold nothing.
ALTER TABLE session_states ADD COLUMN flat_at_step BIGINT NOT NULL DEFAULT -1;

-- An alert that has yet to reach one target. A target is named by a hash, because its URL is a secret.
CREATE TABLE alerts (
    number   ${serial},
    target   TEXT NOT NULL,
    id       TEXT NOT NULL,
    time     BIGINT NOT NULL,
    kind     TEXT NOT NULL,
    subject  TEXT NOT NULL,
    text     TEXT NOT NULL,
    data     TEXT NOT NULL,
    attempts INTEGER NOT NULL,
    UNIQUE (target, id)
);
CREATE INDEX alerts_by_kind ON alerts (target, kind);

-- The one node that sends to a target at present.
CREATE TABLE alert_senders (
    target     TEXT PRIMARY KEY,
    owner      TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
