"""Every figure of the repair document, on its limit and just past it. The figures are typed from the RD."""

import re
from decimal import Decimal

import pytest

from formular.standards import catalog
from tests.support.rd import both, depot_limit, judged

STEP = Decimal("0.001")
RU1, RV2, CASSETTE = {"axle_type": "РУ1"}, {"axle_type": "РВ2Ш"}, {"bearing_type": "tapered"}
UNTURNED, TURNED, NEW = {"profile": "not-turned"}, {"profile": "30"}, {"wheels": "new"}
OFF = {"rings_off": True}
SERVICE, LIGHT, CAPITAL = "service arrival", "current medium", "capital"
RELEASES, TURNINGS = f"{LIGHT} {CAPITAL}", "turning turning-capital"


def points(step, count):
    return lambda x: {step: [x] * count}


def gap(x):
    return {"back_to_back": [1440, 1440, x, 1440]}


def spread(step, base, count=2):
    return lambda x: {step: [Decimal(base)] * (count - 1) + [Decimal(base) + x]}


def between(name, base):
    return lambda x: {f"{name}_right": base, f"{name}_left": base + x}


def across(step, base, sections, times=1):
    """The two planes of each section differ."""
    return lambda x: {step: [base, base + times * x] * sections}


def along(step, base, sections, times=1):
    """The first section is the widest."""
    return lambda x: {step: [base + times * x] * 2 + [base] * 2 * (sections - 1)}


def fit(shaft, shaft_count, hole, hole_count, base):
    return lambda x: {shaft: [base + x] * shaft_count, hole: [base] * hole_count}


def flat_of(depth):
    """The chord that is this deep on a wheel of 920 mm, to the µm below."""
    chord = 2 * (depth * (920 - depth)).sqrt()
    return {"flat_length_@": chord.quantize(STEP, "ROUND_DOWN"), "tread_diameter_@": 920}


def row(checklists, check, low, high, given=None, sheet=None):
    """`@` is either side. `sheet(x)` brings the check to x; by default x is its only reading."""
    return [
        (name, check, low, high, given or {}, sheet or (lambda x: {check: x})) for name in checklists.split()
    ]


def by_turning(check, unturned, turned, checklists=LIGHT, sheet=None):
    return [
        *row(checklists, check, None, unturned, UNTURNED, sheet),
        *row(checklists, check, None, turned, TURNED, sheet),
    ]


IN_SERVICE = [  # 12.2.2, 12.5.1.17
    *row(SERVICE, "back_to_back", 1437, 1443, {}, gap),
    *row(SERVICE, "back_to_back", 1437, 1443, RU1, gap),
    *row(SERVICE, "back_to_back", 1439, 1443, RV2, gap),
    *row(SERVICE, "tread_wear_@", None, 9),
    *row(SERVICE, "flange_thickness_@", 25, 33),
    *row(SERVICE, "rim_thickness_@", 22, None),
    *row(SERVICE, "uneven_wear_@", None, 2),
    *row(SERVICE, "flat_depth_@", None, 1),
    *row(SERVICE, "flat_depth_by_length_@", None, 1, {}, flat_of),
    *row(SERVICE, "build_up_@", None, 1),
    *row(SERVICE, "shelling_depth_@", None, 10),
    *row(SERVICE, "shelling_length_@", None, 50, {"shelling_depth_@": "1.001"}),
    *row(SERVICE, "groove_depth", None, 1),
    *row(SERVICE, "cone_groove_depth", None, 2),
    *row(SERVICE, "groove_width", None, 15),
    *row(SERVICE, "rim_widening", None, 5),
    *row(SERVICE, "chip_depth", None, 10),
    *row(f"{SERVICE} {RELEASES}", "chip_rim_width", 120, None),
    *row(f"{SERVICE} {RELEASES}", "flange_undercut_@", None, 0),
    *row(SERVICE, "box_heating_@", None, 60),
    *row(SERVICE, "box_heating_@", None, 60, {"bearing_type": "twin"}),
    *row(SERVICE, "box_heating_@", None, 70, CASSETTE),
    *row("arrival boxes mounting", "cassette_clearance_@", "0.01", "0.40", CASSETTE),
]
DENT = {"journal_dent_depth": 1}
OF_THE_AXLE = [  # Table Б.1, 3
    *row(f"{SERVICE} {LIGHT}", "axle_rub_depth", None, "2.5"),
    *row(f"{SERVICE} {LIGHT}", "middle_dent_depth", None, 2),
    *row(f"{SERVICE} {RELEASES}", "middle_dent_curable", None, "4.999", {}, points("middle_dent_depth", 1)),
    *row(f"{SERVICE} {RELEASES}", "dust_guard_dent_depth", None, 2),
    *row(f"{SERVICE} {RELEASES}", "journal_dent_depth", None, "1.5"),
    *row(f"{SERVICE} {RELEASES}", "journal_dent_area", None, 50, DENT),
    *row(f"{SERVICE} {RELEASES}", "journal_dent_distance", 50, None, DENT),
    *row(f"{SERVICE} {RELEASES}", "journal_score_depth", None, "0.2"),
    *row(f"{SERVICE} {RELEASES}", "dust_guard_score_depth", None, 2),
    *row(f"{SERVICE} {RELEASES}", "hole_depth", None, 90),
]
DIAMETERS, FLANGES = between("tread_diameter", 920), between("flange_thickness", 29)
AT_RELEASE = [  # Tables 12.1, 12.3 and 22.1; 7.4
    *row(f"{LIGHT} turning", "back_to_back", 1438, 1443, {}, gap),
    *row(f"{LIGHT} turning", "back_to_back", 1438, 1443, RU1, gap),
    *row(f"{LIGHT} turning", "back_to_back", 1439, 1443, RV2, gap),
    *row("capital turning-capital pressing", "back_to_back", 1439, 1442, {}, gap),
    *row(f"{LIGHT} turning", "back_to_back_spread", None, 2, {}, spread("back_to_back", 1440, 4)),
    *row(
        "capital turning-capital pressing",
        "back_to_back_spread",
        None,
        "1.5",
        {},
        spread("back_to_back", 1440, 4),
    ),
    *row("medium", "size_c_difference", None, 5, {}, between("size_c", 198)),
    *row("capital pressing", "size_c_difference", None, 3, {}, between("size_c", 198)),
    *by_turning("tread_diameter_difference", 1, "0.5", RELEASES, DIAMETERS),
    *row(TURNINGS, "tread_diameter_difference", None, "0.5", TURNED, DIAMETERS),
    *by_turning("eccentricity_@", 1, "0.5", "medium capital"),
    *by_turning("tread_ovality_@", 1, "0.5", RELEASES),
    *row(TURNINGS, "tread_ovality_@", None, "0.5", TURNED),
    *row("medium", "open_seat_@", 182, None),
    *row("medium", "open_seat_@", 196, None, RV2),
    *row("medium capital", "middle_diameter", 160, None, {"middle_shape": "conical"}),
    *row("medium capital", "middle_diameter", 167, None, {"middle_shape": "cylindrical"}),
    *row("medium capital", "middle_diameter", 175, None, RV2),
    *row(f"{LIGHT} turning", "rim_thickness_@", 24, None),
    *row("capital turning-capital pressing", "rim_thickness_@", 35, None),
    *row(
        "capital turning-capital pressing",
        "rim_thickness_difference",
        None,
        5,
        {},
        between("rim_thickness", 50),
    ),
    *by_turning("tread_wear_@", 7, 0),
    *by_turning("tread_wear_@", 0, 0, CAPITAL),
    *row(TURNINGS, "tread_wear_@", None, 0, TURNED),
    *row(f"{RELEASES} {TURNINGS}", "uneven_wear_@", None, 0, TURNED),
    *row(RELEASES, "uneven_wear_@", None, 0, UNTURNED),
    *row(LIGHT, "flange_thickness_@", 26, 33, UNTURNED),
    *row(f"{LIGHT} turning", "flange_thickness_@", 32, 33, {"profile": "33"}),
    *row(f"{LIGHT} turning", "flange_thickness_@", 29, 30, {"profile": "30"}),
    *row(f"{LIGHT} turning", "flange_thickness_@", 26, 27, {"profile": "27"}),
    *row("capital turning-capital", "flange_thickness_@", 26, 33, TURNED),
    *row(f"{LIGHT} turning", "flange_thickness_difference", None, 3, {}, FLANGES),
    *row("capital turning-capital", "flange_thickness_difference", None, 1, {}, FLANGES),
    *by_turning("groove_width", 10, 0),
    *by_turning("groove_depth", "0.5", 0),
    *by_turning("cone_groove_depth", "0.5", 0),
    *by_turning("shelling_length_@", 15, 0),
    *by_turning("shelling_depth_@", 1, 0),
    *(
        each
        for check in ("groove_width", "groove_depth", "cone_groove_depth", "shelling_length_@")
        for each in row(CAPITAL, check, None, 0)
    ),
    *row(CAPITAL, "shelling_depth_@", None, 0),
    *row(CAPITAL, "axle_rub_depth", None, 0),
    *row(CAPITAL, "middle_dent_depth", None, 0),
    *row(RELEASES, "build_up_@", None, 0),
    *row(RELEASES, "flat_depth_@", None, 0),
    *row(RELEASES, "flat_depth_by_length_@", None, 0, {}, flat_of),
    *row(RELEASES, "rim_widening", None, 0),
    *row(RELEASES, "chip_depth", None, 0),
    *row("capital turning-capital", "new_rim_width_@", 130, 133, NEW, points("rim_width_@", 1)),
    *row(CAPITAL, "new_tread_diameter_@", 950, 964, NEW | UNTURNED, points("tread_diameter_@", 1)),
    *row(CAPITAL, "new_flange_thickness_@", "32.5", None, NEW | UNTURNED, points("flange_thickness_@", 1)),
    *row(TURNINGS, "profile_gap_@", None, "0.5"),
    *row(TURNINGS, "flange_top_gap_@", None, 1),
]
USED, SEAT = {"wheels": "used"}, {"wheel_seat_@": [200] * 6}
AT_THE_PRESS = [  # Tables 12.2, 12.3 and 17.1; section 17
    *row("pressing", "bore_roughness", None, 30),
    *row("pressing", "seat_length", 250, None),
    *row("pressing", "straightness", None, "0.02"),
    *row("pressing", "journal_runout_@", None, "0.3"),
    *row("pressing", "wheel_seat_@", 182, None, {}, points("wheel_seat_@", 6)),
    *row("pressing", "wheel_seat_@", 196, None, RV2, points("wheel_seat_@", 6)),
    *(
        each
        for part, step in (("bore", "hub_bore_@"), ("seat", "wheel_seat_@"))
        for each in (  # 29.8: half the difference of the diameters.
            *row("pressing", f"{part}_ovality_@", None, "0.025", {}, across(step, 194, 3, 2)),
            *row("pressing", f"{part}_taper_@", None, "0.05", {}, along(step, 194, 3, 2)),
            *row("pressing", f"{part}_taper_direction_@", 0, None, {}, along(step, 194, 3)),
        )
    ),
    *row("pressing", "interference_@", "0.10", "0.25", {}, fit("wheel_seat_@", 6, "hub_bore_@", 6, 194)),
    *row(
        "pressing",
        "temperature_difference_@",
        0,
        10,
        {},
        fit("wheel_temperature_@", 1, "axle_temperature", 1, 18),
    ),
    *(
        each
        for design, least in (("7.1", 17), ("7.2-1", 20), ("7.2-2", 19), ("7.2-3", 22), ("7.2-4", 19))
        for each in row("pressing", "web_thickness_@", least, None, USED | {"wheel_design_@": design})
    ),
    *row("pressing", "hub_length_@", 185, 200, USED),
    *row("pressing", "hub_length_@", 190, 200, NEW),
    *row("pressing", "hub_wall_@", 31, None, {}, points("hub_wall_@", 2)),
    *row("pressing", "hub_wall_spread_@", None, 5, {}, spread("hub_wall_@", 32)),
    *row("pressing", "fitted_year_@", 1978, None),
    *row("pressing", "repressings_@", None, 2, {"repressed_@": True}),
    # 2 × 383, 2 × 422, 2 × 383 × 1.15 and 2 × 569 kN, each rounded up to 10 (29.10).
    *row("pressing", "final_force_@", 770, 1140, SEAT | {"bore_roughness": 20}),
    *row("pressing", "final_force_@", 850, 1140, SEAT | {"bore_roughness": 21}),
    *row("pressing", "final_force_@", 890, 1140, SEAT | {"bore_roughness": 20, "repressed_@": True}),
    *row("pressing", "engagement_length_@", 145, None),
]
OWN, REPAIRED = {"clearance_ring": "own"}, {"bearing_state": "repaired"}
RADIAL, AXIAL = points("radial_clearance_@", 2), points("bearing_axial_clearance_@", 2)
JOURNAL, GUARD = points("journal_diameter_@", 4), points("dust_guard_seat_@", 2)
RINGS = fit("journal_diameter_@", 4, "inner_ring_bore_@", 2, 130)
OF_THE_BOXES = [  # 11.17, 12.4.2.2; sections 24 and 25; tables 6.1, 12.1 and 22.2
    *row("boxes mounting", "end_torque_@", 225, 245),
    *row("boxes mounting", "end_torque_@", 225, 245, RV2 | {"end_bolts": "m20"}),
    *row("boxes mounting", "end_torque_@", 315, 355, RV2 | {"end_bolts": "m24"}),
    *row("boxes mounting", "cover_torque_@", 186, 206),
    *row("boxes mounting", "lid_torque_@", 20, 25),
    *row("mounting", "grease_mass_@", "0.77", "0.93", {"grease_laid": "lz"}),
    *row("mounting", "grease_mass_@", "0.76", "0.84", {"grease_laid": "buksol"}),
    *row("mounting", "grease_mass_@", "0.66", "0.76", {"grease_laid": "zum"}),
    *row("mounting", "roller_diameters_@", None, "0.005", REPAIRED, points("roller_diameters_@", 2)),
    *row("mounting", "roller_lengths_@", None, "0.012", REPAIRED, points("roller_lengths_@", 2)),
    *row("mounting", "radial_clearance_@", "0.115", "0.180", OWN | {"bearing_state": "new"}, RADIAL),
    *row("mounting", "radial_clearance_@", "0.090", "0.250", OWN | REPAIRED, RADIAL),
    *row("mounting", "radial_clearance_@", "0.040", None, {"clearance_ring": "journal"}, RADIAL),
    *(
        each
        for ring, most in (("own", "0.02"), ("master", "0.01"), ("journal", "0.02"))
        for each in row(
            "mounting",
            "radial_clearance_difference_@",
            None,
            most,
            {"clearance_ring": ring},
            spread("radial_clearance_@", "0.12"),
        )
    ),
    *row("mounting", "bearing_axial_clearance_@", "0.070", "0.150", {"bearing_state": "new"}, AXIAL),
    *row("mounting", "bearing_axial_clearance_@", "0.060", None, REPAIRED, AXIAL),
    *row("mounting", "journal_diameter_@", "130.005", "130.052", OFF, JOURNAL),
    *row("mounting", "journal_diameter_@", "150.045", "150.090", OFF | RV2, JOURNAL),
    *row("mounting", "journal_ovality_@", None, "0.02", OFF, across("journal_diameter_@", 130, 2)),
    *row("mounting", "journal_taper_@", None, "0.02", OFF, along("journal_diameter_@", 130, 2)),
    *row("mounting", "thread_diameter_@", "108.7", 110, RU1),
    *row("mounting", "thread_groove_@", "87.8", 90, RU1),
    *row("mounting", "thread_groove_width_@", 8, "9.5", RU1),
    *row("mounting", "dust_guard_seat_@", "165.020", "165.20", OFF, GUARD),
    *row("mounting", "dust_guard_seat_@", "165.075", "165.20", CASSETTE, GUARD),
    *row("mounting", "dust_guard_seat_@", "185.066", "185.165", CASSETTE | RV2, GUARD),
    *row("mounting", "dust_guard_ovality_@", None, "0.05", OFF, spread("dust_guard_seat_@", 165)),
    *row("mounting", "rear_ring_interference_@", "0.045", "0.110", OFF, RINGS),
    *row("mounting", "front_ring_interference_@", "0.045", "0.110", OFF, RINGS),
    *row("mounting", "ring_bore_difference_@", None, "0.008", OFF, spread("inner_ring_bore_@", 130)),
    *row(
        "mounting",
        "labyrinth_interference_@",
        "0.020",
        "0.186",
        OFF,
        fit("dust_guard_seat_@", 2, "labyrinth_bore_@", 2, 165),
    ),
    *row("mounting", "labyrinth_ovality_@", None, "0.10", OFF, spread("labyrinth_bore_@", 165)),
    *row("mounting", "ring_force_@", 245, 294, CASSETTE),
    *row("mounting", "ring_force_@", 343, 392, CASSETTE | RV2),
    *row("mounting", "labyrinth_heat", 125, 150),
    *row("mounting", "ring_heat", 100, 120),
    *row("mounting", "box_ovality_@", None, "0.2", {}, across("box_seat_@", 250, 2)),
    *row("mounting", "box_taper_@", None, "0.1", {}, along("box_seat_@", 250, 2)),
]
ROWS = [*IN_SERVICE, *OF_THE_AXLE, *AT_RELEASE, *AT_THE_PRESS, *OF_THE_BOXES]
#: No sheet reaches these: a turning always leaves a turned profile.
UNREACHED = {("turning-capital", "new_tread_diameter"), ("turning-capital", "new_flange_thickness")}


def assert_edges(name, check, low, high, given, sheet):
    step = 1 if check.startswith(("fitted_year", "repressings")) else STEP
    for side in ("right", "left") if "@" in check else ("",):
        for edge, outward in ((low, -step), (high, step)):
            for shift, expected in () if edge is None else ((0, "pass"), (outward, "fail")):
                readings = given | sheet(Decimal(edge) + shift)
                outcomes = judged(name, {key.replace("@", side): v for key, v in readings.items()}).outcomes
                assert outcomes[check.replace("@", side)].status == expected, (side, edge, shift)


@pytest.mark.parametrize("case", ROWS, ids=lambda case: f"{case[0]}-{case[1]}")
def test_on_the_limit_and_past_it(case):
    assert_edges(*case)


def test_every_limit_has_a_row():
    limited = {
        (key.removeprefix("freight-wheelset-"), re.sub("_(right|left)$", "", check.key))
        for key in catalog.checklist_keys("wheelset")
        if key.startswith("freight-")
        for check in catalog.checklist(key).checks
        if check.limits
    }
    assert limited - UNREACHED == {(name, check.removesuffix("_@")) for name, check, *_rest in ROWS}


@pytest.mark.parametrize("name", SERVICE.split())
def test_shelling_up_to_1_mm_deep_may_be_of_any_length_in_service(name):
    assert judged(name, both(shelling_depth=1, shelling_length=250)).verdict == "incomplete"


#: Each released checklist, with the one whose figures for unturned wheels fill it.
RELEASED = {
    "service": "wheelset-arrival",
    "current": "wheelset-release-current",
    "medium": "wheelset-release-depot",
    "capital": "wheelset-release-capital",
}
FILLED = [
    (RELEASED[name], check, low, high, {key: v for key, v in given.items() if key != "profile"}, sheet)
    for name, check, low, high, given, sheet in ROWS
    if name in RELEASED
    and (
        given.get("profile", "not-turned") == "not-turned" or (name, check) == (CAPITAL, "flange_thickness_@")
    )
    and check.replace("@", "left") in {each.key for each in catalog.checklist(RELEASED[name]).checks}
]


@pytest.mark.parametrize("case", FILLED, ids=lambda case: f"{case[0]}-{case[1]}")
def test_the_rd_fills_the_released_checklists(case):
    assert_edges(*case)


@pytest.mark.parametrize("name", RELEASED.values())
def test_it_fills_them_for_a_freight_wheelset_only_and_yields_to_the_depot(name):
    def status(rim, wagon_type, *limits):
        given = {"rim_thickness_left": rim, "wagon_type": wagon_type}
        return judged(name, given, depot_limits=limits).outcomes["rim_thickness_left"].status

    assert [status(18, each) for each in ("freight", "passenger", None)] == ["fail", "no-limit", "no-limit"]
    for least in (18, 45):
        own = depot_limit("rim_thickness", least)
        assert [status(rim, "freight", own) for rim in (least, least - STEP)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("limit", "rim", "expected"),
    [
        (depot_limit("rim_thickness", 30), "29.9", "fail"),
        (depot_limit("rim_thickness", 20), "21.9", "fail"),
        (depot_limit("rim_thickness", 20, loosens=True), "20", "pass"),
    ],
)
def test_a_depot_tightens_a_figure_and_loosens_it_only_by_saying_so(limit, rim, expected):
    outcomes = judged("service", {"rim_thickness_left": rim}, depot_limits=[limit]).outcomes
    assert outcomes["rim_thickness_left"].status == expected


def test_a_check_without_a_figure_says_which_bound_governs():
    checks = (each for key in catalog.checklist_keys("wheelset") for each in catalog.checklist(key).checks)
    blank = [
        check
        for check in checks
        if check.numeric and check.reduce != "recorded" and all(row.passport for row in check.limits)
    ]
    assert blank
    assert [check.key for check in blank if not check.governs] == []
