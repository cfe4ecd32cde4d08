from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formular.errors import InputError, Refusal
from formular.store import components
from formular.store.components import Query
from formular.workshop import due
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger import codes, history
from formular.workshop.parts import passports, servicing
from formular.workshop.wagons import mounting
from tests.support.depot import WHEELSET, approval, filled, signed

TOO_WIDE = ["1443"] * 4


def state(depot, code):
    assert components.get(depot.db, code).state == history.load(depot, code).state
    return history.load(depot, code).state


def deadlines(depot):
    return [
        (each.text.en.partition(": ")[2], each.day)
        for each in due.reminders(depot)
        if each.topic == "deadline"
    ]


def test_the_state_follows_failure_repair_and_a_linked_reinspection(depot):
    failed = signed(depot, back_to_back=TOO_WIDE)
    code = failed.component
    assert state(depot, code) == "in-repair"
    servicing.repair(depot, code, "re-form", "Переформирована")
    assert state(depot, code) == "awaiting"
    assert signed(depot, code).follows_number == failed.number
    assert state(depot, code) == "fit"


def test_a_pass_of_another_checklist_does_not_answer_a_failure(depot):
    code = passports.register(depot, "wheelset", WHEELSET).code
    periodic = inspection.start(depot, code, "wheelset-periodic")
    periodic.enter_many([(periodic.checklist.step("resistance"), at, "11") for at in range(2)])
    signing.sign(periodic, "fail", approval(depot))
    assert signed(depot, code).follows == ""
    assert state(depot, code) == "in-repair"


def test_an_annulled_pass_no_longer_counts(depot):
    record = signed(depot)
    servicing.annul(depot, record.id, "Не та пара", approval(depot))
    assert state(depot, record.component) == "awaiting"
    assert (signing.protocol(depot, record.id).status, signing.protocol(depot, record.id).record) == (
        "annulled",
        record,
    )


def test_only_a_change_of_what_selects_limits_takes_fitness_away(depot):
    code = signed(depot).component
    passports.edit(depot, code, {"maker": "Завод"})
    assert state(depot, code) == "fit"
    passports.edit(depot, code, {"design_speed_kmh": 200})
    assert state(depot, code) == "awaiting"


def test_a_repress_noted_after_the_pass_takes_fitness_away(depot):
    code = signed(depot).component
    passports.edit(depot, code, {"repress_left": True})
    assert state(depot, code) == "awaiting"


def test_a_scrapped_part_takes_no_inspection(depot):
    code = signed(depot).component
    servicing.scrap(depot, code, "Трещина", approval(depot))
    with pytest.raises(Refusal, match="scrapped"):
        inspection.start(depot, code, "wheelset-arrival")


def test_only_a_fit_part_goes_under_a_wagon(depot):
    with pytest.raises(Refusal, match="Only a fit"):
        mounting.mount(depot, passports.register(depot, "wheelset", WHEELSET).code, "57550188")
    doubted = signed(depot).component
    filled(depot, doubted, back_to_back=TOO_WIDE)
    with pytest.raises(Refusal, match="unsigned"):
        mounting.mount(depot, doubted, "57550188")
    code = signed(depot).component
    mounting.mount(depot, code, "57550188")
    assert [row.code for row in components.find(depot.db, Query(place="5755-0188"))] == [code]
    mounting.remove(depot, code, "57550188")
    assert (state(depot, code), components.find(depot.db, Query(place="57550188"))) == ("awaiting", [])


def test_a_part_past_its_assigned_life_is_neither_passed_nor_mounted(depot):
    code = passports.register(
        depot, "wheelset", WHEELSET | {"axle_year": 1995, "service_life_years": 32}
    ).code
    depot.clock.now = depot.clock.now.replace(month=12, day=31)
    signed(depot, code)
    depot.clock.move(days=1)
    for act in (lambda: signed(depot, code), lambda: mounting.mount(depot, code, "57550188")):
        with pytest.raises(Refusal, match="service life ended on 2027-01-01"):
            act()


def test_mileage_does_not_run_back(depot):
    code = signed(depot).component
    servicing.note_mileage(depot, code, 1000)
    with pytest.raises(InputError, match="total_km"):
        servicing.note_mileage(depot, code, 999)


def test_a_twin_is_allowed_and_warned_of(depot):
    first, second = (passports.register(depot, "wheelset", WHEELSET) for _ in range(2))
    assert (
        codes.grouped(first.code)
        in passports.warnings(depot, "wheelset", second.attributes, second.code)[0].en
    )


@pytest.mark.parametrize("text", ["55811", "006055811", "py1ш", "кп-7ё", "A17", "%", "'; --"])
def test_search(depot, text):
    given_values = {"axle_type": "РУ1Ш", "drawing": "КП.7Е", "axle_heat": "а-17"}
    code = passports.register(depot, "wheelset", WHEELSET | given_values).code
    passports.register(depot, "wheelset", {"number": "9"})
    assert [row.code for row in components.find(depot.db, Query(text=text))] == (
        [] if text[0] in "%'" else [code]
    )


def test_a_stored_wheelset_is_due_every_three_months(depot):
    code = passports.register(
        depot, "wheelset", WHEELSET | {"bearing_type": "tapered", "stored_since": "2025-12-01"}
    ).code
    assert deadlines(depot) == [("In store: turn each axle box 15–20 times", date(2026, 3, 1))]
    servicing.attend(depot, code, history.load(depot, code).deadlines[0])
    assert deadlines(depot) == []
    depot.clock.move(days=92)
    assert [day for title, day in deadlines(depot) if "turn each" in title] == [date(2026, 6, 2)]


def test_an_ended_warranty_leaves_today_and_an_ended_life_stays(depot):
    passports.register(
        depot, "wheelset", WHEELSET | {"formed_on": "2011-03-20", "axle_year": 1990, "service_life_years": 32}
    )
    assert [day for _, day in deadlines(depot)] == [date(2022, 1, 1), date(2026, 3, 20)]
    depot.clock.move(days=60)
    assert [day for _, day in deadlines(depot)] == [date(2022, 1, 1)]


@given(st.sampled_from(["component", "inspection"]), st.integers(1, 15), st.integers(1, 9))
def test_a_code_with_one_wrong_digit_names_nothing(target, place, shift):
    code = codes.new_code(target)
    assert codes.target_of(code) == target
    assert codes.target_of(f"{code[:place]}{(int(code[place]) + shift) % 10}{code[place + 1 :]}") is None
