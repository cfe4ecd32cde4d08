"""Whatever was vouched for, a routine run finds what a first one does."""

import gc
import shutil
import sqlite3
import weakref
from contextlib import closing

import pytest

from formular.cli import main
from formular.store import ledger, lookups, settings
from formular.store.database import companion
from formular.workshop.ledger import history, list_vouchers
from formular.workshop.parts import passports, servicing
from formular.workshop.safekeeping import backups, ledger_check, lookup_check, vouchers
from formular.workshop.safekeeping.verifying import verify, verify_file
from tests.support.damage import edit, editing, rechain, reword
from tests.support.depot import WHEELSET, signed

CHANGES = {
    "TEXT": "{0} || '1'",
    "BLOB": "CAST({0} || '1' AS BLOB)",
    "INTEGER": "{0} + 900",
    "REAL": "{0} + 1e-9",
}


@pytest.fixture
def vouching():
    """The program vouches for what it lists, as it does in a depot."""


@pytest.fixture
def record(depot, tmp_path):
    made = signed(depot)
    (tmp_path / "photo.jpg").write_bytes(b"a photograph")
    servicing.attach(depot, made.component, tmp_path / "photo.jpg")
    return made


def spy(monkeypatch, module, name):
    calls, real = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: calls.append(given[-1]) or real(*given))
    return calls


def test_only_the_parts_that_changed_are_put_together_again(depot, record, monkeypatch):
    verify(depot)
    loaded = spy(monkeypatch, lookup_check, "load")
    other = passports.register(depot, "wheelset", WHEELSET).code
    assert verify(depot).findings == verify(depot).findings == () and loaded == [other]
    assert main(["--db", str(depot.path), "verify", "--afresh"]) == 0
    assert loaded == [other, record.component, other]


def test_what_the_program_has_listed_is_not_put_together_at_a_first_run(depot, record, monkeypatch):
    loaded = spy(monkeypatch, lookup_check, "load")
    assert (verify(depot).findings, loaded) == ((), [])


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE inspections SET checklist = 'wheelset-arrival'",
        "UPDATE components SET kind = 'spring'",
        "UPDATE results SET value = value + 1",
        "DELETE FROM results",
        "INSERT INTO instrument_uses SELECT 'x', seq FROM inspections",
    ],
)
def test_later_work_does_not_vouch_for_an_edited_row(depot, record, tmp_path, sql):
    edit(depot.path, sql)
    servicing.attach(depot, record.component, tmp_path / "photo.jpg")
    assert verify(depot).has("lookup")


def test_lists_made_from_an_entry_that_was_edited_and_put_back_are_found(depot, record):
    number = history.load(depot, record.component).number.encode()
    first = depot.entries(record.component)[0].id
    reword(depot.path, first, number, b"forged")
    with depot.transaction():
        history.project(depot, history.load(depot, record.component))
    reword(depot.path, first, b"forged", number)
    assert [each.level for each in verify(depot).findings if each.level != "stale"] == ["lookup"]


def test_lists_made_from_a_part_of_the_history_are_found(depot, record):
    with depot.transaction():
        history.project(depot, history.compose(depot, record.component, depot.entries(record.component)[:2]))
    assert verify(depot).has("lookup")


def test_a_judged_history_is_freed_without_the_collector(sample):
    gc.disable()
    try:
        for code in lookup_check.component_codes(sample.db):
            part = lookup_check.load(sample.db, code)
            assert part.state
            held, part = weakref.ref(part), None
            assert held() is None
    finally:
        gc.enable()


@pytest.mark.parametrize("harm", ["rubbish", "folder", "release"])
def test_vouchers_that_are_damaged_or_of_another_release_save_nothing(depot, record, monkeypatch, harm):
    file = companion(depot.path, ".verified")
    verify(depot)
    if harm == "rubbish":
        file.write_bytes(b"\xff" * 21)
    elif harm == "folder":
        file.unlink()
        file.mkdir()
    else:
        monkeypatch.setattr(list_vouchers, "_release", lambda: b"next")
    loaded = spy(monkeypatch, lookup_check, "load")
    assert verify(depot).findings == () and loaded == [record.component]


def test_a_difference_is_found_again_until_it_is_mended(depot, record):
    edit(depot.path, "UPDATE components SET state = 'scrapped'")
    assert verify(depot).has("lookup") and verify(depot).has("lookup")


def test_a_change_of_any_column_of_the_lists_is_found_as_if_afresh(depot, record, tmp_path):
    passports.register(depot, "wheelset", WHEELSET | {"axle_heat": "7"})
    verify(depot)
    columns = [
        (table, *column)
        for table in lookups.TABLES
        for column in depot.db.rows("SELECT name, type FROM pragma_table_info(?)", table)
    ]
    depot.close()
    path, found = tmp_path / "changed.db", 0
    for table, name, type in columns:
        for suffix in ("", ".verified"):
            shutil.copyfile(companion(depot.path, suffix), companion(path, suffix))
        with closing(sqlite3.connect(path, isolation_level=None)) as editor:
            editor.executescript("PRAGMA ignore_check_constraints = ON; PRAGMA synchronous = OFF")
            value = CHANGES[type].format(f"ifnull({name}, 0)")
            changed = editor.execute(f"UPDATE {table} SET {name} = {value}").rowcount
        if changed:
            routine = verify_file(path).findings
            assert routine and routine == verify_file(path, afresh=True).findings, (table, name)
            found += 1
    assert found > 30


def test_results_swapped_between_a_parts_inspections_are_found(depot, record):
    signed(depot, record.component, back_to_back=["1450"] * 4)
    assert verify(depot).findings == ()
    for change in ("inspection + 10", "13 - inspection"):
        edit(depot.path, f"UPDATE results SET inspection = {change}")
    assert len(verify(depot).findings) == 2


def test_a_rechained_record_is_compared_with_its_lists_again(depot, record):
    verify(depot)
    reword(depot.path, record.id, b'"verdict":"pass"', b'"verdict":"fail"')
    rechain(depot.path)
    assert record.number in [each.about.protocol for each in verify(depot).findings]


def test_a_signed_record_that_is_chained_but_cannot_be_built_is_found(depot, record):
    verify(depot)
    reword(depot.path, record.id, b'"verdict":"pass"', b'"verdict":7')
    rechain(depot.path)
    assert verify(depot).has("record")


def test_a_backup_opens_only_the_entries_since_the_last(depot, record, monkeypatch):
    backups.back_up(depot)
    passports.register(depot, "wheelset", WHEELSET)
    opened = spy(monkeypatch, ledger_check, "_opened")
    backups.back_up(depot)
    latest = backups.back_up(depot)
    assert [each.seq for each in opened] == [ledger.head(depot.db)[0]]
    assert verify_file(latest.path).findings == ()


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        *(
            (f"UPDATE ledger SET {change} WHERE kind = 'signed'", "Protocol No.")
            for change in (
                "id = 'x'",
                "kind = 'cancelled'",
                "subject = '1'",
                "tick = 1",
                "hash = x'00'",
                "content = x'7b'",
            )
        ),
        ("UPDATE ledger SET subject = CAST(x'ff' AS TEXT) WHERE kind = 'signed'", "Protocol No."),
        ("UPDATE ledger SET seq = 0 WHERE seq = 1", "Entry 0"),
        (
            "INSERT INTO ledger SELECT -1, 'x', kind, subject, tick, hash, content FROM ledger LIMIT 1",
            "Entry -1",
        ),
        ("UPDATE ledger SET tick = 1 WHERE seq = (SELECT max(seq) FROM ledger)", "changed outside"),
        ("DELETE FROM ledger WHERE seq = 2", "No. 2"),
        ("DELETE FROM ledger WHERE kind IN ('attached', 'passport')", "Removed from the ledger"),
        ("UPDATE blobs SET content = x'00' WHERE length(content) = 12", "photo.jpg was changed"),
        ("DELETE FROM blobs WHERE length(content) = 12", "photo.jpg is missing"),
    ],
)
def test_a_routine_backup_finds_a_change_of_old_rows_and_new(depot, record, sql, words):
    backups.back_up(depot)
    passports.register(depot, "wheelset", WHEELSET)
    edit(depot.path, sql)
    for _twice in range(2):
        with pytest.raises(backups.Unsound) as unsound:
            backups.back_up(depot)
        assert words in "\n".join(each.text.en for each in unsound.value.found.findings)


def test_a_voucher_in_the_database_itself_counts_for_nothing(depot, record):
    backups.back_up(depot)
    reword(depot.path, record.id, b"1440.2", b"1440.3")
    vouchers.sign(depot.db, vouchers.renew(depot.db, vouchers.Voucher(), lambda *_progress: None)[0])
    for _twice in range(2):
        with pytest.raises(backups.Unsound, match=record.number):
            backups.back_up(depot)


def test_a_backup_with_a_damaged_voucher_is_followed_by_a_whole_check(depot, record, monkeypatch):
    with editing(backups.back_up(depot).path) as db:
        settings.put(db, "verified-rows", "rubbish")
    opened = spy(monkeypatch, ledger_check, "_opened")
    backups.back_up(depot)
    assert len(opened) == ledger.head(depot.db)[0]
