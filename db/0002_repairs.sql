-- What Today lists: parts in doubt, which follows from the ledger, and parts that an upgrade found unfit.
CREATE TABLE attention (
    component TEXT NOT NULL,
    cause     TEXT NOT NULL CHECK (cause IN ('doubt', 'upgrade')),
    PRIMARY KEY (component, cause)
) STRICT, WITHOUT ROWID;

-- The rule of fitness has changed. The program judges every part again before it lists any, and takes those
-- that are still fit out of this table.
INSERT INTO attention SELECT code, 'upgrade' FROM components WHERE state = 'fit';
INSERT INTO settings SELECT 'lists-outdated', CAST('true' AS BLOB) FROM ledger LIMIT 1;

-- The latest time that this workstation's clock has shown. A merge ends in a note, so what follows is our own.
INSERT INTO settings
SELECT 'clock-mark', CAST(strftime('"%Y-%m-%dT%H:%M:%SZ"', tick / 1000000, 'unixepoch') AS BLOB) FROM ledger
WHERE seq >= (SELECT coalesce(max(seq), 0) FROM ledger WHERE kind = 'noted') ORDER BY tick DESC LIMIT 1;

-- Release 1 kept the day on which an imported row was measured apart from its readings.
UPDATE readings SET reading = CAST(
    json_set(CAST(reading AS TEXT), '$.day', json_extract(CAST(value AS TEXT), '$')) AS BLOB
) FROM settings WHERE key = 'measured-on/' || inspection;

-- A number is now compared by its parts, which only its kind's rules know: the program keys each anew.
INSERT INTO settings SELECT 'numbers-outdated', CAST('true' AS BLOB) FROM components LIMIT 1;

-- Short summaries of the parts in stock. Each is made when first needed, and dropped by the part's next entry.
CREATE TABLE summaries (
    component TEXT PRIMARY KEY,
    summary   BLOB NOT NULL
) STRICT, WITHOUT ROWID;
CREATE TRIGGER summary_is_outdated AFTER INSERT ON ledger
BEGIN DELETE FROM summaries WHERE component = new.subject; END;

-- What the register shows beside a part's state. Its kind's overview.toml says which type, term and sizes.
-- The program fills these and `waiting` when it finds the lists outdated.
ALTER TABLE components ADD COLUMN type TEXT NOT NULL DEFAULT '';
ALTER TABLE components ADD COLUMN owner TEXT NOT NULL DEFAULT '';
ALTER TABLE components ADD COLUMN term TEXT;
ALTER TABLE components ADD COLUMN size_1 REAL;
ALTER TABLE components ADD COLUMN size_2 REAL;
ALTER TABLE components ADD COLUMN size_3 REAL;
-- A bit for each size that comes from a journal and not from a signed record.
ALTER TABLE components ADD COLUMN imported INTEGER NOT NULL DEFAULT 0;
CREATE INDEX components_type ON components (type) WHERE type != '';
CREATE INDEX components_owner ON components (owner) WHERE owner != '';
CREATE INDEX components_stock ON components (kind, size_1, state, place) WHERE place = '' AND state != 'scrapped';

-- The operations that can be done now to each part in repair.
CREATE TABLE waiting (
    component TEXT NOT NULL REFERENCES components (code),
    checklist TEXT NOT NULL,
    since     TEXT NOT NULL,
    judged    TEXT NOT NULL,
    PRIMARY KEY (component, checklist)
) STRICT, WITHOUT ROWID;

-- The entries that wait to be sent to the hub. A workstation that has none keeps this empty.
CREATE TABLE outbox (
    seq INTEGER PRIMARY KEY
) STRICT;
CREATE TRIGGER entry_waits AFTER INSERT ON ledger WHEN EXISTS (SELECT 1 FROM settings WHERE key = 'hub')
BEGIN INSERT OR IGNORE INTO outbox VALUES (new.seq); END;
