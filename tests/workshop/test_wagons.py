"""Taking a wagon in, changing what is under it, and releasing it, on a real depot."""

import lzma
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from formular.errors import Refusal
from formular.rules.judging import judge
from formular.store import components
from formular.workshop import due
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Measured, Mounted
from formular.workshop.parts import passports, repairing, servicing
from formular.workshop.wagons import fleet, mounting, release, service, stock, wagon
from tests.support import repairs
from tests.support.depot import approval
from tests.support.wagons import NUMBERS, YES, sizes

NUMBER = NUMBERS[0]


@pytest.fixture
def depot(yard):
    return yard.depot


def refusal(action, *arguments, **options):
    with pytest.raises(Refusal) as refused:
        action(*arguments, **options)
    return refused.value.message.en


def on_axle(yard, code, axle):
    return yard.load(code).axles[axle - 1][0].code


@pytest.mark.parametrize(("model", "axles"), [("18-100", 4), ("18-522", 6), ("18-101", 8)])
def test_a_wagon_is_released_by_a_signed_record_that_lists_its_parts(yard, depot, model, axles):
    code = yard.ready(bogie_model=model, axles=axles)
    assert [each.opens for each in due.reminders(depot) if each.topic == "repair"] == [("wagon", code)]
    record = yard.release(code)
    assert (record.verdict, record.signer) == ("pass", depot.author)
    assert sorted(release.list_in(record).results.values()) == list(range(axles + 1))
    assert signing.protocol(depot, record.number).record == record
    assert (history.load(depot, code).state, release.doubts(yard.load(code))) == ("fit", [])
    assert [each for each in due.reminders(depot) if each.topic == "repair"] == []
    assert "Take the wagon in" in refusal(yard.release, code)


@pytest.mark.parametrize("key", YES)
def test_the_inspector_must_confirm_what_no_record_shows(yard, key):
    code = yard.ready()
    assert "22.1." in refusal(yard.release, code, YES | {key: False})
    assert "not known" in refusal(yard.release, code, YES | {key: None})


def test_the_release_checklist_cannot_be_passed_by_typing(yard, depot):
    opened = inspection.start(depot, yard.ready(), "wagon-release")
    typed = {step.key: [True] if step.kind == "flag" else ["1"] for step in opened.checklist.steps}
    assert judge(opened.basis, typed).outcomes["rim_thickness"].status == "no-limit"


def test_nothing_is_signed_if_the_wagon_changed_after_the_signer_saw_it(yard, depot):
    code = yard.ready()
    seen = yard.load(code)
    mounting.remove(depot, on_axle(yard, code, 1), NUMBER)
    assert "Axle 1: wheelset" in refusal(release.sign, depot, seen, YES, approval(depot))
    mounting.mount(depot, yard.repaired(), NUMBER, "1")
    assert "has changed" in refusal(release.sign, depot, seen, YES, approval(depot))


def test_the_brake_must_be_fit_and_tested_in_this_repair(yard, depot):
    code = yard.wagon()
    assert yard.unmet(code)["brake"] == "missing"
    yard.test_brake(code)
    depot.clock.move(days=1)
    assert yard.unmet(yard.take_in(code))["brake"] == "missing"
    yard.test_brake(code)
    assert "brake" not in yard.unmet(code)
    yard.test_brake(code, rod_stroke="400")
    assert yard.unmet(code)["brake"] == "fail"


def test_changing_the_kind_of_an_open_repair_keeps_the_work_done_in_it(yard, depot):
    code = yard.ready()
    depot.clock.move(days=2)
    yard.take_in(code, "depot", total_km=100_000)
    assert (yard.load(code).norms.repair, yard.unmet(code)) == ("depot", {})
    yard.take_in(code, "capital", total_km=100_000)
    assert yard.unmet(code) == {f"after_medium_repair_{axle}": "fail" for axle in range(1, 5)}


def test_one_that_stays_is_measured_anew_and_no_journal_speaks_for_it(yard, depot):
    code = yard.ready()
    yard.release(code)
    depot.clock.move(days=200)
    yard.test_brake(yard.take_in(code, total_km=160_000))
    assert yard.unmet(code) == {f"state_{axle}": "missing" for axle in range(1, 5)}
    for axle in range(1, 4):
        yard.measure(on_axle(yard, code, axle))
    last = on_axle(yard, code, 4)
    sizes = {f"flange_thickness_{side}": (Decimal(28),) for side in ("left", "right")}
    history.write(depot, last, Measured(day=depot.today(), readings=sizes, source="j.xlsx", batch="1"))
    assert yard.unmet(code) == {"state_4": "missing"}
    yard.measure(last, flange_thickness="25.9")
    assert yard.unmet(code) == {"flange_thickness_4": "fail"}


def test_a_failure_that_nobody_has_signed_stops_the_release(yard, depot):
    code = yard.ready()
    opened = inspection.start(depot, on_axle(yard, code, 2), "wheelset-arrival")
    opened.enter(opened.checklist.step("axle_sound"), 0, False)
    assert yard.unmet(code) == {"state_2": "fail"}


def test_a_release_lapses_when_a_part_comes_out_or_fails(yard, depot):
    first, second = yard.ready(), yard.ready(NUMBERS[1])
    for code in (first, second):
        yard.release(code)
    mounting.remove(depot, on_axle(yard, first, 3), NUMBER)
    yard.measure(on_axle(yard, second, 1), rim=15)
    assert history.load(depot, first).state == "awaiting"
    assert "not those" in release.doubts(yard.load(first))[0].en
    assert "0060-55805-18" in release.doubts(yard.load(second))[0].en
    assert [each.stage for each in fleet.lines(depot)] == ["doubt", "doubt"]


def states_of(depot, code):
    """As its tag and passport, the register, the list of wagons and Today have it."""
    line = next(each for each in fleet.lines(depot) if each.code == code)
    today = any(code in each.opens for each in due.reminders(depot))
    return history.load(depot, code).fitness.title.en, components.get(depot.db, code).state, line.stage, today


HOLDS, LAPSED = ("Fit", "fit", "released", False), ("In doubt", "awaiting", "doubt", True)


@pytest.mark.parametrize("kind", ["wheelset", "brake"])
def test_a_failed_part_unfits_its_released_wagon_everywhere_until_that_is_annulled(yard, depot, kind):
    code = yard.ready()
    yard.release(code)
    assert states_of(depot, code) == HOLDS
    part = yard.load(code).of_kind(kind)[0].code
    yard.measure(part, rim=15) if kind == "wheelset" else yard.test_brake(code, rod_stroke="400")
    assert states_of(depot, code) == LAPSED
    servicing.annul(depot, history.load(depot, part).records[-1].id, "Another part", approval(depot))
    assert states_of(depot, code) == HOLDS


@pytest.mark.parametrize("which", ["stayed", "rolled in", "brake", "mounting", "elsewhere", "put off"])
def test_a_release_lapses_with_what_it_rests_on(yard, depot, which):
    code = yard.take_in(yard.wagon())
    parts = {"stayed": yard.arrived(code, 1), "brake": yard.test_brake(code)}
    for axle in "234":
        parts["rolled in"] = yard.repaired()
        mounting.mount(depot, parts["rolled in"], NUMBER, axle)
    yard.release(code)
    yard.measure(parts["stayed"], rim=44)
    passports.edit(depot, code, {"next_repair_on": "2028-01-30"})
    assert states_of(depot, code) == HOLDS
    if which in parts:
        servicing.annul(depot, history.load(depot, parts[which]).records[0].id, "Mistake", approval(depot))
    elif which == "mounting":
        entry = history.load(depot, parts["stayed"]).standing(Mounted)[0]
        servicing.annul(depot, entry.id, "Mistake", approval(depot))
    elif which == "elsewhere":
        mounting.note_found(depot, yard.wagon(NUMBERS[1]), 1, {"number": parts["stayed"]})
    else:
        passports.edit(depot, code, {"next_repair_on": "2028-02-01"})
    assert states_of(depot, code) == LAPSED
    assert release.doubts(yard.load(code))
    assert release.against(yard.load(yard.take_in(code))) == []


@pytest.mark.parametrize(
    ("made", "words"),
    [
        ({"rim": "34.9"}, "Rim thickness"),
        ({"diameter": "920.1"}, "bogie 1"),
        ({"passport": {"bearing_type": "tapered"}}, "30.3"),
        ({"passport": {"last_full_examination_on": "2022-06-01"}}, "22.5"),
    ],
)
def test_mounting_refuses_what_section_22_forbids(yard, depot, made, words):
    code = yard.take_in(yard.wagon(), "depot")
    mounting.mount(depot, yard.repaired(), NUMBER, "1")
    unfit = yard.repaired(**made)
    assert words in refusal(mounting.mount, depot, unfit, NUMBER, "2")
    assert history.load(depot, unfit).mounting is None
    mounting.mount(depot, yard.repaired(920, 35), NUMBER, "ось 2")
    assert yard.load(code).placed[1].diameters == (920, 920)


def test_a_wheelset_is_judged_by_what_its_repair_measured(yard, depot):
    repairs.equip(depot)
    medium = yard.repaired_by_route(vibration="reject")
    worn = yard.repaired_by_route(mileage_since_medium_km=290_001)
    flat = yard.repaired_by_route(defects=["212"], flat_depth="1.5", uneven_wear="1.5", tread_wear=6)
    code = yard.take_in(yard.wagon(), "depot")
    assert "Run left to medium repair, km — 159999" in refusal(mounting.mount, depot, worn, NUMBER, "1")
    mounting.mount(depot, flat, NUMBER, "1")
    assert not any(yard.load(code).placed[0].sizes.get("flat_depth", ()))
    yard.take_in(code, "capital")
    mounting.mount(depot, medium, NUMBER, "2")
    placed = yard.load(code).placed[1]
    assert (placed.medium_repair_due, placed.medium_repair_km) == (date(2031, 3, 2), 450_000)
    assert {
        "journal_diameter",
        "dust_guard_diameter",
        "seat_diameter",
        "middle_diameter",
    } <= placed.sizes.keys()
    assert [key for key in yard.unmet(code) if key.endswith("_2") and "bogie" not in key] == []


def test_a_defect_allowed_in_service_can_still_stop_the_release(yard):
    code = yard.take_in(yard.wagon())
    yard.arrived(code, 1, defects=["212"], flat_depth="0.6")
    assert yard.unmet(code)["flat_depth_1"] == "fail"


@pytest.mark.parametrize("other", [{"wagon_type": "passenger"}, {"gauge_mm": 1435}])
def test_only_a_freight_wheelset_of_this_gauge_will_do(yard, depot, other):
    code = yard.take_in(yard.wagon())
    mounting.note_found(depot, code, 1, yard.passport(**other))
    assert yard.unmet(code)["state_1"] == "fail"


def test_a_later_medium_repair_typed_into_the_passport_does_not_count(yard, depot):
    spare = yard.repaired(passport={"last_full_examination_on": "2022-06-01"})
    passports.edit(depot, spare, {"last_full_examination_on": "2026-01-01"}, approval=approval(depot))
    yard.take_in(yard.wagon())
    assert "2027-06-01" in refusal(mounting.mount, depot, spare, NUMBER, "1")


def test_one_position_holds_one_part(yard, depot):
    yard.wagon()
    first, second = yard.repaired(), yard.repaired()
    for place in (NUMBER, "Bogie 17"):
        mounting.mount(depot, first, place, "1")
        assert "0060-55801-18 is there" in refusal(mounting.mount, depot, second, place, "1")
        servicing.annul(
            depot, history.load(depot, first).standing(Mounted)[-1].id, "Mistake", approval(depot)
        )
    assert "from 1 to 4" in refusal(mounting.mount, depot, second, NUMBER, "5")
    assert "wagon cannot" in refusal(mounting.mount, depot, yard.wagon(NUMBERS[1]), NUMBER)


def test_after_six_months_in_store_a_wheelset_needs_a_repair(yard, depot):
    first, second = yard.repaired(), yard.repaired()
    depot.clock.now = depot.clock.now.replace(month=9, day=2)
    code = yard.take_in(yard.wagon())
    mounting.mount(depot, first, NUMBER, "1")
    depot.clock.move(days=1)
    assert "12.4.1.1" in refusal(mounting.mount, depot, second, NUMBER, "2")
    assert "state_1" not in yard.unmet(code)


def test_only_a_current_repair_takes_an_unrepaired_wheelset_from_another_wagon_here(yard, depot):
    moved = yard.arrived(yard.take_in(yard.wagon(NUMBERS[1])), 1)
    mounting.remove(depot, moved, NUMBERS[1])
    stranger = passports.register(depot, "wheelset", yard.passport()).code
    mounting.remove(depot, stranger, "Another shop")
    code = yard.take_in(yard.wagon(), "depot")
    assert "Only a fit" in refusal(mounting.mount, depot, moved, NUMBER, "1")
    yard.take_in(code, "current")
    assert "Only a fit" in refusal(mounting.mount, depot, stranger, NUMBER, "1")
    mounting.mount(depot, moved, NUMBER, "1")
    assert "state_1" not in yard.unmet(code)


@pytest.mark.parametrize("why", ["the same wagon", "a defect", "sent away"])
def test_no_other_unrepaired_wheelset_is_offered_or_mounted(yard, depot, why):
    codes = [yard.take_in(yard.wagon(number)) for number in NUMBERS[:2]]
    moved = yard.arrived(codes[0], 1, back_to_back=1440)
    mounting.remove(depot, moved, NUMBER, "Stamps unreadable" * (why == "a defect"))
    if why == "sent away":
        repairing.forward(depot, moved, "Another shop", "", approval(depot))
    offered = [any(yard.offer(code).placed) for code in codes]
    assert offered == [False, why == "the same wagon"]
    assert "Only a fit" in refusal(mounting.mount, depot, moved, NUMBERS[why != "the same wagon"], "1")


@pytest.mark.parametrize("checklist", ["wheelset-release-depot", "wheelset-release-capital"])
def test_a_release_that_only_measures_is_no_medium_repair(yard, depot, checklist):
    def passed(last):
        code = passports.register(depot, "wheelset", yard.passport(last_full_examination_on=last)).code
        yard.bench.inspect(code, checklist, sizes(900, 45))
        return code

    yard.take_in(yard.wagon(), "capital")
    assert "2026-06-01" in refusal(mounting.mount, depot, passed("2021-06-01"), NUMBER, "1")
    assert "22.4" in refusal(mounting.mount, depot, passed("2025-09-01"), NUMBER, "1")
    mounting.mount(depot, passed("2025-09-02"), NUMBER, "1")


def test_a_defect_is_cleared_only_by_a_checklist_that_looks_for_it(yard, depot):
    spare = yard.repaired()
    yard.measure(spare, defects=["123"], axle_rub_depth="2.0")
    yard.bench.inspect(spare, "wheelset-release-current", sizes(900, 45))
    yard.take_in(yard.wagon(), "depot")
    assert "Abrasion" in refusal(mounting.mount, depot, spare, NUMBER, "1")
    yard.measure(spare)
    mounting.mount(depot, spare, NUMBER, "1")


@pytest.mark.parametrize(("run", "status"), [(290_000, None), (290_001, "fail")])
def test_the_run_stated_under_the_wagon_counts(yard, run, status):
    code = yard.take_in(yard.wagon(), "depot")
    yard.arrived(code, 1, mileage_since_medium_km=run)
    assert yard.unmet(code).get("medium_repair_km_1") == status


@pytest.mark.parametrize(("last", "status"), [("2026-03-02", None), ("2026-03-03", "missing")])
def test_a_medium_repair_dated_in_the_future_is_unknown(yard, depot, last, status):
    code = yard.take_in(yard.wagon())
    yard.measure(mounting.note_found(depot, code, 1, yard.passport(last_full_examination_on=last)))
    assert yard.unmet(code).get("medium_repair_due_1") == status


def test_a_planned_repair_begins_an_interval_of_at_least_a_year(yard, depot):
    code = yard.ready()
    service.take_in(depot, code, "current", date(2026, 3, 3), 100_000)
    assert "2027-03-02" in refusal(service.take_in, depot, code, "depot", date(2027, 3, 1), 100_000)
    service.take_in(depot, code, "depot", date(2027, 3, 2), 100_000)
    depot.clock.move(days=3)
    assert yard.unmet(code) == {}
    passports.edit(depot, code, {"next_repair_on": "2027-03-01"})
    assert yard.unmet(code) == {"next_repair_on": "fail"}


def test_a_wheelset_of_the_stock_is_not_taken_for_one_that_came_with_the_wagon(yard, depot):
    code = yard.take_in(yard.wagon())
    spare = yard.repaired()
    assert "Roll it in" in refusal(mounting.note_found, depot, code, 1, {"number": spare})
    depot.clock.move(days=200)
    assert mounting.note_found(depot, code, 1, {"number": "60-55801-2018"}) == spare


def test_the_offer_keeps_what_can_stay_and_is_released(yard, depot):
    code = yard.take_in(yard.wagon())
    kept = [yard.arrived(code, 1, 910), yard.arrived(code, 4, 905)]
    yard.arrived(code, 2, 910, flange_thickness="25.5")
    yard.arrived(code, 3, 860)
    yard.repaired(870, 30)
    assert [need.amount for need in yard.offer(code).needs] == [1, 1]
    thin, doubted, thick, _thickest = (yard.repaired(900, rim) for rim in (40, 41, 50, 60))
    assert {each.code for each in yard.offer(code).placed} == {*kept, thin, doubted}
    servicing.repair(depot, doubted, "turn", "Turned again")
    offer = yard.offer(code)
    assert {each.code for each in offer.placed} == {*kept, thin, thick}
    mounting.exchange(depot, yard.load(code), offer.placed)
    yard.test_brake(code)
    assert yard.release(code).verdict == "pass"


def test_an_offer_made_from_an_old_list_reads_its_wheelsets_again(yard, depot):
    code = yard.take_in(yard.wagon())
    codes = [yard.repaired(900, rim) for rim in (40, 41, 42, 43, 44, 45)]
    listed = stock.items(depot)
    mounting.mount(depot, codes[0], "Elsewhere")
    servicing.scrap(depot, codes[1], "Crack", approval(depot))
    assert {each.code for each in stock.offer(depot, yard.load(code), listed).placed} == set(codes[2:])


def test_a_set_goes_in_whole_or_not_at_all(yard, depot):
    code = yard.take_in(yard.wagon())
    yard.arrived(code, 1, flange_thickness="25.5")
    codes = [yard.repaired() for _ in range(4)]
    seen, offer = yard.load(code), yard.offer(code)
    servicing.scrap(depot, offer.placed[3].code, "Crack", approval(depot))
    refusal(mounting.exchange, depot, seen, offer.placed)
    assert yard.load(code).placed == seen.placed
    assert not any(history.load(depot, each).mounting for each in codes)


def test_the_mileage_accrues_to_what_is_under_the_wagon_and_is_annulled_with_it(yard, depot):
    code = yard.ready()
    first, second = on_axle(yard, code, 1), on_axle(yard, code, 2)
    servicing.note_mileage(depot, first, 7_000)
    yard.release(code)
    assert "total_km" in refusal(yard.take_in, code)
    yard.take_in(code, total_km=130_000)
    mounting.remove(depot, second, NUMBER)
    mounting.mount(depot, fresh := yard.repaired(), NUMBER, "2")
    service.note_mileage(depot, code, 131_000)
    assert history.load(depot, fresh).mileage_km is None

    def runs():
        return [history.load(depot, each).mileage_km for each in (code, first, second)]

    assert runs() == [131_000, 38_000, 31_000]
    assert "less than" in refusal(service.note_mileage, depot, code, 130_999)
    for left in ([130_000, 37_000, 30_000], [100_000, 7_000, None]):
        service.annul_mileage(depot, code, "Mistyped", approval(depot))
        assert runs() == left


def test_places_named_before_there_were_wagons_become_wagons(yard, depot):
    codes = [yard.repaired() for _ in range(4)]
    for code, position in zip(codes, ("1", "ось 6", "6", "передняя"), strict=True):
        history.write(depot, code, Mounted(place="5755 0188", position=position))
    passports.register(depot, "brake", {"number": NUMBER, "body_type": "tank", "owner": "Owner"})
    assert [(each.stage, each.parts) for each in fleet.lines(depot)] == [("unregistered", 4)]
    code = yard.take_in(service.adopt(depot, "5755 0188").code)
    carrier = yard.load(code)
    assert [len(there) for there in carrier.axles] == [1, 0, 0, 0, 0, 2]
    assert (carrier.component.attributes["owner"], service.unregistered(depot)) == ("Owner", [])
    assert (yard.unmet(code)["wheelset_6"], yard.unmet(code)["unplaced"]) == ("fail", "fail")
    mounting.note_found(depot, code, 2, {"number": codes[3]})
    assert (on_axle(yard, code, 2), yard.load(code).unplaced) == (codes[3], [])


def test_every_place_of_a_released_database_becomes_a_wagon_with_its_parts(tmp_path):
    packed = Path(__file__).parents[1] / "released" / "1" / "formular.db.xz"
    (tmp_path / "old.db").write_bytes(lzma.decompress(packed.read_bytes()))
    with Depot(tmp_path / "old.db") as old:
        mounted = {row.code for row in components.find(old.db, components.Query()) if row.place}
        wagons = [wagon.load(old, service.adopt(old, place).code) for place in service.unregistered(old)]
        assert mounted and mounted <= {part.code for each in wagons for part in each.parts}


def test_the_stock_is_counted_by_owner_type_and_rim_and_follows_each_change(yard, depot):
    codes = [
        yard.repaired(900, rim, {"owner": owner})
        for rim, owner in ((44.9, "A"), (40, "A"), (45, "A"), (40, "B"))
    ]
    passports.register(depot, "wheelset", {"number": "1"})

    def counted():
        return [
            (*sort, *(counts[each] for each in stock.SHELVES))
            for sort, counts in stock.tally(stock.items(depot))
        ]

    assert counted() == [
        ("", "", None, 0, 1, 0),
        ("A", "РУ1Ш", 45, 1, 0, 0),
        ("A", "РУ1Ш", 40, 2, 0, 0),
        ("B", "РУ1Ш", 40, 1, 0, 0),
    ]
    servicing.scrap(depot, codes[0], "Crack", approval(depot))
    yard.measure(codes[2], rim=19)
    mounting.mount(depot, codes[3], "Elsewhere")
    assert counted()[1:] == [("A", "РУ1Ш", 40, 1, 0, 1), ("A", "РУ1Ш", 15, 0, 1, 0)]
