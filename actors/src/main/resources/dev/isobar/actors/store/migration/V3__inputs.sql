-- The inputs that sessions have seen, each kept once however many saw it: deflated CBOR, one row a transaction.
CREATE TABLE tape (
    id   BIGINT PRIMARY KEY,
    time BIGINT NOT NULL,
    data ${bytes} NOT NULL
);
CREATE INDEX tape_by_time ON tape (time);

-- The steps of one commit: when each was taken, and where on the tape its inputs are. An owner's first row also has
-- the spec and the state that it began with.
CREATE TABLE steps (
    session_id  TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
    step        BIGINT NOT NULL,
    time        BIGINT NOT NULL,
    data        ${bytes} NOT NULL,
    first_spec  TEXT,
    first_state TEXT,
    PRIMARY KEY (session_id, step)
);
CREATE INDEX steps_by_time ON steps (time);
