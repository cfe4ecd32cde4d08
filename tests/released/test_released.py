"""What users stored with a release opens whole in every later one.

Each numbered folder holds a database and a bundle as that format was released, and what they said then.
The files are never rewritten. `python -m tests.released.test_released NUMBER` adds a new format.
"""

import json
import lzma
import sys
import tempfile
from contextlib import closing
from hashlib import sha256
from pathlib import Path

import msgspec
import pytest

from formular.cli import main
from formular.documents.protocol import protocol_pdf
from formular.store import components, inspections, ledger, schema
from formular.store.database import Database
from formular.workshop import clock, due, people, sample
from formular.workshop.inspections import drafting, inspection, signing
from formular.workshop.ledger import history
from formular.workshop.ledger.audit import trail
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Attached, Calculated
from formular.workshop.norms import checklists, limits
from formular.workshop.parts import servicing
from tests.documents.reading import lacking
from tests.exchange.transfers import merged
from tests.support.depot import Clock, approval

FORMATS = sorted(folder for folder in Path(__file__).parent.iterdir() if folder.name.isdigit())


def digest(*values):
    return sha256(json.dumps(values, default=str, sort_keys=True).encode()).hexdigest()[:16]


def parts_of(depot):
    def summary(part):
        files = [each.event.file for each in part.standing(Attached)]
        files += [file for each in part.standing(Calculated) for file in each.event.files]
        stored = [sha256(servicing.file_content(depot, file)).hexdigest() for file in files]
        given = {key: getattr(value, "source", value) for key, value in part.attributes.items()}
        return [part.number, part.state, part.mileage_km, len(part.entries), digest(given, stored)]

    return {
        row.code: summary(history.load(depot, row.code))
        for row in components.find(depot.db, components.Query())
    }


def inspections_of(depot):
    def summary(protocol):
        record = protocol.record
        readings = [(each.value, each.at, each.by.name, each.instrument) for each in record.readings]
        results = [(each.key, each.status, each.values, each.bounds.edges) for each in record.outcomes]
        # A draft is judged anew, so a later release may correct its results; never its readings.
        closed = protocol.status not in inspections.OPEN
        return [closed and protocol.status, record.number, digest(readings, closed and results)]

    return {
        row.id: summary(signing.protocol(depot, row.id))
        for row in inspections.find(depot.db, inspections.Query())
    }


def contents_of(depot):
    return {
        "parts": parts_of(depot),
        "inspections": inspections_of(depot),
        "limits": len(limits.entered(depot, "wheelset")),
        "entries": len(trail(depot)),
    }


@pytest.fixture(params=FORMATS, ids=lambda folder: folder.name)
def folder(request):
    return request.param


@pytest.fixture
def expected(folder):
    return json.loads((folder / "contents.json").read_bytes())


@pytest.fixture
def released(folder, tmp_path):
    path = tmp_path / "released.db"
    path.write_bytes(lzma.decompress((folder / "formular.db.xz").read_bytes()))
    with Depot(path, Clock()) as opened:
        yield opened


def test_the_present_format_has_its_folder():
    assert FORMATS[-1].name == str(len(schema.migrations()))


def test_it_opens_whole_and_verifies(released, expected):
    assert contents_of(released) == expected
    assert main(["--db", str(released.path), "verify"]) == 0


def test_the_register_gains_the_sizes_of_its_protocols(released):
    due.reminders(released)
    listed = components.listed(released.db, components.Query(kind="wheelset"))
    assert any(None not in each.glance.sizes for each in listed)
    assert main(["--db", str(released.path), "verify"]) == 0


def test_a_protocol_of_each_checklist_prints(released):
    rows = inspections.find(released.db, inspections.Query(status="signed"))
    for row in {row.checklist: row for row in rows}.values():
        assert (
            lacking(protocol_pdf(signing.protocol(released, row.id), "ru"), row.number, row.component_number)
            == []
        )


def test_its_waiting_draft_can_be_signed_with_the_old_pin(released):
    (row,) = inspections.find(released.db, inspections.Query(status="ready"))
    approved = people.approve(released, people.active(released, "inspector")[0].person.id, "0000")
    assert signing.sign(inspection.Inspection(released, row.id), "pass", approved).number


def test_today_lists_a_part_that_the_rule_no_longer_calls_fit(tmp_path):
    """To release 1, a wheelset stayed fit past the end of its life."""
    path = tmp_path / "released.db"
    path.write_bytes(lzma.decompress((FORMATS[0] / "formular.db.xz").read_bytes()))
    with closing(Database(path)) as db, db.transaction():
        code = components.find(db, components.Query(kind="wheelset", state="fit"))[0].code
        change = {
            "type": "passport",
            "kind": "wheelset",
            "changes": {"axle_year": [None, "1980"], "service_life_years": [None, "32"]},
        }
        tick = ledger.last_tick(db, code) + 1
        entry = {"id": "a" * 32, "subject": code, "tick": tick, "at": Clock()(), "by": {}, "event": change}
        ledger.append(db, entry["id"], "passport", code, tick, msgspec.json.encode(entry))
        db.run("UPDATE components SET changed = '2026-03-02T09:00:00' WHERE code = ?", code)
    assert main(["--db", str(path), "verify"]) == 0
    with Depot(path, Clock()) as depot:
        (listed,) = (each for each in due.reminders(depot) if each.topic == "doubt")
        assert listed.opens == ("component", code) and "life ended on 2012-01-01" in listed.text.en
        assert components.get(depot.db, code).state == "awaiting"
        depot.clock.move(days=-30)
        assert clock.warning(depot)
    assert main(["--db", str(path), "verify"]) == 0


def test_its_bundle_merges(folder, depot, expected):
    merged(depot, folder / "components.formular")
    assert {code: part[:3] for code, part in parts_of(depot).items()} == {
        code: part[:3] for code, part in expected["parts"].items()
    }
    assert inspections_of(depot) == {id: each for id, each in expected["inspections"].items() if each[0]}


def add_format(folder):
    """The sample depot, with the kinds of entry that it lacks."""
    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        path, note = Path(scratch, "formular.db"), Path(scratch, "образец.txt")
        with Depot(path, Clock()) as depot:
            sample.fill(depot)
        with Depot(path, Clock()) as depot:
            people.sit_down(depot, people.active(depot, "inspector")[0].person.id)
            code = components.find(depot.db, components.Query(kind="wheelset", state="awaiting"))[-1].code
            note.write_text("Образец", encoding="utf-8")
            servicing.attach(depot, code, note)
            key = checklists.create(depot, "wheelset", "Образец", "test", "Образец", approval(depot))
            (step,) = checklists.new_steps("Образец", numeric=True, unit="mm")
            checklists.add_steps(depot, key, [step], "Образец", approval(depot))
            opened = inspection.start(depot, code, key)
            for value in ("1", "1,5"):
                opened.enter(step, 0, value)
            signing.cancel(opened, "Образец")
            contents = json.dumps(contents_of(depot), ensure_ascii=False, sort_keys=True)
        main(["--db", str(path), "export", "bundle", "--all", "--out", str(folder / "components.formular")])
        (folder / "contents.json").write_text(contents.replace("], ", "],\n ") + "\n", encoding="utf-8")
        (folder / "formular.db.xz").write_bytes(lzma.compress(path.read_bytes()))


def test_its_numbers_are_found_by_their_parts_at_once(released):
    row = components.find(released.db, components.Query(kind="wheelset", state="fit"))[0]
    maker, serial, year = row.number.split("-")
    assert drafting.identify(released, "wheelset", "", f"{int(maker)}-{serial}-20{year}").code == row.code


if __name__ == "__main__":
    add_format(Path(__file__).parent / sys.argv[1])
