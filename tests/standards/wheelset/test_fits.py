"""The fit as it is measured, and a pressing typed by hand after diagrams that failed."""

import pytest

from formular.rules.evidence import Evidence
from formular.standards.wheelset import fits
from formular.workshop.inspections import calculations
from formular.workshop.parts import passports
from tests.support.curves import Curve, source
from tests.support.depot import WHEELSET, filled


def outcomes(depot, seat, bore, **readings):
    """Three sections of the left seat and bore, from the inner side."""
    code = passports.register(depot, "wheelset", WHEELSET).code
    seat, bore = ([each for each in sections for _plane in range(2)] for sections in (seat, bore))
    return filled(depot, code, wheel_seat_left=seat, hub_bore_left=bore, **readings).judgement.outcomes


@pytest.mark.parametrize(("seat", "band"), [("184.49", (710, 1050)), ("184.5", (710, 1060))])
def test_the_force_follows_the_measured_seat(depot, seat, band):
    assert outcomes(depot, [seat] * 3, ["184.3"] * 3)["final_force_left"].bounds.edges == band


def test_a_fast_wheelsets_interference_follows_the_measured_seat():
    measured = Evidence({"seat_diameter_mm": "194"}, {"wheel_seat_left": ["180.2"] * 6}, "left")
    assert [str(edge) for edge in fits.fast_interference(measured).edges] == ["0.18", "0.33"]


@pytest.mark.parametrize(("seat", "status"), [("196.4", "pass"), ("196.5", "missing"), ("191.4", "missing")])
def test_a_seat_that_contradicts_the_passport_is_no_pass(depot, seat, status):
    found = outcomes(depot, [seat] * 3, ["194"] * 3)["seat_agrees_left"]
    assert (found.status, "194" in found.note.en) == (status, status != "pass")


@pytest.mark.parametrize(
    ("seat", "bore", "faults"),
    [
        (["194.04", "194", "193.96"], ["193.87", "193.83", "193.79"], set()),
        (["194", "194", "194.02"], ["193.87", "193.83", "193.79"], set()),
        (["194", "194", "194.021"], ["193.87", "193.83", "193.79"], {"tapers_agree_left"}),
        (["193.84", "194", "194.16"], ["193.83"] * 3, set()),
        (["193.83", "194", "194.17"], ["193.83"] * 3, {"end_interference_left"}),
    ],
)
def test_tapers(depot, seat, bore, faults):
    assert {key for key, each in outcomes(depot, seat, bore).items() if each.status == "fail"} == faults


def rejected(depot, count):
    code = passports.register(depot, "wheelset", WHEELSET).code
    for number in range(count):
        curve = source(*Curve(final=800 + number, steps=((80, -30),)).sample())
        given = {
            "curve": curve,
            "side": "left",
            "seat_diameter_mm": 194,
            "design_speed_kmh": 120,
            "bore_rz_um": 20,
        }
        calculations.save(depot, code, "press-fit", given)
    return code


@pytest.mark.parametrize(("count", "status"), [(2, "pass"), (3, "fail")])
def test_no_fourth_pressing_is_typed_after_three_that_failed(depot, count, status):
    found = filled(depot, rejected(depot, count)).judgement.outcomes
    assert (found["may_be_pressed_left"].status, found["may_be_pressed_right"].status) == (status, "pass")


def test_machining_allows_another_pressing(depot):
    opened = filled(depot, rejected(depot, 3))
    given = {"curve": source(*Curve().sample()), "machined": True}
    calculations.answer_step(opened, opened.checklist.step("press_diagram_left"), given)
    assert opened.judgement.verdict == "pass"


@pytest.mark.parametrize(("force", "least"), [("800", 750), ("830", 860)])
def test_a_force_typed_after_a_rejected_diagram_is_of_a_repress(depot, force, least):
    found = filled(depot, rejected(depot, 1), final_force_left=[force]).judgement.outcomes
    assert (found["final_force_left"].bounds.min, found["final_force_right"].bounds.min) == (least, 750)
