"""Every rule of 4.3.6-4.3.20, on its limit and just past it."""

from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formular.errors import InputError
from formular.rules.conditions import may_hold
from formular.rules.evidence import SavedRun
from formular.standards import catalog
from formular.standards.balance_beam.defect_rules import rule_book
from formular.workshop.inspections import calculations
from formular.workshop.parts import passports

LOG = catalog.calculation("balance-beam-defect")
SMALL = {
    "beam_type": "I", "zone": "none", "surface": "outer", "stage": "before",
    "side": "left", "face": "1", "size_mm": 1, "depth_mm": 0.1, "wall_mm": 18, "wall_tolerance_mm": 2,
    "area_cm2": 0.1, "area_percent": 0.1, "pore_diameter_mm": 1, "pore_area_mm2": 1, "pores_per_cm2": 1,
    "flange_length_mm": 200, "end_distance_mm": 5, "close_count": 2, "has_neighbour": False,
    "shares_section": False, "in_corner": True, "on_top_chord": False, "reaches_edge": False,
    "in_top_arc": False, "in_engagement": False, "duplicate_intact": True, "reworked": False,
    "cut_depth_mm": 1, "cut_size_mm": 5, "weld_volume_cm3": 0.5,
}  # fmt: skip
DEEP = {"depth_mm": 4, "cut_depth_mm": 5}
SILENT = ("undecided", "")


def defect(kind, **changes):
    neighbour = {"has_neighbour": True} if "spacing_mm" in changes else {}
    treatments = {"heat_treatments": int(changes.get("stage") == "after")}
    return {**SMALL, "kind": kind, **neighbour, **treatments, **changes}


def cut_out(inputs):
    """With a cut no smaller than the defect."""
    pairs = (("cut_depth_mm", "depth_mm"), ("cut_size_mm", "size_mm"))
    return inputs | {cut: max(inputs[cut], inputs[own]) for cut, own in pairs}


def answer(inputs):
    results = LOG(inputs).results
    return results["action"], results["clause"]


def logged(*defects, runs=()):
    """Save each defect as the window does: prefilled from the history so far."""
    runs = list(runs)
    for each in defects:
        inputs = LOG.from_passport({}, runs) | each
        report = LOG(inputs)
        runs.append(SavedRun(LOG.form.name, LOG.parse(inputs), report.results, report.verdict))
    return runs


def facts(runs):
    return {
        key.removeprefix("logged_"): int(value)
        for key, value in catalog.rules("balance-beam").facts(runs).items()
    }


def cuts(size, volume):
    return {"cut_depth_mm": 6, "cut_size_mm": size, "weld_volume_cm3": volume}


# A defect, its answer, its upper limits, and the action just past any of them.
UPPER = [
    (defect("internal"), "leave", "4.3.6", {"section_percent": 35}, "scrap"),
    (defect("weld-pore"), "leave", "4.3.9", {"size_mm": 1.5}, "undecided"),
    (defect("weld-slag"), "leave", "4.3.9", {"size_mm": 0.3}, "undecided"),
    (defect("gas-cavity", wall_tolerance_mm=4), "leave", "4.3.14.1", {"depth_mm": 3, "size_mm": 7}, "dress"),
    (
        defect("porosity"),
        "leave",
        "4.3.14.2",
        {"pore_diameter_mm": 1.5, "depth_mm": 3, "pores_per_cm2": 3, "area_cm2": 25},
        "scrap",
    ),
    (defect("sink", size_mm=40), "leave", "4.3.14.3", {"depth_mm": 3}, "weld"),
    (defect("sink"), "leave", "4.3.14.3", {"size_mm": 70}, "dress"),
    (defect("thinning", zone="B"), "leave", "4.3.14.4", {"depth_mm": 1.6, "area_cm2": 20}, "undecided"),
    (defect("misrun"), "leave", "4.3.14.5", {"depth_mm": 1.8, "size_mm": 60}, "undecided"),
    (defect("sand-cavity", zone="A"), "dress", "4.3.15.1", {"cut_depth_mm": 2, "cut_size_mm": 25}, "weld"),
    (defect("inclusion"), "dress", "4.3.7", {"cut_depth_mm": 2}, "weld"),
    (defect("sink", **DEEP), "weld", "4.3.15.2", {"size_mm": 70, "cut_depth_mm": 6}, "scrap"),
    (defect("hot-crack", zone="A"), "weld", "4.3.15.3", {**cuts(50, 10), "size_mm": 50}, "scrap"),
    (defect("sand-cavity", **DEEP), "weld", "4.3.15.4", cuts(50, 20), "scrap"),
    (defect("sand-cavity", zone="B", stage="after"), "weld-heat-treat", "4.3.16.1", cuts(50, 5), "scrap"),
    (defect("hot-crack", stage="after"), "weld-heat-treat", "4.3.16.2", cuts(50, 10), "scrap"),
    (
        defect("sand-cavity", stage="after", **DEEP),
        "weld",
        "4.3.17.1",
        {"cut_size_mm": 40, "weld_volume_cm3": 5},
        "weld-heat-treat",
    ),
    (defect("sand-cavity", stage="after", **DEEP), "weld", "4.3.17.1", {"cut_depth_mm": 6}, "scrap"),
    (
        defect("shrinkage-cavity", stage="after"),
        "dress",
        "4.3.17.2",
        {"cut_depth_mm": 2, "cut_size_mm": 25},
        "weld",
    ),
    (
        defect("porosity", surface="machined"),
        "leave",
        "4.3.18.1",
        {"depth_mm": 3, "pore_diameter_mm": 3, "area_percent": 20},
        "weld",
    ),
    (
        defect("dense-porosity", surface="machined"),
        "leave",
        "4.3.18.2",
        {"area_percent": 10, "pores_per_cm2": 8, "depth_mm": 3, "pore_area_mm2": 4},
        "weld",
    ),
    (
        defect("gas-cavity", surface="end"),
        "leave",
        "4.3.18.3",
        {"area_cm2": 2, "depth_mm": 3, "area_percent": 25},
        "weld",
    ),
    (
        defect("dense-porosity", surface="end", pores_per_cm2=9),
        "leave",
        "4.3.18.3",
        {"depth_mm": 3, "area_percent": 25},
        "weld",
    ),
    (
        defect("gas-cavity", surface="labyrinth-seat"),
        "leave",
        "4.3.18.4",
        {"depth_mm": 5, "size_mm": 3, "end_distance_mm": 23, "area_percent": 20},
        "weld",
    ),
    (
        defect("gas-cavity", surface="labyrinth-end", reaches_edge=True, wall_mm=36),
        "leave",
        "4.3.18.4",
        {"depth_mm": 10, "size_mm": 3, "area_percent": 20},
        "weld",
    ),
    (
        defect("inclusion", surface="bearing-seat"),
        "dress",
        "4.3.19.1",
        {"depth_mm": 9, "size_mm": 12},
        "undecided",
    ),
    (
        defect("inclusion", surface="bearing-seat", spacing_mm=25),
        "dress",
        "4.3.19.1",
        {"depth_mm": 9, "size_mm": 12},
        "undecided",
    ),
    (
        defect("inclusion", surface="end"),
        "dress",
        "4.3.19.1 (2)",
        {"depth_mm": 3, "area_percent": 25},
        "undecided",
    ),
    (
        defect("gas-cavity", surface="labyrinth-groove", wall_mm=30),
        "dress",
        "4.3.19.2",
        {"depth_mm": 6, "area_cm2": 0.5},
        "weld",
    ),
    (
        defect("sand-cavity", surface="labyrinth-seat"),
        "dress",
        "4.3.19.3",
        {"area_cm2": 0.5, "end_distance_mm": 20},
        "weld",
    ),
    (defect("sand-cavity", surface="machined", beam_type="II"), "weld", "4.3.19.5", cuts(30, 8), "scrap"),
    (
        defect("undersize", surface="bearing-seat"),
        "leave",
        "4.3.19.5 а)",
        {"depth_mm": 0.2, "area_cm2": 10},
        "undecided",
    ),
    (defect("recess", surface="end"), "leave", "4.3.19.5 б)", {"depth_mm": 0.5, "size_mm": 70}, "undecided"),
    (
        defect("sand-cavity", surface="labyrinth-end", reaches_edge=True),
        "leave",
        "4.3.19.5 в)",
        {"area_cm2": 1},
        "weld",
    ),
    (
        defect("undersize", surface="labyrinth-seat"),
        "leave",
        "4.3.19.5 г)",
        {"depth_mm": 0.22, "size_mm": 70},
        "undecided",
    ),
]


@pytest.mark.parametrize(("base", "action", "clause", "limits", "past"), UPPER, ids=[row[2] for row in UPPER])
def test_upper_limits(base, action, clause, limits, past):
    assert answer(cut_out(base | limits)) == (action, clause)
    for key, limit in limits.items():
        results = LOG(cut_out(base | limits | {key: Decimal(str(limit)) + Decimal("0.001")})).results
        assert (results["action"], results["needs"]) == (past, []), key


@pytest.mark.parametrize(
    ("base", "least", "clause", "past"),
    [
        (defect("dense-porosity"), 50, "4.3.14.2", ("scrap", "4.3.20 д)")),
        (defect("inclusion", surface="bearing-seat", close_count=4), 30, "4.3.19.1", SILENT),
        (defect("inclusion", surface="bearing-seat", close_count=3), 20, "4.3.19.1", SILENT),
        (defect("inclusion", surface="labyrinth-groove"), 30, "4.3.19.2", SILENT),
        (defect("sand-cavity", surface="labyrinth-seat"), 30, "4.3.19.3", ("scrap", "4.3.19.5")),
        (
            defect("sand-cavity", surface="labyrinth-end", reaches_edge=True),
            30,
            "4.3.19.5 в)",
            ("scrap", "4.3.19.5"),
        ),
        (defect("sand-cavity", surface="machined"), 80, "4.3.19.5", ("scrap", "4.3.19.5")),
    ],
)
def test_spacing(base, least, clause, past):
    on = answer(base | {"has_neighbour": True, "spacing_mm": least})
    assert on[0] != "scrap" and on[1] == clause
    assert answer(base | {"has_neighbour": True, "spacing_mm": least - 0.01}) == past


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        (defect("hot-crack", size_mm=50.01), ("scrap", "4.3.20 а)")),
        (defect("sink", zone="A"), ("scrap", "4.3.20 б)")),
        (defect("sink", zone="A", surface="inner"), ("leave", "4.3.14.3")),
        (defect("sink", in_corner=False, **DEEP), ("weld", "4.3.15.4")),
        (defect("unfused-chill"), ("scrap", "4.3.20 в)")),
        (defect("through"), ("scrap", "4.3.20 г)")),
        (defect("sand-cavity", surface="labyrinth-seat", depth_mm=18), ("scrap", "4.3.20 г)")),
        (defect("riser"), ("leave", "4.3.6")),
        (defect("gas-cavity", zone="B"), ("dress", "4.3.15.1")),
        (defect("gas-cavity", shares_section=True), ("weld", "4.3.15.4")),
        (defect("sand-cavity", stage="after", shares_section=True), ("weld", "4.3.17.1")),
        (defect("sand-cavity", stage="after", on_top_chord=True, **DEEP), ("weld-heat-treat", "4.3.16.2")),
        (defect("hot-crack", stage="after", heat_treatments=2), ("weld-heat-treat", "4.3.16.2")),
        (defect("hot-crack", stage="after", heat_treatments=3), ("scrap", "4.3.16.2")),
        (defect("hot-crack", stage="after", heat_treatments=3, zone="A"), ("scrap", "4.3.16.1")),
        (defect("hot-crack", depth_mm=7, cut_depth_mm=1), ("scrap", "4.3.15.4")),
        (defect("hot-crack", surface="machined"), SILENT),
        (defect("thinning", zone="A"), SILENT),
        (defect("thinning", shares_section=True), SILENT),
        (
            defect("dense-porosity", surface="machined", pore_diameter_mm=0.99, area_percent=40),
            ("leave", "4.3.18.2 (2)"),
        ),
        (
            defect("dense-porosity", surface="machined", pore_diameter_mm=1, area_percent=40),
            ("weld", "4.3.19.5"),
        ),
        (defect("gas-cavity", surface="end", reaches_edge=True), ("weld", "4.3.19.5")),
        (defect("inclusion", surface="end", reaches_edge=True), SILENT),
        (defect("inclusion", surface="labyrinth-groove", reaches_edge=True), SILENT),
        (defect("recess", surface="end", reaches_edge=True), SILENT),
        (defect("undersize", surface="bearing-seat", in_top_arc=True), SILENT),
        (defect("shrinkage-cavity", surface="thread"), ("leave", "4.3.18.5")),
        (defect("serial-mark"), ("weld", "4.3.12")),
        (defect("serial-mark", stage="after"), ("weld-heat-treat", "4.3.12")),
        (defect("serial-mark", duplicate_intact=False), ("scrap", "5.2.8")),
        (defect("other-mark"), ("weld", "4.3.13")),
        (defect("other-mark", stage="after", heat_treatments=3), ("scrap", "5.2.8")),
        (defect("weld-flaw"), SILENT),
        (defect("weld-flaw", reworked=True), ("scrap", "5.2.3")),
    ],
)
def test_conditions(inputs, expected):
    assert answer(inputs) == expected


@pytest.mark.parametrize(
    ("each", "count", "clause", "then"),
    [
        (defect("gas-cavity"), 5, "4.3.14.1", "dress"),
        (defect("porosity"), 3, "4.3.14.2", "scrap"),
        (defect("thinning", area_cm2=15), 10, "4.3.14.4", "undecided"),
        (defect("misrun", size_mm=30), 2, "4.3.14.5", "undecided"),
        (defect("sand-cavity"), 5, "4.3.15.1", "weld"),
        (defect("hot-crack", zone="A", weld_volume_cm3=10), 5, "4.3.15.3", "scrap"),
        (defect("hot-crack", weld_volume_cm3=17.5), 4, "4.3.15.4", "scrap"),
        (defect("hot-crack", zone="B", stage="after", weld_volume_cm3=5), 5, "4.3.16.1", "scrap"),
        (defect("hot-crack", stage="after", weld_volume_cm3=10), 3, "4.3.16.2", "scrap"),
        (defect("inclusion", stage="after", weld_volume_cm3=5, **DEEP), 6, "4.3.17.1", "weld-heat-treat"),
        (defect("sand-cavity", stage="after"), 5, "4.3.17.2", "weld"),
        (defect("porosity", surface="machined", area_percent=10), 2, "4.3.18.1", "weld"),
        (defect("inclusion", surface="bearing-seat"), 8, "4.3.19.1", "undecided"),
        (defect("inclusion", surface="labyrinth-groove"), 6, "4.3.19.2", "undecided"),
        (defect("undersize", surface="bearing-seat"), 3, "4.3.19.5 а)", "undecided"),
    ],
)
def test_running_totals(each, count, clause, then):
    least = {"weld_volume_cm3": 0.001, "area_cm2": 0.001, "area_percent": 0.001, "size_mm": 0.001}
    *within, last = logged(*[each] * count, each | least)
    assert [(run.results["clause"], run.verdict) for run in within] == [(clause, "pass")] * count
    assert last.results["action"] == then


def test_sides_and_surfaces_are_counted_apart_and_an_unnamed_one_with_all():
    runs = logged(*[defect("porosity")] * 3, defect("porosity", side="right"))
    assert runs[-1].results["action"] == "leave"
    five = logged(*[defect("gas-cavity", face="Web")] * 5)
    actions = [
        logged(defect("gas-cavity", face=face), runs=five)[-1].results["action"]
        for face in ("rib", "WEB", "")
    ]
    assert actions == ["leave", "dress", "dress"]


def test_only_one_threaded_hole_is_welded():
    hole = defect("shrinkage-cavity", surface="thread", in_engagement=True)
    runs = logged(hole, hole, hole | {"face": "2"})
    assert [run.results["action"] for run in runs] == ["weld", "weld", "scrap"]


def test_silence_waits_for_a_decision_and_its_reason():
    crack = defect("other")
    assert (LOG(crack).verdict, LOG(crack).results["silent"]) == ("incomplete", True)
    assert "silent" in LOG(crack).conclusion.en
    assert LOG(crack | {"decision": "weld"}).verdict == "incomplete"
    decided = crack | {"decision": "weld", "decision_reason": "Chief metallurgist, act 7", "defect_number": 1}
    assert answer(decided | {"cut_depth_mm": 6.01}) == SILENT
    assert answer(decided | {"decision": "weld-heat-treat", "stage": "after", "heat_treatments": 3}) == SILENT
    runs = logged(crack, defect("riser"))
    assert (runs[-1].verdict, facts(runs)["open"]) == ("incomplete", 1)
    runs = logged(decided, defect("riser"), runs=runs)
    assert (runs[-1].verdict, runs[-1].results["defects"]) == ("pass", 3)
    assert facts(runs) == {"scrap": 0, "open": 0, "welds": 1, "heat_treatments": 1}


def test_a_decision_cannot_soften_the_standard():
    reason = {"decision_reason": "Act 7"}
    assert answer(defect("through", decision="dress", **reason))[0] == "scrap"
    assert answer(defect("riser", decision="scrap", **reason))[0] == "scrap"
    for inputs in (defect("thinning", zone="A"), defect("weld-flaw")):
        with pytest.raises(InputError, match="decision"):
            LOG(inputs | {"decision": "leave", **reason})


def test_a_withdrawn_run_leaves_the_log_and_a_saved_scrap_stays_until_judged_again():
    weld = defect("hot-crack", weld_volume_cm3=20)
    runs = logged(*[weld] * 4)[1:]
    assert [row["number"] for row in LOG.from_passport({}, runs)["earlier"]] == ["2", "3", "4"]
    assert facts(runs)["scrap"] == 1
    assert logged(defect("riser"), runs=runs)[-1].verdict == "fail"
    runs = logged(weld | {"defect_number": 4}, runs=runs)
    assert (facts(runs)["scrap"], runs[-1].results["weld_volume_cm3"]) == (0, 60)


def test_inputs_are_asked_for_as_they_are_needed():
    bare = {
        "beam_type": "I",
        "kind": "hot-crack",
        "zone": "A",
        "surface": "outer",
        "stage": "before",
        "size_mm": 9,
    }
    assert set(LOG(bare).results["needs"]) == {"cut_size_mm", "weld_volume_cm3", "wall_mm"}
    assert LOG(bare).verdict == "incomplete"


ROW = {"number": 1, "kind": "hot-crack", "zone": "A", "action": "weld", "clause": "4.3.15.3", "amount": 5}


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"beam_type": "II", "surface": "bearing-seat"}, "surface"),
        ({"heat_treatments": 1}, "stage"),
        ({"stage": "after", "heat_treatments": 0}, "stage"),
        ({"earlier": [ROW | {"action": "weld-heat-treat", "clause": "4.3.16.1"}]}, "stage"),
        ({"spacing_mm": 10, "has_neighbour": False}, "spacing_mm"),
        ({"wall_tolerance_mm": 18}, "wall_tolerance_mm"),
        ({"earlier": [ROW | {"clause": None, "reason": "Act 7"}]}, "earlier.0.clause"),
        ({"earlier": [ROW | {"clause": "4.3.15.4"}]}, "earlier.0.clause"),
        ({"earlier": [ROW | {"action": "leave", "clause": "4.3.14.1"}]}, "earlier.0.clause"),
        ({"earlier": [ROW, ROW]}, "earlier.1.number"),
        ({"earlier": [ROW | {"clause": "4.3.15"}]}, "earlier.0.clause"),
        ({"earlier": [ROW | {"amount": None}]}, "earlier.0.amount"),
    ],
)
def test_refusals(changes, key):
    with pytest.raises(InputError) as refusal:
        LOG(defect("gas-cavity", **changes))
    assert refusal.value.key == key


@pytest.mark.parametrize(
    ("amounts", "verdict"), [([10] * 5, "pass"), ([10] * 5 + [0.1], "fail"), ([10.1], "incomplete")]
)
def test_a_typed_log_is_held_to_its_clauses(amounts, verdict):
    rows = [ROW | {"number": number, "amount": amount} for number, amount in enumerate(amounts, 1)]
    assert LOG(defect("riser", earlier=rows)).verdict == verdict


def test_every_tally_belongs_to_a_rule():
    assert set(rule_book().tallies) <= {rule.clause for rule in rule_book().rules}


def values_of(field):
    if field.kind == "choice":
        return st.sampled_from(list(field.choices))
    simple = {"flag": st.booleans(), "integer": st.sampled_from([2, 3, 4]), "text": st.just("1")}
    return simple.get(field.kind, st.sampled_from([0.1, 0.4, 2, 4, 9, 25, 60]))


@settings(max_examples=150)
@given(st.fixed_dictionaries({field.key: values_of(field) for field in LOG.form.fields[2:-3]}))
def test_the_form_shows_all_that_the_rules_ask_for_and_the_log_replays(inputs):
    agreeing = {
        "beam_type": "I",
        "heat_treatments": inputs["heat_treatments"] * (inputs["stage"] == "after"),
        "spacing_mm": inputs["spacing_mm"] if inputs["has_neighbour"] else None,
        "wall_tolerance_mm": inputs["wall_mm"] / 4,
    }
    inputs = LOG.parse(cut_out(inputs) | agreeing)
    shown = {
        field.key: inputs[field.key]
        for field in LOG.form.fields
        if field.key in inputs and may_hold(field.when, inputs)
    }
    (run,) = logged(shown)
    assert run.results["needs"] == []
    assert run.results == LOG(inputs).results
    assert (run.verdict == "pass") == (run.results["action"] not in ("scrap", "undecided"))
    assert logged(defect("riser"), runs=[run])[-1].verdict == run.verdict


@pytest.mark.parametrize(
    "inputs",
    [
        defect("hot-crack", surface="bearing-seat", decision="leave"),
        defect("hot-crack", surface="bearing-seat", decision="dress"),
        defect("other", decision="leave"),
        defect("other", decision="dress"),
        defect("weld-flaw", decision="dress"),
        defect("hot-crack", decision="leave"),
        defect("hot-crack", stage="after", decision="weld"),
        defect("other", stage="after", decision="weld"),
        defect("inclusion", surface="machined", decision="leave"),
        defect("inclusion", surface="machined", stage="after", zone="A", decision="dress"),
        defect("inclusion", surface="machined", stage="after", zone="B", decision="weld"),
        defect("thinning", zone="A", decision="dress"),
        defect("misrun", depth_mm=1.9, decision="dress"),
        defect("undersize", surface="bearing-seat", depth_mm=0.3, decision="dress"),
        defect("recess", surface="end", depth_mm=0.6, decision="dress"),
    ],
)
def test_no_decision_spares_a_crack_or_goes_outside_its_stage_and_zone(inputs):
    with pytest.raises(InputError, match="decision"):
        LOG(inputs | {"decision_reason": "Act 7"})


def test_dressing_by_decision_stays_within_the_tolerance_of_the_wall():
    dressed = defect("surface-flaw", surface="machined", decision="dress", decision_reason="Act 7")
    found = [answer(dressed | {"cut_depth_mm": each})[0] for each in (2, 2.01, None)]
    assert found == ["dress", "undecided", "undecided"]


def test_the_passport_gives_the_stage():
    assert [LOG.from_passport({"heat_treatments": each}, []).get("stage") for each in "01"] == [
        "before",
        "after",
    ]


def test_a_denied_neighbour_is_pointed_out_where_the_log_has_one():
    cavity = defect("sand-cavity", surface="bearing-seat")
    second = LOG.from_passport({}, logged(cavity)) | cavity
    spaced = second | {"has_neighbour": True, "spacing_mm": 30}
    assert [len(LOG(each).warnings) for each in (cavity, second, spaced)] == [0, 1, 0]


def decided(action, **changes):
    return defect(changes.pop("kind", "other"), decision=action, decision_reason="Act 7", **changes)


@pytest.mark.parametrize(
    ("base", "size", "volume"),
    [
        (decided("weld", zone="A"), 50, 10),
        (decided("weld"), 50, 20),
        (decided("weld-heat-treat", stage="after", zone="B"), 50, 5),
        (decided("weld-heat-treat", stage="after"), 50, 10),
        (decided("weld", kind="thinning", stage="after", shares_section=True), 40, 5),
        (decided("weld", kind="hot-crack", surface="bearing-seat"), 30, 8),
    ],
)
def test_a_decided_weld_stays_within_the_clause_for_its_stage_and_zone(base, size, volume):
    assert answer(base | cuts(size, volume)) == (base["decision"], "")
    assert [answer(base | past) for past in (cuts(size + 0.01, volume), cuts(size, volume + 0.01))] == [
        SILENT
    ] * 2


def test_decided_welds_enter_the_running_total():
    runs = logged(*[decided("weld", zone="A", weld_volume_cm3=10)] * 5)
    assert [run.verdict for run in runs] == ["pass"] * 5
    last = [
        logged(each, runs=runs)[-1] for each in (decided("weld", zone="A"), defect("hot-crack", zone="B"))
    ]
    assert [run.results["action"] for run in last] == ["undecided", "scrap"]


def test_a_heavier_repair_may_be_decided():
    assert answer(decided("weld", kind="gas-cavity")) == ("weld", "")


@pytest.mark.parametrize(("own", "cut"), [("depth_mm", "cut_depth_mm"), ("size_mm", "cut_size_mm")])
def test_a_cut_smaller_than_its_crack_is_no_repair(own, cut):
    assert answer(defect("hot-crack", **{own: 5, cut: 5}))[0] == "weld"
    assert LOG(defect("hot-crack", **{own: 5, cut: 4.9})).results["needs"] == [cut]


def test_what_is_typed_cannot_contradict_the_passport(depot):
    beam = passports.register(depot, "balance-beam", {"number": "1", "heat_treatments": 3})
    saved = calculations.save(depot, beam.code, LOG.form.name, defect("hot-crack")).event
    assert (saved.inputs["stage"], saved.inputs["heat_treatments"]) == ("after", "3")
    assert saved.report.results["action"] == "scrap"


@settings(max_examples=150, derandomize=True)
@given(
    st.sampled_from(["hot-crack", "other", "weld-flaw"]),
    st.fixed_dictionaries(
        {
            field.key: values_of(field)
            for field in LOG.form.fields
            if field.key
            in ("zone", "surface", "stage", "decision", "size_mm", "cut_size_mm", "weld_volume_cm3")
        }
    ),
)
def test_a_crack_that_passes_is_cut_out_and_welded(kind, changes):
    with suppress(InputError):
        report = LOG(defect(kind, decision_reason="Act 7", **changes))
        if report.verdict == "pass":
            assert report.results["action"] == ("weld" if changes["stage"] == "before" else "weld-heat-treat")
            assert changes["size_mm"] <= changes["cut_size_mm"] <= 50
