"""The RD's rules that are no plain figure: contradictions, bearings, marks and terms."""

from datetime import date

import pytest

from formular.rules.evidence import Evidence
from formular.standards import catalog
from formular.standards.wheelset.rd import periods
from formular.standards.wheelset.rd.stamps import stamps
from formular.workshop.ledger import history
from tests.support import repairs
from tests.support.rd import PASSPORT, SOUND, both, judged

TWIN, CASSETTE = {"bearing_type": "twin"}, {"bearing_type": "tapered"}
TURNED, UNTURNED = {"profile": "30"}, {"profile": "not-turned"}
LEFT_ON = {"rings_off": False, "bearings": "cylindrical"}
PAIR = both(wheel_design="7.1", fitted_steel="2", fitted_maker="5")
CURVED = PAIR | both(wheel_design="7.2-1")


@pytest.mark.parametrize(
    ("name", "given", "check", "expected"),
    [
        ("service", {"defects": [212], **both(flat_depth=0)}, "defect_sizes", "missing"),
        ("service", {"tread_defects_left": True, "flat_depth_left": 0}, "tread_defects_left", "missing"),
        ("service", {"tread_defects_left": True, "flat_depth_left": 0.5}, "tread_defects_left", "pass"),
        ("service", {"defects": [], "flat_depth_left": 1.1}, "flat_depth_left", "fail"),
        ("arrival", {"medium_marks": True, "medium_repair_on": "04.2026"}, "medium_repair_on", "missing"),
        ("current", {"last_full_examination_on": "2021-03-06"}, "medium_not_due", "pass"),
        ("current", {"last_full_examination_on": "2021-03-05"}, "medium_not_due", "fail"),
        ("current", {"last_full_examination_on": None}, "medium_not_due", "no-limit"),
        ("current", {"mileage_since_medium_km": 449_999}, "medium_not_due", "pass"),
        ("current", {"mileage_since_medium_km": 450_000}, "medium_not_due", "fail"),
        ("current", TURNED | {"turnings_since_medium": 1}, "medium_not_due", "pass"),
        ("current", TURNED | {"turnings_since_medium": 2}, "medium_not_due", "fail"),
        ("current", UNTURNED | {"turnings_since_medium": 2}, "medium_not_due", "pass"),
        ("mounting", LEFT_ON | {"bearing_state": "repaired"}, "rings_left_on", "pass"),
        ("mounting", LEFT_ON | {"bearing_state": "new"}, "rings_left_on", "fail"),
        ("mounting", LEFT_ON | {"bearings": "twin", "bearing_state": "repaired"}, "rings_left_on", "fail"),
        ("mounting", TWIN | {"bearings_made_on": "2024-03-05"}, "bearings_made_on", "pass"),
        ("mounting", TWIN | {"bearings_made_on": "2024-03-04"}, "bearings_made_on", "fail"),
        ("mounting", both(rear_bearing="17"), "rear_bearing_left", "missing"),
        ("unpressing", {"rings_off": False}, "rings_off", "fail"),
        ("pressing", PAIR | {"fitted_maker_left": "6"}, "wheels_match", "pass"),
        ("pressing", PAIR | {"fitted_steel_left": "Т"}, "wheels_match", "fail"),
        ("pressing", PAIR | {"wheel_design_left": "7.2-1"}, "wheels_match", "fail"),
        ("pressing", CURVED, "wheels_match", "pass"),
        ("pressing", CURVED | {"fitted_maker_left": "6"}, "wheels_match", "fail"),
        ("wheel-ndt", {"rim_thickness_left": 39.9}, "web_surface_left", "missing"),
        ("wheel-ndt", {"rim_thickness_left": 40}, "web_surface_left", "not-applicable"),
        ("axle-ndt-current", {"last_full_examination_on": "2025-09-04"}, "axle_ultrasonic", "missing"),
        ("axle-ndt-current", {"last_full_examination_on": "2025-09-05"}, "axle_ultrasonic", "not-applicable"),
        ("axle-ndt-medium", {"rings_off": False, "bearings_reused": False}, "bearing_parts_sound", "missing"),
    ],
)
def test_a_rule(name, given, check, expected):
    assert judged(name, given).outcomes[check].status == expected


@pytest.mark.parametrize(
    ("taken_off", "item", "mounted", "expected"),
    [
        ("rear_bearing", "1.2.03", {"front_bearing_left": "17"}, "fail"),
        ("rear_bearing", "1.2.03", {"front_bearing_left": "18"}, "pass"),
        ("rear_bearing", "1.2.06", {"front_bearing_left": "17"}, "pass"),
        ("rear_bearing", "1.4.03", {"front_bearing_left": "17"}, "pass"),
        ("twin_bearing", "1.4.03", {"bearing_unit_left": "17"} | TWIN, "fail"),
        ("cassette", "2.2.01", {"bearing_unit_left": "17"} | CASSETTE, "fail"),
    ],
)
def test_a_rejected_bearing_does_not_go_back_on(taken_off, item, mounted, expected):
    earlier = {f"{taken_off}_right": ["17"], f"{taken_off}_defects_right": [item]}
    assert judged("mounting", mounted, earlier=[earlier]).outcomes[next(iter(mounted))].status == expected


@pytest.mark.parametrize(
    ("item", "event", "expected"),
    [("1.3.07", "none", "pass"), ("1.3.21", "none", "fail"), ("none", "welding", "fail")],
)
def test_rings_stay_on_only_if_sound_and_spared_welding_current(item, event, expected):
    given = {"rings_off": False, "rings_fit_to_stay": True, "rear_bearing_defects_left": [item]}
    outcomes = judged("dismounting", given, earlier=[{"events": [event]}]).outcomes
    assert outcomes["rings_fit_to_stay"].status == expected


def test_table_v1_rejects_or_keeps_each_item():
    counts = {
        "1.1": 1,
        "1.2": 17,
        "1.3": 22,
        "1.4": 18,
        "1.5": 6,
        "1.6": 4,
        "2.1": 1,
        "2.2": 3,
        "2.3": 2,
        "2.4": 1,
    }
    kept = {
        "1.2": (6, 8, 9, 10, 11, 12, 16),
        "1.3": (6, 7, 8, 9, 10, 11, 12, 13, 17, 18),
        "1.4": (6, 7, 9, 11, 14, 16, 17),
        "2.2": (2, 3),
        "2.4": (1,),
    }
    items = catalog.listed("wheelset", "bearing-defects")
    assert {key: item["remedy"] != "reject" for key, item in items.items()} == {
        f"{part}.{at:02}": at in kept.get(part, ())
        for part, count in counts.items()
        for at in range(1, count + 1)
    }


def marks(name, given):
    """Section 26, by clause."""
    found = judged(name, given).evidence
    signed = Evidence({**found.attributes, "shop_code": "375"}, found.readings, today=found.today)
    return {each.clause.split(",")[0]: " ".join(each.lines) for each in stamps(signed)}


NUMBER, WHEN = PASSPORT["number"], "III-26 375"
MEDIUM = {"26.6.1": WHEN, "26.6.2": f"{NUMBER} {WHEN} 20 Р", "26.6.3": WHEN, "26.6.4": NUMBER}
ADAPTER = CASSETTE | {"under_adapter": True}


def tagged(sign):
    return MEDIUM | {"26.6.2": f"{NUMBER} {WHEN} 20 {sign}"}


def current(sign, *clauses):
    return dict.fromkeys(clauses or ("26.7.1", "26.7.2"), f"{sign} {WHEN}")


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("current", UNTURNED, current("□")),
        ("current", UNTURNED | {"turnings_since_medium": 1}, current("□")),
        ("current", TURNED, current("□ О?")),
        ("current", TURNED | {"turnings_since_medium": 0}, current("□ О1")),
        ("current", TURNED | {"turnings_since_medium": 1}, current("□ О2")),
        ("current", TURNED | {"turnings_since_medium": 2, "new_bearings": True}, current("□ О2")),
        ("current", UNTURNED | {"axle_type": "РУ1"}, current("□", "26.7.1")),
        ("current", TURNED | ADAPTER, current("□", "26.7.2")),
        ("current", TURNED | TWIN | {"bearing_maker": "harp"}, current("□", "26.7.1") | {"26.8": "СП"}),
        ("medium", {"grease": "lz"}, MEDIUM),
        ("medium", {"new_bearings": True}, tagged("Н")),
        ("medium", {"grease": "buksol"}, MEDIUM | {"26.6.6": "БУКСОЛ", "26.8": "БУКСОЛ"}),
        ("medium", {"grease": "zum"}, MEDIUM | {"26.6.6": "ЗУМ", "26.8": "ЗУМ"}),
        *(
            ("medium", kind | {"bearing_maker": maker}, tagged(sign) | {"26.8": sign})
            for kind, maker, sign in (
                (CASSETTE, "skf", "К"),
                (CASSETTE, "brenco", "К-1"),
                (CASSETTE, "timken", "К-2"),
                (TWIN, "harp", "СП"),
                (TWIN, "spz", "СПС"),
            )
        ),
        ("medium", ADAPTER, {"26.6.1": WHEN, "26.6.3": WHEN, "26.6.4": NUMBER}),
        ("medium", {"axle_type": "РУ1"}, {"26.6.1": WHEN, "26.6.2": MEDIUM["26.6.2"]}),
        (
            "capital",
            {"formed_on": "2026-02-27"},
            MEDIUM | {"26.5": "Ф II-26 375", "26.6.4": f"Ф II-26 375 {NUMBER}"},
        ),
    ],
)
def test_the_marks_of_a_release(name, given, expected):
    assert marks(name, {"owner_state_code": "20"} | given) == expected


@pytest.mark.parametrize(
    ("bearings", "until"),
    [
        ({}, "2031-03-05"),
        ({"new_bearings": True, "grease": "buksol"}, "2031-03-05"),
        (CASSETTE, "2034-03-05"),
    ],
)
def test_the_warranty_of_the_boxes(bearings, until):
    release = judged("medium", bearings | {"marked": True})
    assert periods.updates(release.evidence)["boxes_warranty_until"] == until


def test_six_months_in_store_call_for_a_current_repair():
    assert periods.storage(
        Evidence(PASSPORT | {"gauge_mm": "1520", "stored_since": "2026-03-05"})
    ).day == date(2026, 9, 6)


def test_an_arrival_forgets_new_bearings_that_another_shop_has_since_repaired():
    def updates(tag):
        return periods.updates(
            judged("arrival", SOUND | {"new_bearings": True, "medium_repair_on": tag}).evidence
        )

    assert "new_bearings" not in updates("06.2024")
    assert updates("07.2024")["new_bearings"] is None


def test_a_capital_repair_measures_the_journals_though_the_dismounting_left_the_rings_on(depot):
    repairs.equip(depot)
    code = repairs.arrive(depot, defects=[411])
    repairs.finish(depot, code, dismounting={"rings_off": False})
    mounting = {each.checklist: each for each in history.load(depot, code).records}[repairs.key("mounting")]
    assert {each.key: each.status for each in mounting.outcomes}["journal_diameter_left"] == "pass"
