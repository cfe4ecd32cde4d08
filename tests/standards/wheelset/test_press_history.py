"""The diagram as a step of the inspection, and the count of re-presses."""

import subprocess
import sys
from hashlib import sha256

import pytest

from formular.errors import InputError
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.sheet import parse_passport
from formular.standards import catalog
from tests.support.curves import WHEEL, Curve, failed, judge, source

RULES = catalog.rules("wheelset")
ANALYSIS = RULES.analyses["press-fit"]
CALCULATION = catalog.calculation("press-fit")
FILES = [source(*Curve(final=900 + number).sample()) for number in range(7)]


def passport(**attributes):
    return parse_passport(catalog.passport_form("wheelset"), RULES, WHEEL | attributes)


def evidence(side="left", **attributes):
    step = "disc_diagram" if side.isdigit() else "press_diagram"
    return Evidence(passport(**attributes), side=side, of=(f"{step}_{side}",))


def press(runs, file, at=None, **typed):
    """Analyse a file at a step, and save the run as the history does."""
    given = ANALYSIS.inputs(at or evidence(), runs) | {"curve": file} | typed
    report = CALCULATION(given)
    stored = {"name": file.name, "sha256": sha256(file.content).hexdigest()}
    runs.append(
        SavedRun("press-fit", CALCULATION.parse(given) | {"curve": stored}, report.results, report.verdict)
    )
    return report


def counts(*reports):
    return [(each.results["represses"], each.results["min_force_kn"], each.verdict) for each in reports]


def test_two_represses_are_allowed_until_a_surface_is_machined():
    runs = []
    reports = [press(runs, file, machined=file is FILES[4]) for file in FILES]
    assert counts(*reports) == [
        (0, 750, "pass"),
        (1, 860, "pass"),
        (2, 860, "pass"),
        (3, 860, "fail"),
        (0, 860, "pass"),
        (1, 860, "pass"),
        (2, 860, "pass"),
    ]
    assert ANALYSIS.readings(evidence(), reports[3])["press_diagram_left"] is False


def test_a_file_counts_once_and_only_for_its_own_end():
    runs = []
    again = [press(runs, FILES[0]), press(runs, FILES[0]), press(runs, FILES[1], evidence("right"))]
    assert counts(*again) == [(0, 750, "pass")] * 3
    assert RULES.facts(runs) == {}
    assert [press(runs, FILES[number]).results["represses"] for number in (2, 0, 2, 3)] == [1, 0, 1, 2]


def test_a_repress_known_from_the_passport_alone_is_counted():
    runs, flagged = [], evidence(repress_left=True)
    assert [press(runs, file, flagged).results["represses"] for file in FILES[:3]] == [1, 2, 3]


def test_the_passports_flag_does_not_count_a_recorded_pressing_twice():
    runs, flagged = [], evidence(repress_left=True)
    press(runs, FILES[0])
    assert [press(runs, file, flagged).results["represses"] for file in FILES[1:3]] == [1, 2]


@pytest.mark.parametrize(("side", "rule", "low"), [("left", "wheel_force", 860), ("2", "disc_force", 190)])
def test_a_recorded_repress_raises_the_checklists_limit(side, rule, low):
    runs, at = [], evidence(side, disc_seat_diameter_mm=200)
    press(runs, FILES[0], at)
    press(runs, FILES[1], at)
    facts = RULES.facts(runs)
    assert facts.keys() <= catalog.passport_form("wheelset").facts.keys()
    assert RULES.limits[rule](at).min < low
    assert RULES.limits[rule](Evidence(at.attributes | facts, side=side)).min == low


def test_prefill_brings_the_history_and_asks_for_the_side():
    runs = []
    press(runs, FILES[0])
    given = CALCULATION.from_passport(passport(), runs) | {"curve": FILES[1]}
    assert [CALCULATION(given | {"side": side}).results["repress"] for side in ("left", "right")] == [
        True,
        False,
    ]
    for side in (None, "1"):
        with pytest.raises(InputError, match="side"):
            CALCULATION(given | {"side": side})


@pytest.mark.parametrize(
    ("curve", "shape", "force", "length"),
    [
        (Curve(bow=0), True, "950", "170"),
        (Curve(bow=0, final=749.97), True, "749.97", "170"),
        (Curve(bow=0, length=140), True, "950", "140"),
        (Curve(bow=0, steps=((80, 50),)), False, "950", "170"),
    ],
)
def test_readings(curve, shape, force, length):
    assert ANALYSIS.readings(evidence(), judge(curve)) == {
        "press_diagram_left": shape,
        "final_force_left": force,
        "engagement_length_left": length,
    }


def test_a_disc_answers_its_own_steps():
    at = evidence("3", disc_seat_diameter_mm=200)
    report = press([], source(*Curve(final=200, length=120, bow=0).sample()), at)
    assert ANALYSIS.readings(at, report) == {
        "disc_diagram_3": True,
        "disc_force_3": "200",
        "disc_engagement_3": "120",
    }


def test_a_failure_that_the_force_step_would_not_show_fails_the_shape():
    report = judge(Curve(final=800), repress=True)
    assert failed(report) == {"final_force"}
    assert ANALYSIS.readings(evidence(), report)["press_diagram_left"] is False
    assert ANALYSIS.readings(evidence(repress_left=True), report)["press_diagram_left"] is True


def test_a_fast_plunger_fails_the_shape_and_an_unreadable_record_answers_nothing():
    stroke, force = Curve().sample()
    hasty = judge(source(stroke / 4, stroke, force, header=("time_s", "stroke_mm", "force_kn")))
    assert ANALYSIS.readings(evidence(), hasty)["press_diagram_left"] is False
    assert ANALYSIS.readings(evidence(), judge(Curve().sample(5))) == {}


def test_the_rules_load_without_numpy():
    code = "import sys, formular.standards.wheelset.rules; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
