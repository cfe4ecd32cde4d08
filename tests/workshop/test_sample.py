"""The sample depot and `formular demo`."""

import json
import shutil
from datetime import timedelta
from pathlib import Path

import pytest

from formular.cli import main
from formular.errors import Refusal
from formular.standards import catalog
from formular.store import components, inspections, ledger
from formular.workshop import people, sample
from formular.workshop.inspections import inspection, review, signing
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Forwarded, LimitSet
from formular.workshop.lots import draws, periodic
from formular.workshop.norms import checklists, instruments, limits
from formular.workshop.parts import passports
from formular.workshop.progress import Cancelled
from formular.workshop.trends import part_trends
from formular.workshop.wagons import stock, wagon
from tests.support.depot import WHEELSET, Clock, good_readings


@pytest.fixture(scope="module")
def filled(sample_file, tmp_path_factory):
    with Depot(Path(shutil.copy(sample_file, tmp_path_factory.mktemp("filled"))), Clock()) as depot:
        yield depot


def test_it_says_that_it_is_a_sample(filled):
    assert "образец" in filled.shop.name
    assert filled.setting("sample", bool, False)
    assert {entry.event.limit.document for entry in filled.current(LimitSet)} == {
        "ОБРАЗЕЦ значений, не норма"
    }


def test_it_shows_every_kind_state_and_event_within_the_past_year(filled):
    rows = components.find(filled.db, components.Query())
    assert {row.kind for row in rows} == set(catalog.kinds())
    assert {row.state for row in rows} == {"awaiting", "fit", "in-repair", "scrapped"}
    statuses = {row.status for row in inspections.find(filled.db, inspections.Query())}
    assert statuses == {"open", "ready", "signed", "annulled"}
    parts = [history.load(filled, row.code) for row in rows]
    entries = [entry for part in parts for entry in part.entries]
    assert {"repaired", "scrapped", "mileage", "mounted", "calculated"} <= {
        each.event.tag() for each in entries
    }
    assert all(timedelta(0) < filled.clock() - each.at < timedelta(days=366) for each in entries)
    assert any(record.follows for part in parts for record in part.records)
    assert any(run.name == "press-fit" for part in parts for run in part.runs)
    assert any(
        each.renewals and each.estimate("mileage")
        for part in parts
        for each in part_trends.of_component(filled, part)
    )


def test_it_is_a_working_wheel_shop(filled):
    rows = components.find(filled.db, components.Query(kind="wheelset"))
    parts = [history.load(filled, row.code) for row in rows]
    released = [(part, each) for part in parts for each in part.repairs if each.release]
    assert {each.need.kind for _part, each in released} == {"current", "medium", "capital"}
    assert {part.attributes["bearing_type"] for part, _each in released} == {"cylindrical", "twin", "tapered"}
    assert len({part.attributes["owner"] for part in parts}) == 3
    assert all(part.attributes.keys() >= {"axle_heat", "wheel_number_left", "formed_on"} for part in parts)
    waiting = {each.route.name for part in parts if part.repair for each in part.repair.ready}
    heads = (each for each in catalog.checklist_heads("wheelset") if each.purpose in ("operation", "release"))
    assert waiting == {each.route.name for each in heads if each.route}
    assert sum(isinstance(entry.event, Forwarded) for part in parts for entry in part.entries) == 1
    assert [part.state for part in parts].count("scrapped") == 1
    found = {taken.reading.value for p in parts for r in p.records for s in r.steps for taken in s.taken}
    assert {"1.2.02", "2.3.02"} <= found


def test_its_stock_can_serve_the_wagon_in_repair(filled):
    listed = stock.items(filled)
    assert len({each.sort.rim_from for each in listed if each.shelf == "fit"}) >= 4
    rows = components.find(filled.db, components.Query(kind="wagon"))
    full = [each for each in (wagon.load(filled, row.code) for row in rows) if all(each.axles)]
    assert len(full) == 3
    (in_repair,) = (each for each in full if each.repair)
    assert all(stock.offer(filled, in_repair, listed).placed)


def test_it_has_work_for_today(filled):
    today, soon = filled.today(), filled.today() + timedelta(days=30)
    assert {lot.standing for lot in draws.page(filled)} == {"waiting", "suspended", "passed"}
    assert {each.overdue for each in periodic.reminders(filled)} == {True, False}
    deadlines = {key for _row, key, _day in components.with_deadline(filled.db, today.min, soon)}
    assert {"storage", "warranty", "bearing-warranty"} <= deadlines
    tools = instruments.everything(filled).values()
    assert sorted(each.valid_until < today for each in tools if each.valid_until < soon) == [False, True]
    (faulty,) = (each for each in tools if each.state == "faulty")
    assert inspections.count(filled.db, inspections.Query(instrument=faulty.id))
    assert limits.blank(filled, checklists.get(filled, "wheelset-release-depot"))


def test_a_new_wheelset_can_be_accepted_with_the_remembered_instruments(filled, tmp_path):
    with Depot(tmp_path / "copy.db", filled.clock) as depot:
        filled.db.connection.backup(depot.db.connection)
        passport = {key: value for key, value in WHEELSET.items() if key != "wheel_diameter_limit"}
        opened = inspection.start(
            depot, passports.register(depot, "wheelset", passport).code, "wheelset-acceptance"
        )
        for step in opened.judgement.steps:
            readings = [(step, at, value) for at, value in enumerate(good_readings(step))]
            opened.enter_many(readings, instruments.remembered(depot, step))
        assert review.cautions(opened) == []
        approval = people.approve(depot, people.active(depot, "inspector")[0].person.id, sample.PIN)
        assert signing.sign(opened, "pass", approval).verdict == "pass"


def test_a_depot_with_anything_in_it_is_refused(depot):
    before = ledger.head(depot.db), depot.clock, depot.author
    with pytest.raises(Refusal, match="not empty"):
        sample.fill(depot)
    assert (ledger.head(depot.db), depot.clock, depot.author) == before


def test_cancelling_leaves_the_depot_empty(tmp_path):
    def give_up(_done, _total):
        raise Cancelled

    with Depot(tmp_path / "sample.db") as depot:
        with pytest.raises(Cancelled):
            sample.fill(depot, give_up)
        assert (ledger.head(depot.db)[0], people.everyone(depot)) == (0, [])


def test_the_command_makes_the_same_year_in_its_language(tmp_path, capsys, filled):
    command = ["--db", str(tmp_path / "demo.db"), "--lang", "en", "demo", "--json"]
    assert main(command) == 0
    assert json.loads(capsys.readouterr().out)["pin"] == "0000"
    with Depot(tmp_path / "demo.db") as depot:
        assert depot.shop.name.startswith("Sample")
        seeds = [[lot.draws[0].event.seed for lot in draws.page(each)] for each in (depot, filled)]
        assert seeds[0] == seeds[1]
    assert main(command) == 2
    assert "not empty" in capsys.readouterr().err
