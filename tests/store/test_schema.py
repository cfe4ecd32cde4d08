import json
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from formular.errors import Refusal
from formular.store import blobs, ledger, schema
from formular.store.database import Damaged, Database, companion
from formular.workshop.inspections import signing
from formular.workshop.ledger.depot import Depot
from formular.workshop.safekeeping import restoring, verifying
from tests.support.damage import add_migration, files_in, foreign_database, overwrite
from tests.support.depot import signed

VERSION = len(schema.migrations())
ADDITION = "ALTER TABLE components ADD COLUMN shelf TEXT NOT NULL DEFAULT 'a;b';\nCREATE TABLE later (a TEXT)"


def version_of(path):
    with closing(Database(path)) as db:
        return db.value("PRAGMA user_version")


def newer(path):
    with closing(schema.open_database(path)) as db:
        db.run("PRAGMA user_version = 9999")


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (foreign_database, "another program"),
        (newer, "newer Formular"),
        (lambda path: path.write_text("number;drawing\n" * 50), "not a Formular database"),
        (lambda path: path.write_bytes(b"SQLite format 3\0"), "not a Formular database"),
    ],
)
def test_a_file_that_is_not_ours_is_refused_untouched(tmp_path, make, words):
    make(tmp_path / "some.db")
    before = files_in(tmp_path)
    with pytest.raises(Refusal, match=words):
        schema.open_database(tmp_path / "some.db")
    assert files_in(tmp_path) == before


def test_a_newer_version_that_is_still_in_the_log_is_refused_untouched(depot, tmp_path):
    depot.db.run("PRAGMA user_version = 9999")
    crashed = tmp_path / "crashed.db"
    for suffix in ("", "-wal"):
        shutil.copyfile(companion(depot.path, suffix), companion(crashed, suffix))
    before = files_in(tmp_path)
    with pytest.raises(schema.Newer):
        schema.open_database(crashed)
    assert before.items() <= files_in(tmp_path).items()


def test_an_emptied_database_with_a_log_is_not_taken_for_a_new_one(tmp_path):
    (tmp_path / "a.db").touch()
    (tmp_path / "a.db-wal").write_bytes(b"the last writes")
    with pytest.raises(Damaged):
        schema.open_database(tmp_path / "a.db")
    assert (tmp_path / "a.db-wal").read_bytes() == b"the last writes"


def test_any_file_name_opens(tmp_path):
    path = tmp_path / "Депо №1 #2 100%25 & a=b.db"
    schema.open_database(path).close()
    assert list(tmp_path.iterdir()) == [path]


def test_writes_are_synchronous_and_checked(depot):
    pragmas = ("journal_mode", "synchronous", "foreign_keys")
    assert [depot.db.value(f"PRAGMA {each}") for each in pragmas] == ["wal", 2, 1]


def test_a_migration_follows_a_backup_that_can_be_restored(depot, tmp_path, monkeypatch):
    record = signed(depot)  # Still in the log: the depot is open.
    add_migration(monkeypatch, tmp_path, ADDITION)
    with depot.reopen() as upgraded:
        assert upgraded.db.value("SELECT shelf FROM components") == "a;b"
        assert upgraded.db.rows("SELECT * FROM later") == []
        assert upgraded.db.value("PRAGMA foreign_keys") == 1
        assert verifying.verify(upgraded).findings == ()
    depot.close()
    copy = depot.path.with_name(f"formular.before-upgrade-{VERSION}.db")
    before = copy.read_bytes()
    assert (version_of(copy), version_of(depot.path)) == (VERSION, VERSION + 1)
    assert verifying.verify_file(copy).sound
    restoring.restore(depot.path, copy)
    with Depot(depot.path) as restored:
        assert signing.protocol(restored, record.number).record == record
    assert copy.read_bytes() == before
    assert list(depot.path.parent.glob("*before-upgrade*")) == [copy]


@pytest.mark.parametrize("fault", ["SELECT nothing FROM nowhere;", "DELETE FROM components;"])
def test_a_failed_migration_changes_nothing(depot, tmp_path, monkeypatch, fault):
    signed(depot)
    before = list(depot.db.connection.iterdump())
    add_migration(monkeypatch, tmp_path, f"CREATE TABLE later (a TEXT);\n{fault}\n")
    with pytest.raises(Refusal, match="could not be upgraded"):
        depot.reopen()
    assert list(depot.db.connection.iterdump()) == before
    assert version_of(depot.path) == VERSION


def test_without_its_backup_there_is_no_migration(depot, tmp_path, monkeypatch):
    add_migration(monkeypatch, tmp_path, ADDITION)
    depot.path.with_name(f"formular.before-upgrade-{VERSION}.db").mkdir()
    with pytest.raises(Refusal, match="Cannot write"):
        depot.reopen()
    assert version_of(depot.path) == VERSION


def test_a_damaged_database_is_not_migrated(depot, tmp_path, monkeypatch):
    page = depot.db.value("SELECT rootpage FROM sqlite_schema WHERE name = 'ledger_kind'")
    depot.close()
    overwrite(depot.path, (page - 1) * 4096, bytes(4096))
    add_migration(monkeypatch, tmp_path, ADDITION)
    with pytest.raises(Damaged):
        depot.reopen()
    assert version_of(depot.path) == VERSION
    assert list(depot.path.parent.iterdir()) == [depot.path]


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE ledger SET tick = 0",
        "DELETE FROM ledger",
        "INSERT OR REPLACE INTO ledger SELECT * FROM ledger",
        "UPDATE blobs SET content = x'00'",
        "DELETE FROM blobs",
    ],
)
def test_the_triggers_refuse_any_change(depot, sql):
    signed(depot)
    with pytest.raises(RuntimeError, match="immutable"):
        depot.db.run(sql)


@pytest.mark.parametrize("head", [b"[", b'[1,""]'])
def test_nothing_is_appended_under_a_mangled_head(depot, head):
    depot.db.run("UPDATE settings SET value = ? WHERE key = ?", head, ledger.HEAD)
    with pytest.raises(Damaged):
        signed(depot)


def test_the_manuals_script_reads_the_ledger_without_the_program(depot):
    record = signed(depot)
    manual = (Path(__file__).parents[2] / "docs" / "data.md").read_text(encoding="utf-8")
    script = manual.split("```python")[1].split("```")[0]
    lines = subprocess.check_output([sys.executable, "-I", "-c", script, depot.path]).splitlines()
    assert json.loads(lines[-1])["event"]["record"]["number"] == record.number


def test_a_stored_file_is_kept_once_and_a_lost_table_is_not_made_anew(depot):
    assert blobs.put(depot.db, b"00123") == blobs.put(depot.db, b"00123")
    assert depot.db.rows("SELECT content FROM blobs WHERE length(content) = 5") == [(b"00123",)]
    depot.db.run("DROP TABLE blobs")
    with pytest.raises(Damaged):
        blobs.put(depot.db, b"00123")
