"""The register's sizes, terms and queues, and the board that counts them."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from formular.rules.limits import UNBOUNDED, Bounds
from formular.store import components
from formular.store.components import Query
from formular.workshop import board, due
from formular.workshop.catching_up import catch_up
from formular.workshop.inspections import inspection, signing
from formular.workshop.inspections.next_step import next_step
from formular.workshop.ledger import history
from formular.workshop.parts import passports, servicing
from formular.workshop.safekeeping.verifying import rebuild, verify
from formular.workshop.trends.sizes import gauged
from formular.workshop.wagons import mounting, stock
from tests.support import repairs
from tests.support.damage import edit
from tests.support.depot import approval
from tests.support.journal import journalled


@pytest.fixture
def shop(depot):
    repairs.equip(depot)
    return depot


def numbers(depot, **query):
    return [
        each.number
        for each in components.find(depot.db, Query(**{"order": "number", "descending": False} | query))
    ]


def waiting(depot):
    catch_up(depot)
    return {each.name.en: each.parts for each in board.queues(depot)}


def test_the_register_has_the_lesser_side_and_marks_a_journal(shop):
    passport = {"axle_type": "ру-1ш", "owner": "ПГК"}
    code = repairs.arrive(
        shop, passport, rim_thickness_left="41.5", rim_thickness_right=44, flange_thickness=30
    )
    last = date.fromisoformat(history.load(shop, code).attributes["last_full_examination_on"])
    term = str(last.replace(year=last.year + 5))
    assert components.glance(shop.db, code) == ("РУ1Ш", "ПГК", term, 41.5, 30, 920, 0)
    journalled(shop, code, shop.today() + timedelta(days=1), flange_thickness_right="28.5")
    assert components.glance(shop.db, code)[3:] == (41.5, 28.5, 920, 0b010)


def test_one_wheel_does_not_speak_for_the_other(depot):
    code = journalled(depot, "1", rim_thickness_left=50)
    assert components.glance(depot.db, code).sizes == (None, None, None)


def test_an_annulled_arrival_leaves_no_size_and_no_queue(shop):
    code = repairs.arrive(shop)
    servicing.annul(shop, history.load(shop, code).records[0].id, "Не та пара", approval(shop))
    assert (components.glance(shop.db, code).sizes, waiting(shop)) == ((None, None, None), {})


def test_wear_from_before_a_turning_is_not_shown(shop):
    code = repairs.arrive(shop, tread_wear="9.5")

    def holding():
        return {each.key: each.holds for each in gauged(shop, history.load(shop, code))}

    assert holding()["tread_wear_left"] is False
    repairs.finish(shop, code)
    after = holding()
    assert (after["tread_wear_left"], after["rim_thickness_left"], after["back_to_back"]) == (
        None,
        True,
        True,
    )


def test_sizes_filter_on_their_bounds_and_sort_with_blanks_last(depot):
    for number, rim in (("1", "34.95"), ("2", 35), ("3", "39.95"), ("4", 40)):
        journalled(depot, number, rim_thickness=rim)
    passports.register(depot, "wheelset", {"number": "5"})
    assert numbers(depot, sizes=(Bounds(min=Decimal(35), below=Decimal(40)),)) == ["2", "3"]
    assert numbers(depot, sizes=(Bounds(above=Decimal("34.95"), max=Decimal("39.95")),)) == ["2", "3"]
    assert numbers(depot, sizes=(Bounds(max=Decimal(0)),)) == []
    assert numbers(depot, sizes=(None, UNBOUNDED)) == ["5"]
    assert numbers(depot, order="size_1") == list("12345")
    assert numbers(depot, order="size_1", descending=True) == list("43215")
    assert board.stock(depot, "wheelset") == [(40, 0, 1), (35, 0, 2), (30, 0, 1), (None, 0, 1)]
    assert [each.sort.rim_from for each in stock.tally(stock.items(depot))] == [40, 35, 30, None]


def test_the_board_follows_a_repair_into_stock_and_under_a_wagon(shop, monkeypatch):
    code = repairs.arrive(shop, flange_thickness=23)
    repairs.arrive(shop, {"number": "0060-2-14"})
    with monkeypatch.context() as patch:
        patch.setattr(history, "load", None)  # The board reads no history.
        assert waiting(shop) == {"Turning": 1, "NDT of the wheels": 1, "NDT of the axle": 2}
    repairs.finish(shop, code)
    assert "Turning" not in waiting(shop)
    assert sum(each.fit for each in board.stock(shop, "wheelset")) == 1
    mounting.mount(shop, code, "50000001")
    assert sum(each.fit for each in board.stock(shop, "wheelset")) == 0


def test_a_period_that_ends_in_the_shop_moves_the_part_to_another_queue(shop):
    repairs.arrive(shop, medium_repair_on="04.2021")
    assert numbers(shop, term=date(2026, 3, 31)) == []
    assert numbers(shop, term=date(2026, 4, 1)) == [repairs.FREIGHT["number"]]
    shop.clock.move(days=29)
    assert "Dismounting" not in waiting(shop)
    shop.clock.move(days=1)
    assert not verify(shop).findings
    assert "Dismounting" in waiting(shop)
    assert not verify(shop).findings


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE components SET size_1 = 70",
        "UPDATE components SET term = NULL",
        "UPDATE components SET owner = 'x'",
        "UPDATE waiting SET judged = 'x'",
        "DELETE FROM waiting",
    ],
)
def test_verify_finds_a_changed_list_and_the_rebuild_mends_it(shop, sql):
    repairs.arrive(shop)
    before = components.listed(shop.db, Query())
    edit(shop.path, sql)
    assert verify(shop).has("lookup")
    assert not rebuild(shop).findings
    assert components.listed(shop.db, Query()) == before


def test_the_next_step_follows_the_part(shop):
    code = passports.register(shop, "wheelset", repairs.FREIGHT).code

    def step(**how):
        found = next_step(shop, history.load(shop, code), **how)
        return found and found.title.en

    assert step() == "Begin its arrival"
    repairs.do(shop, code, "arrival", flange_thickness=23)
    assert step() == "Turning"
    begun = inspection.start(shop, code, repairs.key("axle-ndt-current"))
    assert step() == "Go on: NDT of the axle"
    signing.cancel(begun, "Не та операция")
    repairs.finish(shop, code)
    assert (step(), step(arrived=True)) == ("Mount on a wagon or assembly", "Begin its arrival")
    mounting.mount(shop, code, "50000001")
    assert step() == "Take it off and begin its arrival"
    mounting.remove(shop, code, "50000001")
    servicing.scrap(shop, code, "Трещина", approval(shop))
    assert step() is None


def test_other_kinds_have_their_next_steps(sample):
    def act(**query):
        rows = [each for each in components.find(sample.db, Query(**query)) if not each.place]
        steps = [next_step(sample, history.load(sample, each.code)) for each in rows]
        return {each and each.act for each in steps}

    assert act(kind="brake", state="fit") - {"inspect"} == {None}  # One has an open inspection.
    new = passports.register(sample, "cardan", {"number": "1"})
    assert next_step(sample, new).checklist == "cardan-acceptance"


def test_topics_stay_together_and_the_overdue_come_first(sample):
    lines = due.reminders(sample)
    topics = list(dict.fromkeys(each.topic for each in lines))
    assert [each.topic for each in lines] == sorted((each.topic for each in lines), key=topics.index)
    late = [[each.overdue or topic == "doubt" for each in lines if each.topic == topic] for topic in topics]
    assert all(each == sorted(each, reverse=True) for each in late)
    heads = [each[0] for each in late]
    assert heads == sorted(heads, reverse=True) and heads[0] and not heads[-1]
