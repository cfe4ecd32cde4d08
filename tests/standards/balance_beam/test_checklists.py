from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from formular.rules.depot_limits import DepotLimit
from formular.rules.evidence import SavedRun
from formular.rules.judging import judge
from formular.rules.limits import Bounds
from formular.rules.sheet import apply_known, parse_passport, passport_warnings
from formular.standards import catalog
from formular.workshop.inspections.sheets import parse_sheet

RULES = catalog.rules("balance-beam")


def figure(low, high):
    return {"min": low, "max": high, "source": "Sample drawing"}


BEAM = {
    "number": "00123", "beam_type": "I", "axle_load_kn": 245, "steel_grade": "20GL", "made_year": 2025,
    "made_month": 3, "service_life_years": 22, "bore_diameter_limit": figure(250, 250.1),
    "opening_width_limit": figure(280, 282), "seat_span_limit": figure(998, 1002),
    "wall_deviation_limit": figure(-2, 3), "mass_limit": figure(140, 160),
}  # fmt: skip
GOOD = {
    "marked_end_year": 47, "marked_year": 25, "marked_month": 3, "carbon": 0.23, "manganese": 1.3,
    "silicon": 0.3, "phosphorus": 0.02, "sulphur": 0.02, "specimen_source": "test-bar", "yield_strength": 300,
    "tensile_strength": 560, "elongation": 20, "area_reduction": 30, "impact_toughness": [300, 310],
    "welding": "welded", "weld_pore": 0, "bore_diameter": 250.05, "opening_width": 281, "seat_span": 1000,
    "plate_sample": "passed", "wall_sample": "this", "wall_deviation": [-1, 2], "treatment_count": 1,
    "scope": "five-years", "mass": 150, "static_load": 1500, "internal_defect": 10, "weld_sample": "cut",
    "endurance_limit": 110, "fatigue_exponent": 4, "test_amplitude": 275, "cycles": [300000] * 3,
    "fatigue_specimens": 9, "fatigue_margin": 1.8, "actual_life": 30, "inspected_on": "2030-05-01",
    "seat_wear_left": 1, "seat_wear_right": 1, "worn_bore": 250.1, "worn_opening": 282,
    "adapter_seat_wear": 1, "corrosion_depth": 0,
}  # fmt: skip
MOST = {
    "carbon": 1,
    "manganese": 2,
    "silicon": 1,
    "phosphorus": 1,
    "sulphur": 1,
    "seat_wear": 3,
    "worn_bore": 251,
    "worn_opening": 285,
    "adapter_seat_wear": 2,
    "corrosion_depth": 2,
}
LEAST = {"yield_strength": 275, "tensile_strength": 540, "elongation": 18, "area_reduction": 25}
ANSWERS = ("no_cracks", "no_deformation", "seal_intact", "repair_magnetic_test", "repairs_recorded")
DEPOT = [
    DepotLimit(check=check, document="Sample", clause="1", bounds=bounds)
    for check, bounds in (
        *((key, Bounds(min=Decimal(0), max=Decimal(most))) for key, most in MOST.items()),
        *((key, Bounds(min=Decimal(least))) for key, least in LEAST.items()),
        *((key, Bounds()) for key in ANSWERS),
    )
]


def judged(name, readings=None, passport=None, defects=(), depot=DEPOT):
    key = f"balance-beam-{name}"
    steps = catalog.checklist(key).steps
    good = {step.key: True if step.kind == "flag" else GOOD.get(step.key) for step in steps}
    sheet = parse_sheet(
        {"checklist": key, "component": BEAM | (passport or {}), "readings": good | (readings or {})}
    )
    log = catalog.calculation("balance-beam-defect")
    runs = [
        SavedRun(log.form.name, log.parse(each), log(each).results, log(each).verdict) for each in defects
    ]
    basis = sheet.basis()
    basis = replace(basis, depot_limits=depot, attributes={**basis.attributes, **RULES.facts(runs)})
    return judge(basis, sheet.parse_readings(basis))


@pytest.mark.parametrize("beam_type", ["I", "II"])
@pytest.mark.parametrize("name", ["acceptance", "periodic", "arrival", "release"])
def test_a_good_beam_passes(name, beam_type):
    assert judged(name, passport={"beam_type": beam_type}).verdict == "pass"


@pytest.mark.parametrize("name", ["acceptance", "arrival", "release"])
def test_suggestions_judge_nothing(name):
    assert judged(name, depot=()).verdict == "incomplete"


@pytest.mark.parametrize(
    ("name", "step", "on", "past", "check", "passport"),
    [
        ("acceptance", "marked_end_year", 47, 46, "", {}),
        ("acceptance", "marked_end_year", 5, 6, "", {"service_life_years": 80}),
        ("acceptance", "marked_year", 25, 24, "", {}),
        ("acceptance", "marked_month", 3, 4, "", {}),
        ("acceptance", "carbon", 0.27, 0.271, "carbon_cap", {"steel_grade": "25L"}),
        ("acceptance", "yield_strength", [275, 400], [400, 274.9], "", {}),
        ("acceptance", "impact_toughness", [245, 400], [400, 244.9], "", {}),
        ("acceptance", "weld_pore", 1.5, 1.51, "", {}),
        ("acceptance", "treatment_count", 3, 4, "", {}),
        ("acceptance", "treatment_count", 1, 0, "treated_after_welding", {}),
        ("acceptance", "wall_deviation", [-2, 3], [-2.1], "", {}),
        ("acceptance", "wall_sample", "passed", "failed", "", {}),
        ("periodic", "static_load", 1380, 1379.9, "", {}),
        ("periodic", "static_load", 1200, 1199.9, "", {"axle_load_kn": 216}),
        (
            "periodic",
            "static_load",
            1500,
            1499,
            "",
            {"axle_load_kn": 265, "static_load_limit": figure(1500, None)},
        ),
        ("periodic", "internal_defect", 35, 35.01, "", {}),
        ("periodic", "weld_pore", 1.5, 1.51, "", {}),
        ("periodic", "cycles", [256000] * 3, [300000, 300000, 255999], "", {}),
        ("periodic", "fatigue_specimens", 9, 8, "", {}),
        ("periodic", "fatigue_margin", 1.6, 1.599, "", {}),
        ("periodic", "actual_life", 32, 31.99, "", {"service_life_years": 32}),
        ("arrival", "inspected_on", "2047-02-28", "2047-03-01", "life_left", {}),
    ],
)
def test_limits(name, step, on, past, check, passport):
    found = [judged(name, {step: value}, passport).outcomes[check or step].status for value in (on, past)]
    assert found == ["pass", "fail"]


def test_the_passport_is_judged_too():
    assert (
        judged("acceptance", passport={"service_life_years": 21}).outcomes["assigned_life"].status == "fail"
    )
    assert judged("acceptance", passport={"heat_treatments": 4}).outcomes["treatment_count"].status == "fail"
    assert judged("periodic", passport={"axle_load_kn": 230.5}).outcomes["static_load"].status == "no-limit"


def test_specimens_from_the_beam_need_80_per_cent_but_full_toughness():
    cut = {"specimen_source": "beam"}
    assert [judged("acceptance", cut | {"yield_strength": each}).verdict for each in (220, 219.9)] == [
        "pass",
        "fail",
    ]
    assert judged("acceptance", cut | {"impact_toughness": [244, 300]}).verdict == "fail"


@pytest.mark.parametrize("name", ["acceptance", "arrival", "release"])
@pytest.mark.parametrize(
    ("kind", "verdict"), [("riser", "pass"), ("other", "incomplete"), ("through", "fail")]
)
def test_the_defect_log_decides(name, kind, verdict):
    assert judged(name, defects=[{"beam_type": "I", "kind": kind, "zone": "none"}]).verdict == verdict


def test_a_logged_weld_calls_for_its_checks_and_its_heat_treatment():
    mark = [{"beam_type": "I", "kind": "other-mark", "zone": "none", "stage": "after", "heat_treatments": 1}]
    assert [judged("acceptance", {"treatment_count": each}, defects=mark).verdict for each in (1, 2)] == [
        "fail",
        "pass",
    ]
    unchecked = {"welding": "none", "welds_sound": None, "treatment_count": 2}
    assert judged("acceptance", unchecked).verdict == "pass"
    assert judged("acceptance", unchecked, defects=mark).verdict == "incomplete"


def test_every_service_failure_names_its_remedy():
    checks = catalog.checklist("balance-beam-release").checks
    assert [check.key for check in checks if not check.remedy] == []


def attributes(**changes):
    return parse_passport(catalog.passport_form("balance-beam"), RULES, BEAM | changes)


def test_marks_and_deadlines():
    passport = attributes(warranty_until="01.06.2029")
    assert (passport["end_of_life_mark"], passport["date_mark"]) == ("47", "25 03")
    assert [each.day for each in apply_known(RULES.deadlines, passport)] == [
        date(2047, 3, 1),
        date(2029, 6, 1),
    ]


@pytest.mark.parametrize(
    ("key", "on", "past"),
    [
        ("service_life_years", 22, 21),
        ("heat_treatments", 3, 4),
        ("heat_impact_toughness", 245, 244),
        ("warranty_until", "2028-03-01", "2028-02-29"),
        ("certificate_until", "2025-03-01", "2025-02-28"),
    ],
)
def test_passport_warnings(key, on, past):
    found = [
        passport_warnings(RULES, attributes(first_repair_on="2028-03-01", **{key: each}))
        for each in (on, past)
    ]
    assert list(map(len, found)) == [0, 1]


@pytest.mark.parametrize(
    ("assigned", "actual", "status"),
    [(12, 12, "fail"), (12, 21.9, "fail"), (12, 22, "pass"), (None, 21.9, "fail"), (None, 22, "no-limit")],
)
def test_the_actual_life_is_at_least_22_years(assigned, actual, status):
    judgement = judged("periodic", {"actual_life": actual}, {"service_life_years": assigned})
    assert judgement.outcomes["actual_life"].status == status


@pytest.mark.parametrize(
    ("passport", "readings", "check", "status"),
    [
        ({"heat_impact_toughness": 245}, {}, "impact_toughness", "pass"),
        ({"heat_impact_toughness": 244}, {}, "impact_toughness", "fail"),
        ({"steel_grade": "25L", "heat_carbon": 0.28}, {}, "carbon_cap", "fail"),
        ({"heat_treatments": 2}, {}, "treatment_count", "missing"),
        ({"welder_stamp": "7"}, {"welding": "none"}, "welding", "missing"),
    ],
)
def test_a_reading_does_not_pass_against_the_passport(passport, readings, check, status):
    assert judged("acceptance", readings, passport).outcomes[check].status == status
