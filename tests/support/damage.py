"""What happens to a database behind the program's back."""

import sqlite3
from contextlib import closing, contextmanager

from formular.store import ledger, schema, settings
from formular.store.database import Database


@contextmanager
def editing(path):
    """As in a database editor, by someone who lifts the triggers and puts them back."""
    with closing(Database(path)) as db:
        triggers = db.rows("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'")
        for name, _sql in triggers:
            db.run(f"DROP TRIGGER {name}")
        yield db
        for _name, sql in triggers:
            db.run(sql)


def edit(path, sql, *values):
    with editing(path) as db:
        assert db.run(sql, *values).rowcount != 0


def reword(path, id, old, new):
    with editing(path) as db:
        content = ledger.get(db, id)
        assert old in content
        db.run("UPDATE ledger SET content = ? WHERE id = ?", content.replace(old, new), id)


def rechain(path):
    """Make every hash, and the head, agree with whatever the ledger now holds."""
    with editing(path) as db:
        head = (0, b"")
        for link in list(ledger.links(db)):
            head = (head[0] + 1, ledger.chain(head[1], ledger.unpack(link.packed)))
            db.run("UPDATE ledger SET seq = ?, hash = ? WHERE id = ?", *head, link.id)
        settings.put(db, ledger.HEAD, head)


def overwrite(path, offset, content):
    with path.open("rb+") as file:
        file.seek(offset)
        file.write(content)


def foreign_database(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript("CREATE TABLE stock (name); INSERT INTO stock VALUES ('bolt')")


def add_migration(monkeypatch, folder, sql):
    """The next release, in this process."""
    known = schema.migrations()
    file = folder / f"{len(known) + 1:04}_test.sql"
    file.write_text(sql, encoding="utf-8")
    monkeypatch.setattr(schema, "migrations", lambda: [*known, file])


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
