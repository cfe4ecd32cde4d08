-- The hub, for PostgreSQL 11 or later. The first workstation to come with the owner's account runs this.
SELECT pg_advisory_xact_lock(1179798860);
CREATE SCHEMA IF NOT EXISTS formular;

-- One row. A hub that is made anew gets another id, and every workstation then sends all that it has.
CREATE TABLE formular.hub (
    format integer NOT NULL,
    id     text NOT NULL
);
INSERT INTO formular.hub VALUES (1, md5(random()::text || clock_timestamp()::text));

-- Whose hub it is: the first workstation that has something to send says so.
CREATE TABLE formular.depot (
    sole boolean PRIMARY KEY DEFAULT true CHECK (sole),
    id   text NOT NULL
);

-- Each series of protocol numbers is granted to one workstation.
CREATE TABLE formular.series (
    series      text PRIMARY KEY,
    workstation text NOT NULL
);

-- Ledger entries, and before each the files that it names, in one hash chain.
CREATE TABLE formular.ledger (
    seq     bigint PRIMARY KEY,
    hash    bytea NOT NULL,
    -- SHA-256 of a file, or of an entry's JSON.
    digest  bytea NOT NULL UNIQUE,
    -- An entry's type, or 'file'.
    kind    text NOT NULL,
    account text NOT NULL,
    -- An entry is deflated when long, as on the workstations.
    content bytea NOT NULL
);
ALTER TABLE formular.ledger ALTER content SET STORAGE EXTERNAL;
CREATE INDEX ON formular.ledger (seq) WHERE kind = 'shop';

-- The lock is held until the commit, so rows become visible in the order of their numbers and leave no gap.
CREATE OR REPLACE FUNCTION formular.chain() RETURNS trigger LANGUAGE plpgsql SET search_path = pg_catalog AS $$
DECLARE
    previous record;
BEGIN
    PERFORM pg_advisory_xact_lock(1179798860);
    IF new.kind = 'file' THEN
        new.digest := sha256(new.content);
    END IF;
    IF EXISTS (SELECT FROM formular.ledger WHERE digest = new.digest) THEN
        RETURN NULL;
    END IF;
    SELECT seq, hash INTO previous FROM formular.ledger ORDER BY seq DESC LIMIT 1;
    new.seq := coalesce(previous.seq, 0) + 1;
    new.account := session_user;
    new.hash := sha256(
        coalesce(previous.hash, '') || sha256(new.content) || new.digest
        || convert_to(new.kind || ' ' || new.account, 'UTF8')
    );
    RETURN new;
END $$;
CREATE TRIGGER chain BEFORE INSERT ON formular.ledger FOR EACH ROW EXECUTE FUNCTION formular.chain();

-- Whoever may connect to this database may read and append, and nothing else.
GRANT USAGE ON SCHEMA formular TO PUBLIC;
GRANT SELECT ON ALL TABLES IN SCHEMA formular TO PUBLIC;
GRANT INSERT ON formular.depot, formular.series TO PUBLIC;
GRANT INSERT (digest, kind, content) ON formular.ledger TO PUBLIC;
