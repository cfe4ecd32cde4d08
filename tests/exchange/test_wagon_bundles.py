"""Wagons travel in bundles, and a merge shows what two workstations did to one wheelset or one axle."""

import pytest

from formular.errors import Refusal
from formular.workshop import due
from formular.workshop.ledger import history
from formular.workshop.ledger.entries import Mounted
from formular.workshop.parts import servicing
from formular.workshop.wagons import mounting, release
from tests.exchange.transfers import bundled, merged
from tests.support.depot import approval
from tests.support.wagons import NUMBERS, Yard


@pytest.fixture
def other(tmp_path):
    made = Yard(tmp_path / "other.db")
    with made.depot:
        yield made


def send(source, target, tmp_path):
    return merged(target.depot, bundled(source.depot, tmp_path / "all.formular"))


def test_a_wagon_is_taken_in_on_one_workstation_and_released_on_another(yard, other, tmp_path):
    code = yard.ready()
    send(yard, other, tmp_path)
    record = other.release(code)
    send(other, yard, tmp_path)
    assert (yard.load(code).release, release.doubts(yard.load(code))) == (record, [])


def test_one_wheelset_under_two_wagons_is_noticed(yard, other, tmp_path):
    codes = [yard.ready(number) for number in NUMBERS[:2]]
    for code in codes:
        mounting.remove(yard.depot, yard.load(code).axles[0][0].code, "Wagon")
    spare = yard.repaired()
    send(yard, other, tmp_path)
    other.depot.clock.move(hours=1)
    for place, code, number in zip((yard, other), codes, NUMBERS, strict=False):
        mounting.mount(place.depot, spare, number, "1")
        place.release(code)
    plan = send(other, yard, tmp_path)
    (item,) = (each for each in plan.items if each.code == spare)
    assert (item.status, "two places at once" in item.warning.en) == ("conflict", True)
    assert {each.opens for each in due.reminders(yard.depot) if each.topic == "doubt"} == {
        ("component", each) for each in (spare, *codes)
    }
    assert all(release.doubts(yard.load(code)) for code in codes)
    wrong = history.load(yard.depot, spare).standing(Mounted)[-1]
    servicing.annul(yard.depot, wrong.id, "It is under the first", approval(yard.depot))
    assert [bool(release.doubts(yard.load(code))) for code in codes] == [False, True]


def test_two_wheelsets_on_one_axle_stop_the_release(yard, other, tmp_path):
    code = yard.ready()
    mounting.remove(yard.depot, yard.load(code).axles[0][0].code, NUMBERS[0])
    spares = yard.repaired(), yard.repaired()
    send(yard, other, tmp_path)
    for place, spare in zip((yard, other), spares, strict=True):
        mounting.mount(place.depot, spare, NUMBERS[0], "1")
    send(other, yard, tmp_path)
    with pytest.raises(Refusal, match="exactly one"):
        yard.release(code)
