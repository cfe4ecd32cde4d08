"""The diagram by the repair document: each row of table 29.1, with the figures typed from it."""

from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formular.errors import InputError
from formular.rules.evidence import Evidence
from tests.standards.wheelset.test_press_history import ANALYSIS, FILES, RULES, counts, evidence, press
from tests.support.curves import Curve, failed, judge, source

HYDRAULIC, AUTOMATED = {"press": "hydraulic"}, {"press": "automated"}


def by_rd(curve, **inputs):
    return judge(curve, **{"document": "rd", "design_speed_kmh": None} | inputs)


def straight(**shape):
    return Curve(bow=0, **shape)


def in_repair(**readings):
    at = evidence()
    return Evidence({**at.attributes, "document": "rd"}, readings, at.side, at.of)


def sagging(until):
    """Under the minimum line up to that stroke, and always rising."""
    stroke = np.arange(0, 187, 0.25)
    return stroke, np.interp(stroke - 12, (0, until - 8, until, 170), (0, 2.5 * until, 4.42 * until, 1050))


@pytest.mark.parametrize(
    ("key", "within", "past", "inputs"),
    [
        ("final_force", Curve(final=750), Curve(final=749.9), HYDRAULIC),
        ("final_force", Curve(final=1110), Curve(final=1110.1), HYDRAULIC),
        ("final_force", Curve(final=779), Curve(final=778.9), AUTOMATED),
        ("final_force", Curve(final=1139), Curve(final=1139.1), AUTOMATED),
        ("final_force", Curve(final=779), Curve(final=778.9), {}),
        ("final_force", Curve(final=1110), Curve(final=1110.1), {}),
        ("final_force", Curve(final=750, idle=45), Curve(final=749.9, idle=45), AUTOMATED),
        ("final_force", Curve(final=860), Curve(final=859.9), HYDRAULIC | {"repress": True}),
        ("final_force", straight(final=1110, spike=200, tail=1), Curve(final=778, spike=90, tail=1), {}),
        ("final_force", Curve(tail=20, tail_drop=171), Curve(tail=20, tail_drop=172), {}),
        ("engagement_length", Curve(length=145, tail=30), Curve(length=144.75, tail=30), HYDRAULIC),
        ("engagement_length", straight(final=870, length=150.25), straight(final=870, length=149.75), {}),
        (
            "engagement_length",
            Curve(length=153, flats=((60, 8),)),
            Curve(length=152.75, flats=((60, 8),)),
            HYDRAULIC,
        ),
        ("flats", Curve(flats=((80, 10),)), Curve(flats=((80, 10.2),)), {}),
        ("flats", Curve(flats=((50, 5), (120, 5))), Curve(flats=((50, 5), (120, 5.2))), {}),
        ("drop", Curve(), Curve(dips=((40, 1, 2),)), {}),
        ("drop", Curve(), Curve(steps=((120, -4),)), {}),
        ("mid_jump", straight(ripple=(12, 15), final=1100), Curve(steps=((80, 18),)), {}),
        ("start_jump", straight(start_jump=19.3), straight(start_jump=20.1), {}),
        ("concavity", sagging(30), sagging(34), HYDRAULIC),
        ("concavity", Curve(final=1000, bow=-0.2), Curve(final=1000, bow=-0.45), {}),
    ],
)
def test_on_the_limit_and_just_past_it(key, within, past, inputs):
    assert by_rd(within, **inputs).verdict == "pass"
    assert failed(by_rd(past, **inputs)) == {key}


def test_swings_and_knocking_fail_and_waves_on_a_rising_force_pass():
    assert "sharp_swings" in failed(by_rd(Curve(ripple=(30, 5))))
    assert failed(by_rd(Curve(ripple=(4, 2)))) == {"knock", "drop"}
    assert by_rd(Curve(ripple=(3, 9))).verdict == "pass"


@pytest.mark.parametrize(("run", "faults"), [(2, set()), (0.4, {"start_jump"})])
def test_a_start_that_leans_by_five_degrees_is_no_sharp_jump(run, faults):
    stroke, force = Curve().sample(0.1)
    assert failed(by_rd((stroke, force + 60 * np.clip((stroke - 12) / run, 0, 1)))) == faults


@pytest.mark.parametrize(
    ("seat", "roughness", "repress", "band"),
    [
        (194, 20, False, (750, 1110)),
        (196, 20, False, (760, 1120)),
        (182.5, 20, False, (710, 1050)),
        (194, 30, False, (820, 1110)),
        (194, 30, True, (950, 1110)),
        (194, 30.1, False, (None, None)),
    ],
)
def test_force_bands(seat, roughness, repress, band):
    report = by_rd(Curve(), seat_diameter_mm=seat, bore_rz_um=roughness, repress=repress)
    assert (report.results["min_force_kn"], report.results["max_force_kn"]) == band
    at = evidence(bore_rz_um=roughness, repress_left=repress)
    bounds = RULES.limits["rd_final_force"](Evidence(at.attributes, {"wheel_seat_left": [str(seat)]}, "left"))
    assert (bounds.edges if bounds else (None, None)) == band


def test_the_force_is_wanted_at_every_millimetre():
    assert [by_rd(Curve().sample(step)).verdict for step in (1, 1.2)] == ["pass", "incomplete"]


def test_a_disc_hub_is_refused():
    with pytest.raises(InputError, match="part"):
        by_rd(Curve(), part="disc")


def test_a_step_is_judged_by_its_checklists_document_and_the_measured_seat():
    at = in_repair(wheel_seat_left=["183.6"] * 6)
    report = press([], source(*straight(steps=((80, -6),)).sample(0.25)), at)
    assert (report.results["min_force_kn"], failed(report)) == (710, {"drop"})
    assert "27.05.01" in report.criteria[0].source.document.ru
    readings = ANALYSIS.readings(at, report)
    assert (readings["press_diagram_left"], Decimal(readings["final_force_left"])) == (False, 921)


def test_a_joint_that_swung_sharply_is_not_pressed_again():
    runs = []
    press(runs, source(*Curve(ripple=(30, 5)).sample()), in_repair())
    assert failed(press(runs, FILES[0], in_repair())) == {"earlier_swings"}
    assert press(runs, FILES[1], in_repair(), machined=True).verdict == "pass"


def test_another_wheel_makes_a_first_pressing():
    runs = []
    reports = [press(runs, file, in_repair(), new_pair=file is FILES[3]) for file in FILES[:4]]
    assert counts(*reports[2:]) == [(2, 860, "pass"), (0, 750, "pass")]
    assert RULES.facts(runs) == {}


SHAPES = [
    ({}, None),
    ({"start_jump": 10}, None),
    ({"flats": ((70, 6),)}, None),
    ({"tail": 15, "tail_drop": 40}, None),
    ({"final": 1080, "spike": 200, "tail": 1}, None),
    ({"start_jump": 35}, "start_jump"),
    ({"steps": ((70, 25),)}, "mid_jump"),
    ({"steps": ((70, -12),)}, "drop"),
]


@settings(max_examples=60)
@given(st.sampled_from(SHAPES), st.floats(0.04, 1), st.floats(0, 1), st.integers(0, 10**6))
def test_resampling_and_noise_leave_a_clear_verdict(shape, step, noise, seed):
    report = by_rd(Curve(**shape[0]).sample(step, noise, seed))
    assert shape[1] in failed(report) if shape[1] else report.verdict == "pass"
