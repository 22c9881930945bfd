-- "TRNS", and the schema version.
PRAGMA application_id = 1414680147;
PRAGMA user_version = 1;

CREATE TABLE jobs (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    command TEXT NOT NULL,
    title TEXT NOT NULL,
    submitted TEXT NOT NULL,
    -- A running job is stored as queued, which is what it is after a crash.
    state TEXT NOT NULL CHECK (state IN ('queued', 'done', 'failed', 'cancelled')),
    progress REAL NOT NULL DEFAULT 0,
    seconds REAL NOT NULL DEFAULT 0,
    idempotency_key TEXT UNIQUE,
    -- SHA-256 of the submission, to tell a retry from another use of the key.
    digest BLOB NOT NULL,
    error TEXT,
    summary TEXT
) STRICT;
CREATE INDEX jobs_by_state ON jobs (state);

-- Apart, so that a change of state does not rewrite a large input.
CREATE TABLE submissions (
    id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    options TEXT NOT NULL,
    input TEXT NOT NULL
) STRICT;
