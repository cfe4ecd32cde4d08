"""Before 3.51.3, SQLite can lose commits if a checkpoint runs while another connection writes."""

import sqlite3
from contextlib import closing

import pytest

from formular.store.database import LOG_BYTES, Database, companion


@pytest.fixture
def db(depot):
    depot.db.run("CREATE TABLE ballast (content BLOB)")
    return depot.db


def write(db, size):
    with db.transaction():
        db.run("INSERT INTO ballast VALUES (zeroblob(?))", size)


def test_sqlite_makes_no_checkpoint_of_its_own(db):
    before = db.path.stat().st_size
    db.run("INSERT INTO ballast VALUES (zeroblob(?))", 2 * LOG_BYTES)
    assert db.path.stat().st_size == before


def test_the_log_stays_short(db):
    for _ in range(13):
        write(db, LOG_BYTES // 4)
        assert companion(db.path, "-wal").stat().st_size < 1.3 * LOG_BYTES
    assert db.path.stat().st_size > 2 * LOG_BYTES


def test_nobody_can_write_during_a_checkpoint(db, monkeypatch):
    connect, tried = Database._connection, []

    def try_to_write(sql):
        if "wal_checkpoint" in sql:
            with closing(connect(db, "mode=rw", 0)) as other:
                try:
                    other.execute("BEGIN IMMEDIATE")
                except sqlite3.OperationalError as error:
                    tried.append(error.sqlite_errorname)

    def watched(*arguments):
        connection = connect(*arguments)
        connection.set_trace_callback(try_to_write)
        return connection

    monkeypatch.setattr(Database, "_connection", watched)
    write(db, 2 * LOG_BYTES)
    assert tried == ["SQLITE_BUSY"]


def test_a_checkpoint_is_left_to_whoever_has_begun_to_write(db, monkeypatch):
    checkpoint, before = db._checkpoint, db.path.stat().st_size
    with closing(Database(db.path)) as other:
        monkeypatch.setattr(db, "_checkpoint", lambda: (other.run("BEGIN IMMEDIATE"), checkpoint()))
        write(db, 2 * LOG_BYTES)
        assert db.path.stat().st_size == before
        other.run("ROLLBACK")
        write(other, 1)
        assert db.path.stat().st_size > 2 * LOG_BYTES
