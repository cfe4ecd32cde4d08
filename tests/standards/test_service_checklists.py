"""What the service checklists of brakes, springs, beams and shafts do on a fresh install."""

from decimal import Decimal

import pytest

from formular.standards import catalog
from tests.support.sheets import judged

KINDS = ("brake", "spring", "balance-beam", "cardan")
WAGON = {"shoes": 1, "discs": 1, "cylinders": 1}
IRON = WAGON | {"shoe_material": "other", "cast_iron_shoes": True}
DISC = WAGON | {"brake_type": "disc"}
STEELS = {
    "15L": {"carbon": (0.12, 0.20), "manganese": (0.45, 0.90), "silicon": (0.20, 0.52)},
    "20L": {"carbon": (0.17, 0.25), "manganese": (0.45, 0.90), "silicon": (0.20, 0.52)},
    "25L": {"carbon": (0.22, 0.27), "manganese": (0.45, 0.90), "silicon": (0.20, 0.52)},
    "20GL": {"carbon": (0.15, 0.25), "manganese": (1.20, 1.60), "silicon": (0.20, 0.40)}
    | dict.fromkeys(("phosphorus", "sulphur"), (None, 0.04))
    | {"yield_strength": (275, None), "tensile_strength": (540, None)}
    | {"elongation": (18, None), "area_reduction": (25, None)},
    "20G1FL": {"carbon": (0.16, 0.25), "manganese": (0.90, 1.40), "silicon": (0.20, 0.50)}
    | dict.fromkeys(("phosphorus", "sulphur"), (None, 0.05)),
}
SUGGESTED = [
    ("brake-arrival", WAGON | {"shoe_back": "metal"}, "shoe_thickness", 14, None),
    ("brake-arrival", WAGON | {"shoe_back": "wire"}, "shoe_thickness", 10, None),
    ("brake-arrival", WAGON, "shoe_thickness", 10, None),
    ("brake-arrival", IRON, "shoe_thickness", 12, None),
    ("brake-arrival", DISC | {"pad_material": "composite"}, "shoe_thickness", 5.001, None),
    ("brake-arrival", DISC | {"pad_material": "sintered"}, "shoe_thickness", 13.001, None),
    ("brake-arrival", WAGON, "shoe_clearance", None, 10),
    ("brake-arrival", WAGON, "shoe_overhang", None, 10),
    ("brake-arrival", DISC, "disc_clearance", None, 6),
    ("brake-release", WAGON, "rod_stroke", 50, 100),
    ("brake-release", IRON, "rod_stroke", 75, 125),
    ("brake-release", WAGON | {"cylinders": 2}, "rod_stroke", 25, 50),
    ("spring-arrival", {"bogie": "18-100"}, "service_free_height", 247, 256),
    *(
        ("balance-beam-acceptance", {"steel_grade": grade}, step, *bounds)
        for grade, steps in STEELS.items()
        for step, bounds in steps.items()
    ),
]


@pytest.mark.parametrize(("checklist", "passport", "step", "least", "most"), SUGGESTED)
def test_a_suggestion_passes_nothing_and_flags_what_is_past_it(checklist, passport, step, least, most):
    def outcome(value):
        others = {"specimen_source": "test-bar"} if "steel_grade" in passport else {}
        readings = others | {step: [value] * passport.get("cylinders", 1)}
        return judged(checklist, {"number": "1"} | passport, readings).outcomes[step]

    for edge, beyond in ((least, "-0.001"), (most, "0.001")):
        if edge is not None:
            on, past = outcome(edge), outcome(Decimal(str(edge)) + Decimal(beyond))
            assert (on.status, on.suspect, past.suspect) == ("no-limit", False, True)


def test_the_heights_in_a_set_of_springs():
    outcomes = (
        judged("spring-release", {"number": "1"}, {"set_heights": [249, each]}).outcomes
        for each in (253, 253.1)
    )
    assert [each["set_height_spread"].suspect for each in outcomes] == [False, True]


@pytest.mark.parametrize("key", [key for kind in KINDS for key in catalog.checklist_keys(kind)])
def test_a_reported_crack_fails_and_is_asked_for_in_the_positive(key):
    for step in catalog.checklist(key).steps:
        if step.kind == "flag" and step.title.en.startswith(("No ", "None ")):
            assert step.defect
        if "crack" in step.defect.en.lower():
            assert judged(key, {"number": "1"}, {step.key: False}).verdict == "fail"


@pytest.mark.parametrize("kind", KINDS)
def test_every_figure_left_to_another_document_names_its_governing_bound(kind):
    figures = [field for field in catalog.passport_form(kind).fields if field.kind == "figure"]
    checks = [
        check
        for key in catalog.checklist_keys(kind)
        for check in catalog.checklist(key).checks
        if check.numeric and check.reduce != "recorded" and all(row.passport for row in check.limits)
    ]
    assert [each.key for each in (*figures, *checks) if not each.governs] == []
