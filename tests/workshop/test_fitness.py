"""Ways by which ordinary use could get an unfit part called fit, or lose a reading."""

import json
from datetime import date
from decimal import Decimal as D

import pytest

from formular.cli import main
from formular.documents.passport import passport_pdf
from formular.documents.protocol import protocol_pdf
from formular.documents.tags import tags_pdf
from formular.errors import InputError, Refusal
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.standards import catalog
from formular.store import components
from formular.workshop import clock, due, people
from formular.workshop.catching_up import catch_up
from formular.workshop.inspections import calculations, drafting, inspection, review, signing
from formular.workshop.inspections.draft_record import draft_record
from formular.workshop.ledger import history
from formular.workshop.ledger.entries import Signed
from formular.workshop.norms import checklists, instruments, limits
from formular.workshop.parts import passports, servicing
from formular.workshop.safekeeping import verifying
from formular.workshop.wagons import mounting
from tests.documents.reading import lacking, text
from tests.exchange.transfers import bundled, imported, merged, planned, quick_depot
from tests.support.curves import Curve, source
from tests.support.depot import WHEELSET, approval, filled, gauge, signed
from tests.support.service import (
    ACCEPTANCE,
    ARRIVAL,
    RELEASE,
    inspected,
    measured,
    set_limit,
    set_service_limits,
    sign,
)

CRACKED, THIN = {"wheel_sound_left": [False]}, {"rim_thickness_left": ["21.9"]}
FLAT = {"tread_defects_left": [True], "flat_depth_left": ["3.77"]}
LIFE = {"axle_year": 1995, "service_life_years": 32, "assigned_mileage_km": 900_000}


@pytest.fixture
def depot(tmp_path):
    with quick_depot(tmp_path / "a.db") as opened:
        set_service_limits(opened)
        yield opened


@pytest.fixture
def code(depot):
    """Of a fit wheelset."""
    passport = WHEELSET | LIFE | {"wheel_number_left": "111"}
    return signed(depot, passports.register(depot, "wheelset", passport).code).component


@pytest.fixture
def other(depot, code, tmp_path):
    """A second workstation, which holds that wheelset too."""
    with quick_depot(tmp_path / "b.db") as opened:
        set_service_limits(opened)
        send(depot, opened)
        yield opened


def send(source, target):
    return merged(target, bundled(source, source.path.with_suffix(".formular")))


def causes(depot, code):
    """Why it is not fit, once the register, the tag, the passport and mounting are seen to agree."""
    catch_up(depot)
    part = history.load(depot, code)
    fit = part.state == "fit"
    assert components.get(depot.db, code).state == part.state and fit != bool(part.fitness.reasons)
    assert ("✔" in text(tags_pdf(depot, [code], "en"))) == fit
    assert ("State: Fit" in text(passport_pdf(part, depot.shop, "en", depot.today()))) == fit
    if not fit:
        with pytest.raises(Refusal, match=r"Only a fit|clock"):
            mounting.mount(depot, code, "57550188")
    return [reason.cause for reason in part.fitness.reasons]


def told(opened):
    opened.reload()
    return " ".join(each.en for each in review.cautions(opened)).replace("\u00a0", " ")


def today(depot, topic):
    return [each.text.en for each in due.reminders(depot) if each.topic == topic]


def pressed(depot, code, final, **more):
    inputs = {"seat_diameter_mm": 194, "design_speed_kmh": 120, "bore_rz_um": 20, "side": "left"}
    return calculations.save(depot, code, "press-fit", inputs | curve(final) | more)


def curve(final):
    return {"curve": source(*Curve(final=final).sample())}


@pytest.mark.parametrize("checklist", [ARRIVAL, RELEASE])
def test_re_forming_needs_the_press_fit_evidence(depot, code, checklist):
    servicing.repair(depot, code, "re-form", "Образец")
    opened = measured(depot, code, checklist)
    assert "will not make the part fit" in told(opened) and "the force and the diagram" in told(opened)
    assert sign(opened).verdict == "pass" and causes(depot, code) == ["work"]
    signed(depot, code)
    assert causes(depot, code) == []


def test_an_arrival_covers_no_repair_and_a_covered_repair_stays_covered(depot, code):
    servicing.repair(depot, code, "turn", "Образец")
    inspected(depot, code, ARRIVAL)
    assert causes(depot, code) == ["work"]
    inspected(depot, code, RELEASE)
    mounting.mount(depot, code, "57550188")
    mounting.remove(depot, code, "57550188")
    assert causes(depot, code) == ["no-pass"]
    inspected(depot, code, ARRIVAL)
    assert causes(depot, code) == []


def test_a_failed_diagram_holds_a_fit_wheelset_back_until_a_new_one_is_signed(depot, code):
    pressed(depot, code, 500)
    inspected(depot, code, RELEASE)
    assert causes(depot, code) == ["analysis"] and today(depot, "doubt")
    opened = filled(depot, code)
    calculations.answer_step(opened, opened.checklist.step("press_diagram_right"), curve(940))
    with pytest.raises(Refusal, match="left” follows a failed analysis"):
        sign(opened)
    calculations.answer_step(opened, opened.checklist.step("press_diagram_left"), curve(1000))
    assert sign(opened).verdict == "pass" and causes(depot, code) == [] == today(depot, "doubt")


def test_the_file_of_an_earlier_pressing_does_not_answer_a_later_failure(depot, code):
    pressed(depot, code, 1000)
    pressed(depot, code, 500)
    opened = filled(depot, code)
    calculations.answer_step(opened, opened.checklist.step("press_diagram_left"), curve(1000))
    assert "first analysed on" in told(opened)
    with pytest.raises(Refusal, match="follows a failed analysis"):
        sign(opened)


def test_a_fourth_pressing_passes_neither_by_hand_nor_by_file(depot, code):
    for final in (500, 510, 520):
        pressed(depot, code, final)
    opened = filled(depot, code, final_force_left=["1000"])
    assert opened.verdict == "fail"
    calculations.answer_step(opened, opened.checklist.step("press_diagram_left"), curve(1000))
    assert opened.verdict == "fail"


def test_an_overruled_analysis_is_answered_and_an_annulled_one_takes_its_pass_along(depot):
    opened = filled(depot)
    step = opened.checklist.step("press_diagram_left")
    calculations.answer_step(opened, step, {"curve": source(*Curve(bow=-0.9).sample())})
    calculations.overrule(opened, step, True, "Образец", approval(depot))
    assert causes(depot, sign(opened).component) == []
    opened = filled(depot)
    calculations.answer_step(opened, step, curve(950))
    code = sign(opened).component
    servicing.annul(depot, opened.readings[step.key][0].run, "Не тот файл", approval(depot))
    assert causes(depot, code) == ["no-pass"]


def test_any_other_failed_calculation_needs_a_good_one_and_a_new_pass(depot, code):
    example = catalog.calculation_form("wheel-strength").example
    weak = {key: D(value) / 10 if "endurance" in key else value for key, value in example.items()}
    assert calculations.save(depot, code, "wheel-strength", weak).event.report.verdict == "fail"
    inspected(depot, code)
    assert calculations.save(depot, code, "wheel-strength", example).event.report.verdict == "pass"
    assert causes(depot, code) == ["analysis"]
    inspected(depot, code)
    assert causes(depot, code) == []


def test_an_unsigned_crack_holds_the_part_back_everywhere(depot, code, other):
    cracked = measured(depot, code, **CRACKED)
    second = measured(depot, code, RELEASE)
    assert "unsigned inspection" in told(second)
    sign(second)
    (item,) = send(depot, other).items
    assert "Fit → In doubt" in item.details.en
    inspected(other, code, RELEASE)
    assert causes(depot, code) == causes(other, code) == ["unsigned"]
    sign(cracked)
    send(depot, other)
    assert causes(other, code) == ["failure", "crossed"]


def test_the_signer_of_a_failure_sees_the_other_open_ones(depot, code):
    earlier = inspected(depot, code, **THIN)
    measured(depot, code, **CRACKED)
    said = told(measured(depot, code, RELEASE, **FLAT))
    assert earlier.number in said and said.count("unsigned inspection") == 1


def test_an_inspector_can_lift_the_doubt_of_an_inspection_left_on_another_workstation(depot, code, other):
    measured(depot, code, **CRACKED)
    send(depot, other)
    found = next(each for each in other.entries(code) if each.event.tag() == "found")
    servicing.annul(other, found.id, "Не та пара", approval(other))
    assert causes(other, code) == []
    send(other, depot)
    assert causes(depot, code) == ["unsigned"]  # Its reading still fails there.


@pytest.mark.parametrize(
    ("failing", "key", "typed", "shown"),
    [
        (CRACKED, "wheel_sound_left", True, "Crack in the wheel, left: found"),
        (THIN, "rim_thickness_left", "51.9", "21.9 mm"),
    ],
)
def test_a_failure_typed_over_is_shown_to_the_signer(depot, code, failing, key, typed, shown):
    opened = measured(depot, code, **failing)
    opened.enter(opened.checklist.step(key), 0, None)
    opened.enter(opened.checklist.step(key), 0, typed)
    assert shown in told(opened).partition("Found failing")[2] and causes(depot, code) == ["unsigned"]
    with pytest.raises(Refusal, match="only an inspector"):
        signing.cancel(opened, "Образец")
    record = sign(opened)
    assert causes(depot, code) == []
    assert not lacking(protocol_pdf(signing.protocol(depot, record.id), "en"), "Found failing", shown)


def test_an_inspector_cancels_what_once_failed(depot, code):
    opened = measured(depot, code, **THIN)
    opened.enter(opened.checklist.step("rim_thickness_left"), 0, None)
    signing.cancel(opened, "Не та пара", approval(depot))
    assert causes(depot, code) == [] and signing.protocol(depot, opened.id).record.withdrawn


def test_nothing_is_signed_under_cautions_that_the_signer_has_not_seen(depot, code):
    opened = measured(depot, code)
    seen, step = review.cautions(opened), opened.checklist.step("wheel_sound_left")
    for answer in (False, True):
        opened.enter(step, 0, answer)
    with pytest.raises(Refusal, match="Look it over again"):
        signing.sign(opened, "pass", approval(depot), seen)


def test_a_flat_is_not_hidden_by_changing_the_answer_before_it(depot, code):
    opened = measured(depot, code, **FLAT)
    opened.enter(opened.checklist.step("tread_defects_left"), 0, False)
    assert [each.values for each in sign(opened).failures] == [(D("3.77"),)]


@pytest.mark.parametrize(("force", "withdrawn"), [("500", True), ("920", False)])
def test_a_reading_stays_when_the_passport_rules_its_step_out(depot, code, other, force, withdrawn):
    opened = filled(depot, code, final_force_left=[force])
    passports.edit(depot, code, {"wheel_mounting": "sliding"}, approval=approval(depot))
    assert f"{force} kN" in told(opened).partition("no longer applies")[2]
    assert ("Found failing" in told(opened)) == withdrawn
    sign(opened)
    send(depot, other)
    protocol = signing.protocol(other, opened.id)
    assert force in [each.reading.value for step in protocol.record.set_aside for each in step.taken]
    assert not lacking(protocol_pdf(protocol, "en"), "no longer applies", force)


@pytest.mark.parametrize(
    "change",
    [
        {"number": "0060-55812-26"},
        {"wheel_number_left": "112"},
        {"wheel_diameter_limit": {"min": 900, "max": 964, "source": "Образец"}},
        {"rim_roughness_limit": {"max": 80, "source": "Образец"}},
        {"service_life_years": None},
        {"axle_year": 2005},
        {"assigned_mileage_km": None},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_change_of_identity_limits_or_life_needs_approval_and_a_new_pass(depot, code, change):
    changed = passports.edit(depot, code, change)
    assert causes(depot, code) == ["unapproved", "no-pass"]
    opened = measured(depot, code)
    with pytest.raises(Refusal, match="awaits approval"):
        sign(opened)
    passports.approve(depot, changed, approval(depot))
    assert causes(depot, code) == ["no-pass"]
    sign(opened)
    assert causes(depot, code) == []


def test_a_technician_approves_nothing_and_needs_no_approval_to_fill_in_details(depot, code):
    passports.edit(depot, code, {"maker": "Завод", "wheel_number_right": "5", "axle_length_mm": 2216})
    assert causes(depot, code) == []
    people.save_person(depot, "Техник", "", ["technician"], approval(depot), pin="1111")
    technician = people.Approval(next(each for each in people.everyone(depot) if len(each.roles) == 1))
    with pytest.raises(Refusal, match="needs the role"):
        passports.edit(depot, code, {"number": "2"}, approval=technician)
    with pytest.raises(Refusal, match="needs the role"):
        passports.approve(depot, passports.edit(depot, code, {"number": "2"}), technician)


def test_an_unattended_change_is_in_doubt_until_it_is_approved_or_put_back(depot, code):
    sheet = {"checklist": ARRIVAL, "component": {"code": code, "design_speed_kmh": 90}}
    drafting.record(depot, drafting.read_sheet(depot, sheet))
    assert "unapproved" in causes(depot, code)
    passports.edit(depot, code, {"design_speed_kmh": 120}, approval=approval(depot))
    assert causes(depot, code) == []
    imported(depot, "passports", "wheelset", f"code,number\n{code},77\n")
    assert "unapproved" in causes(depot, code)


def test_widening_a_limit_under_a_failing_inspection_is_shown_and_needs_approval(depot):
    opened = filled(depot, tread_diameter_left=["940"] * 3, tread_diameter_right=["940"] * 3)
    assert opened.verdict == "fail"
    wide = {"wheel_diameter_limit": {"min": 900, "max": 964, "source": "Образец"}}
    passports.edit(depot, opened.component.code, wide)
    assert "940" in told(opened) and "950 … 964 (Образец нормы) → 900" in told(opened)
    with pytest.raises(Refusal, match="awaits approval"):
        sign(opened)


def test_limits_changed_on_both_sides_are_settled_by_a_person_and_not_by_a_clock(depot, code, other):
    other.clock.move(hours=1)
    passports.edit(depot, code, {"design_speed_kmh": 140}, approval=approval(depot))
    passports.edit(other, code, {"design_speed_kmh": 90}, approval=approval(other))
    inspected(other, code)
    send(depot, other)
    assert causes(other, code) == ["unapproved"]
    passports.approve(other, history.load(other, code), approval(other))
    assert causes(other, code) == []


def test_stock_is_held_to_the_present_limits(depot, code):
    inspected(depot, code, rim_thickness_left=["30"])
    servicing.annul(depot, history.load(depot, code).records[0].id, "Образец", approval(depot))
    waiting = measured(depot, code, rim_thickness_left=["30"])
    set_limit(depot, "rim_thickness", Bounds(min=D("30.1")))
    catch_up(depot)
    assert components.get(depot.db, code).state == "awaiting"
    assert causes(depot, code) == ["no-pass"] and verifying.verify(depot).findings == ()
    with pytest.raises(Refusal, match="fails the present ones"):
        sign(waiting)
    set_limit(depot, "rim_thickness", Bounds(min=D(30)))
    assert causes(depot, code) == []


def test_a_limit_entered_later_finds_the_failure_in_an_open_inspection(depot, code):
    key = checklists.create(depot, "wheelset", "Своя", "test", "Образец", approval(depot))
    (step,) = checklists.new_steps("Зазор", numeric=True, unit="mm")
    checklists.add_steps(depot, key, [step], "Образец", approval(depot))
    inspection.start(depot, code, key).enter(step, 0, "2")
    set_limit(depot, step.key, Bounds(max=D(1)), key)
    with pytest.raises(Refusal, match="unsigned"):
        mounting.mount(depot, code, "57550188")


def test_a_life_ends_on_its_day_and_no_clock_brings_it_back(depot, code):
    depot.clock.now = depot.clock.now.replace(month=12, day=31)
    servicing.attend(depot, code, history.load(depot, code).deadlines[0])
    assert causes(depot, code) == []
    depot.clock.move(days=1)
    assert causes(depot, code) == ["life"] and verifying.verify(depot).findings == ()
    servicing.note_mileage(depot, code, 1)
    depot.clock.move(days=-300)
    assert causes(depot, code) == ["life"]


def test_the_assigned_mileage_ends_a_life(depot, code):
    servicing.note_mileage(depot, code, 899_999)
    assert causes(depot, code) == []
    servicing.note_mileage(depot, code, 900_000)
    assert causes(depot, code) == ["life"]
    with pytest.raises(Refusal, match="assigned 900"):
        inspected(depot, code)


@pytest.mark.parametrize("hours", [1, -1, 24 * 100])
def test_a_pass_that_never_saw_the_failure_does_not_answer_it(depot, code, other, hours):
    depot.clock.move(hours=2)
    other.clock.move(hours=2 + hours)
    inspected(depot, code, **THIN)
    inspected(other, code)
    (item,) = send(other, depot).items
    assert item.status == "conflict" and "One side held it fit" in item.warning.en
    send(depot, other)
    assert causes(depot, code) == causes(other, code) == ["failure", "crossed"]
    inspected(other, code)
    send(other, depot)
    assert causes(depot, code) == []


def test_a_release_1_pass_answers_only_the_failure_that_it_repeated(depot, code, other, monkeypatch):
    monkeypatch.setattr(history.knowledge, "latest", lambda entries: ())
    old = signed(depot).component
    send(depot, other)
    inspected(depot, old, **THIN)
    other.clock.move(hours=1)
    inspected(other, old)
    send(other, depot)
    assert causes(depot, old) == ["failure"]
    depot.clock.move(hours=2)
    inspected(depot, old)
    assert causes(depot, old) == []


@pytest.mark.parametrize(
    "remark", ["Imported from a table; measured on 2021-06-05.", "Загружено из таблицы; измерено 05.06.2021."]
)
def test_a_row_that_release_1_imported_counts_from_its_own_day(depot, code, remark):
    inspected(depot, code, **THIN)
    opened = measured(depot, code)
    opened.set_particulars({"remarks": remark})
    history.write(depot, code, Signed(record=draft_record(opened)), id=opened.id)
    assert history.load(depot, code).state == "in-repair"


def test_the_signer_sees_what_was_typed_over_in_release_1(depot, code, monkeypatch):
    opened = measured(depot, code)
    with monkeypatch.context() as patched:
        patched.setattr(history.knowledge, "latest", lambda entries: ())
        opened.enter(opened.checklist.step("rim_thickness_left"), 0, "51")
    opened.enter(opened.checklist.step("rim_thickness_left"), 0, "52")
    assert "50 → 51" in told(opened) and "51 → 52" not in told(opened)


@pytest.mark.parametrize("repaired", [False, True])
def test_a_depots_own_question_answers_no_crack(depot, code, repaired):
    key = checklists.create(depot, "wheelset", "Своя", "release", "Образец", approval(depot))
    (step,) = checklists.new_steps("Годна", numeric=False)
    checklists.add_steps(depot, key, [step], "Образец", approval(depot))
    limit = DepotLimit(check=step.key, document="Образец", clause="1")
    limits.enter(depot, "wheelset", limit, "Образец", approval(depot))
    inspected(depot, code, **CRACKED)
    if repaired:
        servicing.repair(depot, code, "turn", "Образец")
    assert inspected(depot, code, key).verdict == "pass" and "failure" in causes(depot, code)


def test_a_defect_is_not_answered_by_denying_it(depot, code):
    inspected(depot, code, **FLAT)
    inspected(depot, code, RELEASE)
    assert causes(depot, code) == ["failure"]
    servicing.repair(depot, code, "turn", "Образец")
    inspected(depot, code, RELEASE)
    assert causes(depot, code) == []


def test_the_signer_is_told_that_the_work_called_for_is_not_recorded(depot, code):
    inspected(depot, code, **THIN)
    servicing.repair(depot, code, "adjust", "Образец")
    assert "this work is not recorded" in told(measured(depot, code, RELEASE))


def test_old_readings_answer_no_later_failure(depot, code):
    inspected(depot, code, **THIN)
    with pytest.raises(Refusal, match="measured before"):
        inspected(depot, code, day=date(2026, 3, 1))
    depot.clock.move(days=3)
    assert inspected(depot, code, day=date(2026, 3, 2)) and causes(depot, code) == []


def test_an_imported_row_keeps_its_day_and_none_comes_from_the_future(depot, code):
    table = f"code,measured_on,rim_thickness_left\n{code},%s,50\n"
    assert (
        "has not come yet" in planned(depot, "readings", ARRIVAL, table % "03.03.2026").items[0].describe().en
    )
    imported(depot, "readings", ARRIVAL, table % "05.06.2021")
    (row,) = inspection.unfinished(depot, code)
    opened = inspection.Inspection(depot, row.id)
    opened.enter(opened.checklist.step("rim_thickness_left"), 0, "50")
    printed = text(protocol_pdf(signing.protocol(depot, row.id), "ru"))
    assert "испытаний 05.06.2021" in printed
    with pytest.raises(InputError, match="has not come yet"):
        measured(depot, code, day=date(2062, 1, 1))


def test_the_twin_of_a_scrapped_part_is_pointed_out_to_its_signer(depot, code):
    servicing.scrap(depot, code, "Трещина", approval(depot))
    twin = filled(depot)
    assert "SCRAPPED" in told(twin)
    assert "SCRAPPED" in passports.warnings(depot, "wheelset", WHEELSET)[0].en


def test_leaving_an_expired_gauge_unnamed_is_no_way_round_it(depot, code):
    expired = instruments.save(depot, gauge(valid_until="2026-03-01"), approval(depot))
    with pytest.raises(Refusal, match="no valid certificate"):
        signed(depot, code)
    sound = instruments.save(depot, gauge(serial="18"), approval(depot))
    opened = filled(depot, code)
    step = opened.checklist.step("back_to_back")
    for id in (expired.id, ""):
        opened.name_instrument(step, id)
        with pytest.raises(Refusal, match="no valid certificate"):
            sign(opened)
    opened.name_instrument(step, sound.id)
    assert "first read with another instrument" in told(opened) and sign(opened)


def test_an_instrument_of_another_kind_draws_a_word(depot, code):
    thermometer = instruments.save(depot, gauge(kind="thermometer", unit="°C"), approval(depot))
    opened = filled(depot, code, thermometer.id)
    assert "not the kind of instrument" in told(opened)
    assert not list(review.step_cautions(opened, opened.checklist.step("axle_temperature")))


def test_a_clock_set_back_does_not_renew_a_certificate(depot, code):
    expired = instruments.save(depot, gauge(valid_until="2026-03-01"), approval(depot))
    depot.clock.move(days=-5)
    opened = filled(depot, code, expired.id)
    depot.clock.move(days=5)
    with pytest.raises(Refusal, match="no valid certificate"):
        sign(opened)


@pytest.mark.parametrize("changed", [{}, THIN])
def test_a_clock_that_is_behind_is_reported_and_stops_signing(depot, code, changed):
    opened = measured(depot, code, **changed)
    depot.clock.move(minutes=-10)
    assert not clock.warning(depot)
    depot.clock.now = depot.clock.now.replace(year=2009)
    with pytest.raises(Refusal, match="The clock shows 2009"):
        sign(opened)
    assert today(depot, "clock") and [each.level for each in verifying.verify(depot).findings] == ["clock"]
    clock.confirm(depot, "Часы спешили", approval(depot))
    assert sign(opened) and not today(depot, "clock")


def test_another_workstations_clock_stops_nothing_here(depot, code, other):
    other.clock.move(days=200)
    inspected(other, code)
    send(other, depot)
    assert inspected(depot, code) and causes(depot, code) == []


def test_the_first_failing_reading_of_four_can_be_signed_as_a_failure(depot, code):
    opened = inspection.start(depot, code, ACCEPTANCE)
    opened.enter(opened.checklist.step("back_to_back"), 0, "1450")
    (failure,) = sign(opened).failures
    assert (failure.key, failure.values, failure.remedy) == ("back_to_back", (1450,), "re-form")
    assert causes(depot, code) == ["failure"]


def test_show_gives_the_reasons(depot, code, capsys):
    measured(depot, code, **CRACKED)
    main(["--db", str(depot.path), "show", code, "--json"])
    shown = json.loads(capsys.readouterr().out)
    assert (shown["state"], shown["in_doubt"], shown["reasons"][0]["cause"]) == ("awaiting", True, "unsigned")
