"""What is learnt beside a pass or after it: earlier pressings, faulty instruments, unlikely figures."""

import json
from decimal import Decimal

import pytest
from msgspec.structs import replace

from formular.cli import main
from formular.errors import Refusal
from formular.exchange.inputs import load_example
from formular.standards import catalog
from formular.store import components
from formular.workshop import due
from formular.workshop.inspections import calculations, review
from formular.workshop.ledger import history
from formular.workshop.ledger.entries import Calculated, Signed
from formular.workshop.norms import instruments
from formular.workshop.parts import passports, servicing
from formular.workshop.safekeeping import verifying
from formular.workshop.wagons import mounting
from tests.exchange.transfers import bundled, merged, quick_depot
from tests.support.curves import Curve, source
from tests.support.depot import WHEELSET, approval, filled, gauge, signed
from tests.support.service import sign
from tests.support.sheets import disputed


@pytest.fixture
def code(depot):
    return passports.register(depot, "wheelset", WHEELSET).code


def causes(depot, code):
    return [each.cause for each in history.load(depot, code).fitness.reasons]


def typed(depot, code, force):
    """The keys that fail when the left wheel's force is typed and signed."""
    return [each.key for each in signed(depot, code, final_force_left=[force]).failures]


def load(opened, final):
    step = opened.checklist.step("press_diagram_left")
    calculations.answer_step(opened, step, {"curve": source(*Curve(final=final).sample())})
    return opened


@pytest.mark.parametrize(("force", "failed"), [("859", ["final_force_left"]), ("860", [])])
def test_after_a_typed_failure_the_next_pressing_needs_15_percent_more(depot, code, force, failed):
    assert signed(depot, code, press_diagram_left=[False]).verdict == "fail"
    assert typed(depot, code, force) == failed


@pytest.mark.parametrize(("failures", "verdict"), [(2, "pass"), (3, "fail")])
def test_typed_failures_use_up_the_re_presses(depot, code, failures, verdict):
    for _ in range(failures):
        typed(depot, code, "500")
    assert filled(depot, code).verdict == verdict
    assert load(filled(depot, code), 1000).verdict == verdict


@pytest.mark.parametrize(("force", "verdict"), [("500", "pass"), ("510", "fail")])
def test_a_failed_diagram_that_is_also_typed_counts_once(depot, code, force, verdict):
    inputs = {"seat_diameter_mm": 194, "design_speed_kmh": 120, "bore_rz_um": 20, "side": "left"}
    run = calculations.save(depot, code, "press-fit", inputs | {"curve": source(*Curve(final=500).sample())})
    read = Decimal(str(run.event.report.results["final_force_kn"]))
    typed(depot, code, f"{read + Decimal(force) - 500:.1f}")
    typed(depot, code, "520")
    assert load(filled(depot, code), 1000).verdict == verdict


@pytest.mark.parametrize(("remedy", "least"), [("turn", 860), ("replace", 750)])
def test_machining_or_another_wheel_restarts_the_count(depot, code, remedy, least):
    for _ in range(3):
        typed(depot, code, "500")
    servicing.repair(depot, code, "re-form", "Образец")
    assert typed(depot, code, "920") == ["may_be_pressed_left"]
    servicing.repair(depot, code, remedy, "Образец")
    assert signed(depot, code, final_force_left=[str(least - 1)]).failures[0].bounds.min == least
    typed(depot, code, "500")
    assert typed(depot, code, "920") == [] == causes(depot, code)
    assert filled(depot, code, final_force_left=["750"]).verdict == "pass"


def test_a_recorders_file_serves_one_wheelset(depot, code):
    first = load(filled(depot, code), 950)
    second = filled(depot, passports.register(depot, "wheelset", WHEELSET | {"number": "2"}).code)
    with pytest.raises(Refusal, match="already in the history of 0060-55811-26"):
        load(second, 950)
    servicing.annul(depot, first.readings["press_diagram_left"][0].run, "Не та пара", approval(depot))
    assert sign(load(second, 950)).verdict == "pass"


def test_a_faulty_instrument_puts_its_passes_in_doubt_on_every_workstation(depot, code, tmp_path):
    id = instruments.save(depot, gauge(), approval(depot)).id
    signed(depot, code, id)
    mounting.mount(depot, code, "57550188")
    instruments.save(depot, gauge(state="faulty"), approval(depot), id)
    (line,) = (each for each in due.reminders(depot) if each.topic == "doubt")
    assert "since found faulty" in line.text.en and line.overdue
    assert components.get(depot.db, code).state == "awaiting" and verifying.verify(depot).findings == ()
    with quick_depot(tmp_path / "b.db") as other:
        merged(other, bundled(depot, tmp_path / "a.formular"))
        assert causes(other, code) == ["instrument"]
    instruments.save(depot, gauge(), approval(depot), id)
    assert not any(each.topic == "doubt" for each in due.reminders(depot))


def test_a_new_certificate_mends_the_instrument_and_not_what_it_read(depot, code):
    id = instruments.save(depot, gauge(), approval(depot)).id
    signed(depot, code, id)
    waiting = filled(depot, instrument=id)
    instruments.save(depot, gauge(state="faulty"), approval(depot), id)
    depot.clock.move(days=5)
    renewed = gauge(certificate="С-2", verified_on="2026-03-06")
    instruments.save(depot, renewed, approval(depot), id)
    assert causes(depot, code) == ["instrument"]
    with pytest.raises(Refusal, match="found faulty"):
        sign(waiting)
    signed(depot, code, id)
    instruments.save(depot, renewed | {"certificate": "С-3", "state": "faulty"}, approval(depot), id)
    assert causes(depot, code) == []


@pytest.fixture
def beam(sample):
    return components.find(sample.db, components.Query(kind="balance-beam", state="fit"))[0].code


@pytest.mark.parametrize(
    ("filled_in", "left"),
    [
        ({"heat_carbon": 1}, ["no-pass"]),
        ({"heat_treatments": 5}, ["no-pass"]),
        ({"welder_stamp": "7"}, ["no-pass"]),
        ({"heat_treatments": 1, "consignee": "Образец"}, []),
    ],
)
def test_a_blank_that_is_filled_in_later_can_speak_against_a_pass(sample, beam, filled_in, left):
    passports.edit(sample, beam, filled_in)
    assert causes(sample, beam) == left


@pytest.mark.parametrize(("size", "left"), [(120, ["no-pass"]), (20, [])])
def test_a_defect_log_of_release_1_is_judged_again(sample, beam, size, left):
    """Release 1 let a person decide on a weld of any size."""
    report = catalog.calculation("balance-beam-defect")(load_example("balance-beam-defect"))
    inputs = {
        "beam_type": "I", "kind": "hot-crack", "zone": "A", "stage": "before", "surface": "bearing-seat",
        "side": "left", "wall_mm": "18", "wall_tolerance_mm": "2", "depth_mm": "2", "size_mm": "10",
        "cut_depth_mm": "3", "cut_size_mm": str(size), "weld_volume_cm3": "2", "on_top_chord": False,
        "shares_section": False, "has_neighbour": False, "heat_treatments": "0",
        "decision": "weld", "decision_reason": "Образец",
    }  # fmt: skip
    part = history.load(sample, beam)
    event = Calculated(
        name="balance-beam-defect", inputs=inputs, report=replace(report, results={"action": "weld"})
    )
    last = part.standing(Signed)[-1]
    before = [each for each in part.entries if each.tick < last.tick]
    then = last.event.record.attributes | {"logged_welds": "1"}
    passed = replace(last, event=replace(last.event, record=replace(last.event.record, attributes=then)))
    upgraded = history.compose(sample, beam, [*before, replace(last, id="1", event=event), passed])
    assert [each.cause for each in upgraded.fitness.reasons] == left


def test_a_reading_in_another_unit_is_pointed_out_however_it_came(depot, tmp_path, capsys):
    said = " ".join(each.en for each in review.cautions(filled(depot, engagement_length_left=["1720"])))
    assert "far from the usual" in said
    sheet = {
        "checklist": "brake-acceptance",
        "component": {"number": "1"},
        "readings": {"release_time": 0.02},
    }
    (file := tmp_path / "sheet.json").write_text(json.dumps(sheet))
    for command in ("check", "record"):
        main(["--db", str(depot.path), command, str(file), "--json"])
        assert "0.02" in " ".join(json.loads(capsys.readouterr().out)["warnings"]).replace(",", ".")


@pytest.mark.parametrize(
    ("name", "slip"),
    [
        ("axle-strength", {"axle_load_kn": 17}),
        ("axle-strength", {"wheel_mass_kg": "0.4"}),
        ("wheel-strength", {"max_equivalent_stress_mpa": 38}),
        ("balance-beam-life", {"static_stress_mpa": "4.8"}),
        ("balance-beam-test", {"static_load_kn": 600_000}),
        ("brake", {"max_speed_loaded_kmh": 25}),
        ("cardan-speed", {"max_speed_rpm": 60}),
        ("spring-fatigue-curve", {"tests": [{"amplitude_mpa": 1800, "cycles": 90_000, "broken": True}]}),
    ],
)
def test_a_calculation_points_out_an_input_in_another_unit(name, slip):
    reports = (catalog.calculation(name)(load_example(name) | each) for each in ({}, slip))
    assert [sum("its unit" in text.en for text in each.warnings) for each in reports] == [0, 1]


def test_a_saved_diagram_is_held_to_the_passports_speed(depot):
    code = passports.register(depot, "wheelset", WHEELSET | {"design_speed_kmh": 200}).code
    saved = calculations.save(depot, code, "press-fit", load_example("press-fit"))
    assert disputed(saved.event.report) == ["design_speed_kmh"]
