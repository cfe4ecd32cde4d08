import json
import random
import shutil

import pytest

from formular.cli import main
from formular.errors import InputError
from formular.standards import catalog
from formular.store import ledger, lots
from formular.store.database import Damaged
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger.entries import Noted
from formular.workshop.lots.draws import draw
from formular.workshop.parts import passports, servicing
from formular.workshop.safekeeping import backups
from formular.workshop.safekeeping.verifying import rebuild, verify, verify_file
from formular.workshop.wagons import mounting
from tests.support.damage import edit, editing, files_in, foreign_database, overwrite, rechain, reword
from tests.support.depot import WHEELSET, approval, filled, signed

WIDE = {"back_to_back": ["1450", "1450", "1450", "1450"]}


@pytest.fixture
def vouching():
    """The program vouches for what it lists, as it does in a depot."""


@pytest.fixture
def records(depot, tmp_path):
    """A pass, a failure and an annulled pass, among other entries, with an inspection still open."""
    codes = [passports.register(depot, "wheelset", WHEELSET | {"number": f"КП-{n}"}).code for n in range(3)]
    made = [signed(depot, codes[0]), signed(depot, codes[1], **WIDE), signed(depot, codes[2])]
    mounting.mount(depot, codes[0], "5400 0001")
    servicing.annul(depot, made[2].id, "wrong part", approval(depot))
    signing.cancel(filled(depot, codes[2]), "shift ended")
    (tmp_path / "photo.jpg").write_bytes(b"a photograph")
    servicing.attach(depot, codes[0], tmp_path / "photo.jpg")
    filled(depot, codes[1])
    assert verify(depot).findings == ()  # What follows must be found although it was vouched for.
    return made


def texts(found):
    return "\n".join(each.text.en for each in found.findings)


def command(capsys, path, *arguments):
    code = main(["--db", str(path), "--lang", "en", "verify", "--json", *arguments])
    out, err = capsys.readouterr()
    return code, json.loads(out) if out else err


def test_a_sound_database_has_no_findings(depot, records, capsys):
    code, answer = command(capsys, depot.path)
    seq, hash = ledger.head(depot.db)
    assert (code, answer["ok"], answer["findings"], answer["entries"]) == (0, True, [], seq)
    assert answer["fingerprint"].replace(" ", "") == f"{seq}/{hash.hex().upper()[:32]}"


def test_each_changed_protocol_is_named_and_no_other(depot, records, capsys):
    reword(depot.path, records[0].id, records[0].number.encode(), b"1-000009")
    reword(depot.path, records[1].id, b'"verdict":"fail"', b'"verdict":"pass"')
    code, answer = command(capsys, depot.path)
    assert code == 1
    assert [(each["protocol"], each["component"]) for each in answer["findings"]] == [
        (record.number, record.component) for record in records[:2]
    ]
    assert "КП-1" in answer["findings"][1]["text"]


@pytest.mark.parametrize(
    "change",
    [
        "hash = x'00'",
        "tick = tick + 1",
        "content = x''",
        "content = x'7bff'",
        "content = substr(content, 1, 100)",
        "content = CAST('{\"id\": 1}' AS BLOB)",
        "kind = 'cancelled'",
        "subject = CAST(x'ff' AS TEXT)",
    ],
)
def test_a_mangled_row_is_one_finding(depot, records, change):
    edit(depot.path, f"UPDATE ledger SET {change} WHERE id = ?", records[1].id)
    found = verify(depot)
    assert [each.about.protocol for each in found.findings if each.level == "record"] == [records[1].number]


def test_a_removed_protocol_is_named(depot, records):
    edit(depot.path, "DELETE FROM ledger WHERE id = ?", records[1].id)
    found = verify(depot)
    assert "Removed from the ledger" in texts(found) and not found.rebuildable
    assert {each.about.protocol for each in found.findings} == {"", records[1].number}


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        ("DELETE FROM ledger WHERE seq = (SELECT max(seq) FROM ledger)", "Removed from the ledger"),
        ("DELETE FROM ledger WHERE seq < 3", "No. 1–2"),
        ("DELETE FROM ledger", "Removed from the ledger"),
        ("DELETE FROM settings WHERE key = 'ledger-head'", "end mark"),
        ("UPDATE settings SET value = x'5b' WHERE key = 'ledger-head'", "cannot be read"),
        ("UPDATE blobs SET content = x'00' WHERE length(content) = 12", "photo.jpg was changed"),
        ("DELETE FROM blobs WHERE length(content) = 12", "photo.jpg is missing"),
        ("DELETE FROM blobs WHERE length(content) > 1000", "Protocol No."),
        ("INSERT INTO blobs VALUES ('abc', x'00')", "file abc is damaged"),
        ("UPDATE readings SET reading = x'00'", "unsigned, and part of it"),
        ("DELETE FROM drafts", "unsigned, and part of it"),
        ("DELETE FROM inspections WHERE status = 'ready'", "unsigned, and part of it"),
        ("DROP TABLE readings", "cannot be read"),
    ],
)
def test_damage_that_only_a_backup_mends(depot, records, sql, words):
    edit(depot.path, sql)
    found = verify(depot)
    assert words in texts(found) and found.has("record")
    with pytest.raises(Damaged):
        rebuild(depot)


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        ("UPDATE components SET state = 'fit' WHERE state = 'in-repair'", "КП-1"),
        ("UPDATE components SET holder = ''", "КП-0"),
        ("DELETE FROM components WHERE number = 'КП-1'", "КП-1"),
        (
            "INSERT INTO components (code, kind, number, folded, drawing, state, place, holder, "
            "changed, search) SELECT '7', 'wheelset', 'ghost', '', '', 'fit', '', '', '', ''",
            "ghost",
        ),
        ("UPDATE inspections SET verdict = 'pass' WHERE verdict = 'fail'", "-000002"),
        ("UPDATE inspections SET status = 'signed' WHERE status = 'annulled'", "-000003"),
        ("UPDATE inspections SET status = 'open' WHERE verdict = 'fail'", "-000002"),
        ("DELETE FROM inspections WHERE verdict = 'fail'", "-000002"),
        ("UPDATE results SET value = 1440 WHERE failed", "-000002"),
        ("DELETE FROM results WHERE failed", "-000002"),
        ("INSERT INTO instrument_uses VALUES ('gauge', 1)", "-000001"),
        ("INSERT INTO heats VALUES ('1', 'nobody')", "heats"),
    ],
)
def test_lists_that_differ_are_named_and_rebuilt(depot, records, capsys, sql, words):
    (waiting,) = inspection.unfinished(depot, records[1].component)
    readings = inspection.Inspection(depot, waiting.id).readings
    edit(depot.path, sql)
    code, answer = command(capsys, depot.path)
    assert (code, answer["rebuildable"]) == (1, True)
    assert words in answer["findings"][0]["text"]
    code, answer = command(capsys, depot.path, "--rebuild")
    assert (code, answer["findings"]) == (0, [])
    assert words in depot.versions(Noted)[-1].event.text.en
    assert inspection.Inspection(depot, waiting.id).readings == readings


def test_a_rebuild_watches_the_lots_that_a_dropped_trigger_missed(depot):
    depot.db.run("DROP TRIGGER lot_changes")
    codes = [signed(depot).component for _part in range(3)]
    lot = draw(depot, catalog.sampling_plan("wheelset-monthly"), "1", codes)
    assert lots.watched(depot.db) == []
    assert rebuild(depot).findings == () and lots.watched(depot.db) == [lot.id]


def test_a_dropped_index_is_noticed_and_put_back(depot):
    depot.db.run("DROP INDEX components_number")
    depot.db.run("CREATE INDEX of_a_report ON components (drawing)")
    assert texts(verify(depot)) == "Indexes were removed or altered: components_number."
    assert rebuild(depot).findings == ()


def test_a_dropped_trigger_is_noticed_and_put_back(depot):
    depot.db.run("DROP TRIGGER ledger_never_shrinks")
    assert "ledger_never_shrinks" in texts(verify(depot))
    assert rebuild(depot).findings == ()
    with pytest.raises(RuntimeError, match="immutable"):
        depot.db.run("DELETE FROM ledger")


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE components SET search = search || ' former'",
        "INSERT INTO deadlines SELECT code, 'former', '2030-01-01' FROM components",
        "INSERT INTO heats SELECT 'former', code FROM components",
    ],
)
def test_what_an_older_release_derived_otherwise_is_no_alarm(depot, records, sql):
    edit(depot.path, sql)
    found = verify(depot)
    assert found.sound and [each.level for each in found.findings] == ["stale"]
    assert rebuild(depot).findings == ()


def test_a_rewritten_chain_is_noticed_by_a_backup_or_a_fingerprint_alone(depot, records):
    written = verify(depot).fingerprint
    backup = backups.back_up(depot)
    signed(depot)
    assert verify_file(depot.path, written=written.lower()).findings == ()
    assert verify(depot).compared == backup.made
    reword(depot.path, records[0].id, b"1440.2", b"1440.3")
    edit(depot.path, "DELETE FROM ledger WHERE kind = 'attached'")
    rechain(depot.path)
    found = verify(depot)
    assert [each.about.protocol for each in found.findings] == ["", records[0].number, ""]
    assert "missing, but the backup has it" in found.findings[2].text.en
    backup.path.unlink()
    assert verify(depot).findings == () and verify(depot).compared is None
    assert "fingerprint" in texts(verify_file(depot.path, written=written))
    with pytest.raises(InputError):
        verify_file(depot.path, written="12")


def test_an_unreadable_backup_is_no_fault_of_the_database(depot):
    overwrite(backups.back_up(depot).path, 0, b"rubbish")
    found = verify(depot)
    assert found.sound and found.compared is None and "could not be compared" in texts(found)


def test_it_goes_on_past_a_broken_page(depot, records):
    for number in range(300):
        depot.write("data", Noted(text=records[0].title), id=f"note-{number:03}")
    last = signed(depot)
    reword(depot.path, last.id, b"1440.2", b"1440.3")
    depot.close()
    overwrite(depot.path, depot.path.read_bytes().rindex(b'{"id":"note-150"') // 4096 * 4096, bytes(4096))
    found = verify_file(depot.path)
    assert "Removed from the ledger or unreadable" in texts(found)
    assert last.number in [each.about.protocol for each in found.findings]


@pytest.mark.parametrize("size", [0, 50, 5000, 100_000])
def test_a_file_too_damaged_to_open_exits_1(depot, records, capsys, size):
    depot.close()
    depot.path.write_bytes(depot.path.read_bytes()[:size])
    before = files_in(depot.path.parent)
    code, answer = command(capsys, depot.path)
    assert (code, answer["ok"]) == (1, False)
    assert files_in(depot.path.parent) == before


def test_an_absent_or_foreign_database_is_bad_input(tmp_path, capsys):
    code, message = command(capsys, tmp_path / "absent.db")
    assert code == 2 and "no database" in message and not (tmp_path / "absent.db").exists()
    foreign_database(tmp_path / "other.db")
    assert command(capsys, tmp_path / "other.db")[0] == 2


def test_random_damage_never_crashes_it_and_never_passes_a_changed_ledger(depot, records, tmp_path):
    links = list(ledger.links(depot.db))
    depot.close()
    chance, noticed = random.Random(8), 0
    for attempt in range(15):
        path = tmp_path / f"{attempt}.db"
        shutil.copyfile(depot.path, path)
        for _spot in range(4):
            overwrite(
                path, chance.randrange(100, path.stat().st_size), chance.randbytes(chance.choice([1, 300]))
            )
        if verify_file(path).sound:
            with editing(path) as db:
                assert list(ledger.links(db)) == links
        else:
            noticed += 1
    assert noticed > 5
