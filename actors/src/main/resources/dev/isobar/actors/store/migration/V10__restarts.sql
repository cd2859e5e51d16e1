-- Set while a node hands its sessions over before it stops. It is given no others meanwhile.
ALTER TABLE lease_holders ADD COLUMN draining INTEGER NOT NULL DEFAULT 0;

-- Live sessions resume first. An index, unlike a column, also covers those that a node of 0.1.0 inserts. Users' text
-- cannot match, since its quotes are escaped in the spec.
CREATE INDEX live_sessions ON sessions (id) WHERE spec LIKE '%"mode":"LIVE"%';
