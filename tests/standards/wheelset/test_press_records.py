"""The verdict does not depend on how a recorder writes the same pressing."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formular.errors import InputError
from tests.support.curves import Curve, failed, judge, source

SHAPES = [
    ({}, None),
    ({"start_jump": 75}, None),
    ({"steps": ((70, 18),)}, None),
    ({"steps": ((70, -4),)}, None),
    ({"flats": ((70, 6),)}, None),
    ({"ripple": (4, 6)}, None),
    ({"final": 1080, "spike": 200, "tail": 1}, None),
    ({"final": 1070, "bow": -0.1}, None),
    ({"final": 720, "spike": 200, "tail": 1}, "final_force"),
    ({"final": 1140}, "final_force"),
    ({"length": 135}, "engagement_length"),
    ({"start_jump": 130}, "start_jump"),
    ({"steps": ((70, 45),)}, "mid_jump"),
    ({"steps": ((70, -22),)}, "drop"),
    ({"flats": ((50, 8), (110, 8))}, "flats"),
    ({"ripple": (30, 6)}, "sharp_swings"),
    ({"final": 850, "bow": -0.6}, "concavity"),
]
shapes, seeds = st.sampled_from(SHAPES), st.integers(0, 10**6)
STROKE, FORCE = Curve().sample(noise=0.2)


def assert_verdict(report, fault):
    assert fault in failed(report) if fault else report.verdict == "pass"


@settings(max_examples=100)
@given(shapes, st.floats(0.04, 1), st.floats(0, 1.5), st.floats(6, 30), st.sampled_from([0, 45]), seeds)
def test_resampling_and_noise_leave_a_clear_verdict(shape, step, noise, lead, idle, seed):
    curve = Curve(lead=lead, idle=idle, **shape[0])
    assert_verdict(judge(curve.sample(step, noise, seed)), shape[1])


@given(shapes, seeds)
def test_repeated_and_backward_strokes_leave_a_clear_verdict(shape, seed):
    random = np.random.default_rng(seed)
    stroke, force = Curve(**shape[0]).sample(0.25, 0.3, seed)
    rows = np.repeat(np.arange(stroke.size), random.choice([1, 2, 3], stroke.size, p=[0.9, 0.07, 0.03]))
    slips = random.choice([0, 0.1, 0.6], rows.size, p=[0.94, 0.03, 0.03])
    assert_verdict(judge((stroke[rows] - slips, force[rows])), shape[1])


@given(shapes, st.sampled_from([-8, -0.5, 0, 2]), st.sampled_from([0.1, 0.5]))
def test_the_unloading_tail_is_ignored(shape, travel, step):
    stroke, force = Curve(**shape[0]).sample(step, 0.2)
    down = np.linspace(0, 1, 30)[1:]
    tailed = np.append(stroke, stroke[-1] + travel * down), np.append(force, force[-1] * (1 - down))
    assert_verdict(judge(tailed), shape[1])


def test_a_collapse_under_a_moving_plunger_is_no_unloading():
    assert "drop" in failed(judge(Curve(tail=15, tail_drop=900)))


@pytest.mark.parametrize("back", [0, 1.5])
@pytest.mark.parametrize("step", [0.05, 0.5])
def test_a_pause_that_lets_the_force_off_is_no_drop(back, step):
    stroke, force = Curve().sample(step)
    at, off = stroke.size // 2, np.sin(np.linspace(0, np.pi, 200))
    paused = (
        np.insert(stroke, at + 1, stroke[at] - back * off),
        np.insert(force, at + 1, force[at] * (1 - off)),
    )
    assert judge(paused).verdict == "pass"


def test_coarse_digits_and_a_slip_of_the_encoder_are_no_faults():
    stroke, force = Curve().sample(0.05)
    assert judge((np.round(stroke), force)).verdict == "pass"
    assert judge((stroke, np.round(force / 5) * 5)).verdict == "pass"
    stroke[1000] += 50
    assert judge((stroke, force)).verdict == "pass"


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (Curve().sample(2.5), "too coarse"),
        ((np.delete(STROKE, range(100, 110)), np.delete(FORCE, range(100, 110))), "too coarse"),
        (Curve().sample(0.5, 12), "too noisy"),
        (Curve().sample(0.5, 5), "only what is clear"),
        ((STROKE[40:], FORCE[40:]), "starts under load"),
    ],
)
def test_a_record_that_may_hide_a_fault_is_incomplete(record, cause):
    report = judge(record)
    assert report.verdict == "incomplete"
    assert cause in report.warnings[0].en


def test_a_drop_between_far_points_is_not_passed():
    assert judge(Curve().sample(2)).verdict == "pass"
    assert judge(Curve(steps=((41, -13),)).sample(2)).verdict == "incomplete"


def test_a_record_without_an_idle_run_takes_the_stated_force():
    report = judge(Curve(lead=0, idle=40).sample(), idle_force_kn=40)
    assert (report.verdict, report.results["final_force_kn"]) == ("pass", pytest.approx(950, abs=1))


@pytest.mark.parametrize(
    ("columns", "header", "inputs"),
    [
        ((FORCE / 9.80665, STROKE), ("force_tf", "stroke_mm"), {}),
        ((STROKE, FORCE / 9.80665), ("Перемещение (мм)", "Усилие запрессовки, тс"), {}),
        ((FORCE * 1000, STROKE / 10), ("Load [N]", "Travel [cm]"), {}),
        ((STROKE, FORCE), ("S, мм", "P, кН"), {}),
        ((400 - STROKE, -FORCE), ("position", "forceKN"), {}),
        ((STROKE * 0, STROKE, FORCE), ("Speed, mm/s", "mm", "kN"), {}),
        ((FORCE, STROKE), (), {}),
        ((FORCE / 9.80665, STROKE), (), {"columns": "force-stroke", "force_unit": "tf"}),
        ((STROKE * 500, STROKE, FORCE), (), {"columns": "time-stroke-force", "time_unit": "ms"}),
    ],
)
def test_forms_of_a_file(columns, header, inputs):
    report = judge(source(*columns, header=header), **inputs)
    assert report.verdict == "pass"
    assert report.results["final_force_kn"] == pytest.approx(950, abs=1)
    assert report.results["engagement_length_mm"] == pytest.approx(170, abs=0.5)


def test_a_clock_may_pass_midnight():
    seconds = (86_370 + STROKE / 2).astype(int) % 86_400
    clock = [f"{each // 3600}:{each // 60 % 60:02}:{each % 60:02}" for each in seconds]
    report = judge(source(clock, STROKE, FORCE, header=("time", "stroke_mm", "force_kn")))
    assert report.results["plunger_speed_mm_s"] == pytest.approx(2, abs=0.02)


@pytest.mark.parametrize(
    ("file", "inputs", "key"),
    [
        (source(STROKE, FORCE / 9.8, header=()), {}, "columns"),
        (source(STROKE / 2, STROKE, FORCE, header=()), {}, "columns"),
        (source(STROKE, FORCE, FORCE, header=("stroke", "force left, kN", "force right, kN")), {}, "columns"),
        (source(STROKE, FORCE), {"columns": "force-stroke"}, "columns"),
        (source(STROKE, FORCE / 9.8, header=("ход", "усилие")), {}, "force_unit"),
        (source(STROKE, FORCE), {"force_unit": "tf"}, "force_unit"),
        (source(STROKE * 200, STROKE, FORCE, header=("time", "stroke", "force_kn")), {}, "time_unit"),
        (source(-STROKE, STROKE, FORCE, header=("time_s", "stroke", "force_kn")), {}, "curve"),
        (source(STROKE, FORCE, header=("stroke", "force, bar")), {}, "curve"),
        (source(STROKE[:5], FORCE[:5]), {}, "curve"),
        (source(STROKE, FORCE * 0), {}, "curve"),
        (source(STROKE * 0, FORCE), {}, "curve"),
        (source(STROKE, FORCE[::-1]), {}, "curve"),
        (source(np.tile(STROKE, 2), np.tile(FORCE, 2)), {}, "curve"),
    ],
)
def test_what_is_unclear_is_asked_and_what_is_no_diagram_is_refused(file, inputs, key):
    with pytest.raises(InputError) as raised:
        judge(file, **inputs)
    assert raised.value.key == key


@settings(max_examples=150)
@given(
    st.lists(st.tuples(st.floats(-5, 30), st.floats(-300, 400)), min_size=2, max_size=25), st.integers(1, 40)
)
def test_any_scribble_is_judged_or_refused(moves, rows):
    corners = np.cumsum([(0, 0), *moves], axis=0)
    at = np.linspace(0, len(moves), len(moves) * rows + 1)
    with suppress(InputError):
        report = judge([np.interp(at, np.arange(len(corners)), column) for column in corners.T])
        assert report.verdict != "pass" or 750 <= report.results["final_force_kn"] <= 1110


def test_a_record_that_ends_early_fails():
    assert "engagement_length" in failed(judge(replace(Curve(), tail=1e-6, length=100).sample()))
