-- The ledger is the truth: everything that happened, in order, each entry chained to the one before.
-- It is the audit trail too. docs/data.md describes the entries.
CREATE TABLE ledger (
    seq     INTEGER PRIMARY KEY,
    id      TEXT NOT NULL UNIQUE,
    kind    TEXT NOT NULL,
    subject TEXT NOT NULL,
    -- Orders the entries of a subject, across workstations and clock changes.
    tick    INTEGER NOT NULL,
    hash    BLOB NOT NULL,
    -- JSON; deflated when long.
    content BLOB NOT NULL
) STRICT;
CREATE INDEX ledger_subject ON ledger (subject, kind, tick);
CREATE INDEX ledger_kind ON ledger (kind);

-- Attached files and checklist definitions, by SHA-256.
CREATE TABLE blobs (
    digest  TEXT PRIMARY KEY,
    content BLOB NOT NULL
) STRICT;

CREATE TRIGGER ledger_never_changes BEFORE UPDATE ON ledger BEGIN SELECT RAISE(ABORT, 'immutable'); END;
CREATE TRIGGER ledger_never_shrinks BEFORE DELETE ON ledger BEGIN SELECT RAISE(ABORT, 'immutable'); END;
CREATE TRIGGER blobs_never_change BEFORE UPDATE ON blobs BEGIN SELECT RAISE(ABORT, 'immutable'); END;
CREATE TRIGGER blobs_never_shrink BEFORE DELETE ON blobs BEGIN SELECT RAISE(ABORT, 'immutable'); END;

-- What belongs to this workstation alone.
CREATE TABLE settings (
    key   TEXT PRIMARY KEY,
    value BLOB NOT NULL
) STRICT;

-- Tells this database's backups from those of others.
INSERT INTO settings VALUES ('database-id', CAST(json_quote(hex(randomblob(16))) AS BLOB));

CREATE TABLE pins (
    person   TEXT PRIMARY KEY,
    salt     BLOB NOT NULL,
    hash     BLOB NOT NULL,
    failures INTEGER NOT NULL DEFAULT 0,
    -- Unix time of the last failure.
    failed   REAL NOT NULL DEFAULT 0
) STRICT;

-- The register and its look-ups follow from the ledger.
CREATE TABLE components (
    code    TEXT NOT NULL UNIQUE,
    kind    TEXT NOT NULL,
    number  TEXT NOT NULL,
    folded  TEXT NOT NULL,
    drawing TEXT NOT NULL,
    state   TEXT NOT NULL CHECK (state IN ('awaiting', 'fit', 'in-repair', 'scrapped')),
    -- The number of the wagon or assembly that carries it.
    place   TEXT NOT NULL,
    holder  TEXT NOT NULL,
    changed TEXT NOT NULL,
    search  TEXT NOT NULL
) STRICT;
CREATE INDEX components_number ON components (folded, kind);
CREATE INDEX components_state ON components (state, changed);
CREATE INDEX components_changed ON components (changed);
-- A search reads only this index, newest first, and stops at a page.
CREATE INDEX components_search ON components (changed, search, kind, state);
CREATE INDEX components_kind ON components (kind, changed);
CREATE INDEX components_holder ON components (holder) WHERE holder != '';

CREATE TABLE heats (
    heat      TEXT NOT NULL,
    component TEXT NOT NULL REFERENCES components (code),
    PRIMARY KEY (heat, component)
) STRICT, WITHOUT ROWID;
CREATE INDEX heats_component ON heats (component);

CREATE TABLE deadlines (
    component TEXT NOT NULL REFERENCES components (code),
    key       TEXT NOT NULL,
    day       TEXT NOT NULL,
    PRIMARY KEY (component, key)
) STRICT, WITHOUT ROWID;
CREATE INDEX deadlines_day ON deadlines (day);
CREATE INDEX deadlines_lasting ON deadlines (day) WHERE key NOT LIKE '%warranty';

-- Open inspections live here; closed ones follow from the ledger.
CREATE TABLE inspections (
    seq       INTEGER PRIMARY KEY,
    id        TEXT NOT NULL UNIQUE,
    component TEXT NOT NULL REFERENCES components (code),
    checklist TEXT NOT NULL,
    -- `ready` is open with nothing left to enter.
    status    TEXT NOT NULL CHECK (status IN ('open', 'ready', 'signed', 'annulled', 'cancelled')),
    verdict   TEXT NOT NULL CHECK (verdict IN ('pass', 'fail', 'incomplete')),
    -- Local time of signing or, until then, of starting.
    at        TEXT NOT NULL,
    number    TEXT NOT NULL,
    person    TEXT NOT NULL
) STRICT;
CREATE INDEX inspections_component ON inspections (component);
CREATE INDEX inspections_status ON inspections (status, at);
CREATE INDEX inspections_at ON inspections (at);
CREATE INDEX inspections_checklist ON inspections (checklist, status, at);
CREATE INDEX inspections_number ON inspections (number) WHERE number != '';

CREATE TABLE drafts (
    inspection  TEXT PRIMARY KEY REFERENCES inspections (id),
    -- The checklist and the depot's limits that it was started with.
    definition  TEXT NOT NULL REFERENCES blobs (digest),
    limits      TEXT NOT NULL REFERENCES blobs (digest),
    started     TEXT NOT NULL,
    follows     TEXT NOT NULL,
    step        TEXT NOT NULL,
    particulars BLOB NOT NULL
) STRICT;

-- The readings of open inspections. Closing one moves them into its ledger entry.
CREATE TABLE readings (
    inspection TEXT NOT NULL REFERENCES drafts (inspection) ON DELETE CASCADE,
    step       TEXT NOT NULL,
    position   INTEGER NOT NULL,
    reading    BLOB NOT NULL,
    PRIMARY KEY (inspection, step, position)
) STRICT, WITHOUT ROWID;

-- Of signed inspections, for trends and for tracing an instrument.
CREATE TABLE results (
    family     TEXT NOT NULL,
    inspection INTEGER NOT NULL REFERENCES inspections (seq),
    key        TEXT NOT NULL,
    failed     INTEGER NOT NULL,
    value      REAL,
    PRIMARY KEY (family, inspection, key)
) STRICT, WITHOUT ROWID;
CREATE INDEX results_failed ON results (inspection) WHERE failed;

CREATE TABLE instrument_uses (
    instrument TEXT NOT NULL,
    inspection INTEGER NOT NULL REFERENCES inspections (seq),
    PRIMARY KEY (instrument, inspection)
) STRICT, WITHOUT ROWID;

-- A lot's standing follows from the ledger. Only watched lots can call for work, so only they are read for
-- Today and before a signature. A finished lot is let go, and watched again when anything about it changes.
CREATE TABLE watched_lots (
    lot TEXT PRIMARY KEY
) STRICT, WITHOUT ROWID;

CREATE TABLE sampled (
    component TEXT NOT NULL,
    lot       TEXT NOT NULL,
    PRIMARY KEY (component, lot)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER lot_changes AFTER INSERT ON ledger WHEN new.kind IN ('lot', 'lot-closed')
BEGIN INSERT INTO watched_lots SELECT new.subject WHERE new.subject NOT IN watched_lots; END;
CREATE TRIGGER sample_changes AFTER INSERT ON ledger WHEN new.kind IN ('signed', 'annulled')
BEGIN INSERT INTO watched_lots SELECT lot FROM sampled WHERE component = new.subject AND lot NOT IN watched_lots; END;
