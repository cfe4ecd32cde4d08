"""Which repair an arrival names. Codes, grounds and periods are typed from the RD."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formular.cli import main
from formular.rules.repair import weight
from formular.standards import catalog
from tests.support.rd import SOUND, both, depot_limit, judged, need, sheet

CURRENT, TURNING, MEDIUM = ("current", False), ("current", True), ("medium", False)
MEDIUM_TURNING, CAPITAL, SCRAP = ("medium", True), ("capital", False), ("scrap", False)
RU1, TWIN, CASSETTE = {"axle_type": "РУ1"}, {"bearing_type": "twin"}, {"bearing_type": "tapered"}
THIN_FLANGE, WIDTH = {"flange_thickness_left": 25.5}, [depot_limit("rim_width", 126, 136)]
#: With the date on its tag, nothing is left to ask.
WHOLE = {"medium_repair_on": "06.2024"}


def answer(given, *day, **of_basis):
    found = need(given, *day, **of_basis)
    return found.kind, found.turning


#: Table Б.1: the repair that a code calls for by itself, and whether it bars the wheelset from service.
TABLE = [
    (SCRAP, True, "125 221 324 332 421 422 423 521 522 621 721 722 723 724 725 821"),
    (CAPITAL, True, "121 331 411 511 512 513 514 515 516 517 711 712 713 811 933"),
    (MEDIUM, True, "124 921 922"),
    (TURNING, True, "111 113 114 117 311 412 616 831"),
    (TURNING, False, "112 116 211 212 313 611 612 613 614 615 911 931 932"),
    (CURRENT, True, "115 323 325 326"),
    (CURRENT, False, "122 123 312 321 322 822"),
]
CODES = {code: (repair, bars) for repair, bars, codes in TABLE for code in codes.split()}


def test_table_b1_has_its_65_codes():
    assert len(CODES) == 65
    assert CODES.keys() == catalog.listed("wheelset", "defects").keys()


@pytest.mark.parametrize("code", CODES)
def test_a_code(code):
    repair, bars = CODES[code]
    seen = {"defects": [int(code)]}
    assert answer(seen) == repair
    assert answer(seen | RU1) == (SCRAP if repair == CAPITAL or code in ("325", "326") else repair)
    assert (judged("service", seen).verdict == "fail") == bars
    assert repair == CURRENT or need(seen).codes == [code]


def gaps(*values):
    return {"back_to_back": [*values, *[values[-1]] * (4 - len(values))]}


def shelling(depth, length, sound=True):
    return {"defects": [612], **both(shelling_depth=depth, shelling_length=length, shelling_sound=sound)}


FINDINGS = [
    ({}, CURRENT),
    # Table 12.1, unturned.
    *(
        each
        for key, on, past in (
            ("flange_thickness_left", 26, 25.9),
            ("flange_thickness_right", 31, 31.1),
            ("tread_wear_left", 7, 7.1),
            ("tread_diameter_left", 921, 921.1),
            ("uneven_wear_right", 0, 0.1),
            ("flat_depth_left", 0, 0.1),
            ("build_up_left", 0, 0.1),
            ("groove_depth", 0.5, 0.6),
            ("groove_width", 10, 10.1),
            ("rim_widening", 0, 0.1),
            ("chip_depth", 0, 0.1),
            ("flange_undercut_left", 0, 0.1),
            ("flange_round_left", True, False),
        )
        for each in (({key: on}, CURRENT), ({key: past}, TURNING))
    ),
    (both(flange_thickness=33.1), TURNING),
    (shelling(1, 15), CURRENT),
    (shelling(1.1, 15), TURNING),
    (shelling(1, 15.1), TURNING),
    (shelling(1, 15, sound=False), TURNING),
    (gaps(1440, 1442), CURRENT),
    (gaps(1440, 1442.1), TURNING),
    (gaps(1438), CURRENT),
    (gaps(1437.9), TURNING),
    (gaps(1438.9) | {"axle_type": "РВ2Ш"}, TURNING),
    # 12.5.1.
    *(({"events": [each]}, MEDIUM) for each in ("crash", "derailment", "falling-load")),
    *(({"events": [each]}, MEDIUM) for each in ("boxes-off", "welding", "wagon-capital")),
    *(({"box_faults": [each]}, MEDIUM) for each in ("shifted", "hot", "damaged", "bearing-damaged")),
    *(({"box_faults": [each]}, MEDIUM) for each in ("grease-thrown", "metal-in-grease", "water", "stiff")),
    ({"box_faults": ["cover-loose", "end-loose"]}, CURRENT),
    ({"box_heating_left": 60}, CURRENT),
    ({"box_heating_left": 60.1}, MEDIUM),
    ({"medium_marks": False}, MEDIUM),
    ({"last_full_examination_on": None}, MEDIUM),
    ({"bearing_type": "none"}, MEDIUM),
    ({"vibration": "reject"}, MEDIUM),
    ({"turnings_since_medium": 2}, CURRENT),
    (THIN_FLANGE | {"turnings_since_medium": 1}, TURNING),
    (THIN_FLANGE | {"turnings_since_medium": 2}, MEDIUM_TURNING),
    *(
        (THIN_FLANGE | {"turnings_since_medium": 2} | bearings, TURNING)
        for bearings in (TWIN, CASSETTE, {"new_bearings": True})
    ),
    *(
        (bearings | {f"{size}_right": value}, repair)
        for size, limits in (("uneven_wear", (2, 2, 3)), ("flat_depth", (1, 1, 2)), ("build_up", (1, 1, 2)))
        for bearings, limit in zip(({}, TWIN, CASSETTE), limits, strict=True)
        for value, repair in ((limit - 0.1, TURNING), (limit, MEDIUM_TURNING))
    ),
    *(
        (CASSETTE | {"cassette_clearance_left": value}, repair)
        for value, repair in ((0.009, MEDIUM), (0.01, CURRENT), (0.4, CURRENT), (0.401, MEDIUM))
    ),
    # 31.6.5.
    ({"came_from": None, "stored_since": "2024-03-05"}, CURRENT),
    ({"came_from": None, "stored_since": "2024-03-04"}, MEDIUM),
    ({"came_from": "store", "stored_since": "2024-03-04"}, MEDIUM),
    ({"came_from": "store", "stored": "ran", "stored_since": "2024-03-04"}, CURRENT),
    ({"came_from": "wagon", "stored_since": "2024-03-04"}, CURRENT),
    ({"came_from": "shop", "stored": "stood", "unused_since": "2024-03-05"}, CURRENT),
    ({"came_from": "shop", "stored": "stood", "unused_since": "2024-03-04"}, MEDIUM),
    # 12.6.1.
    ({"rim_thickness_left": 24}, CURRENT),
    ({"rim_thickness_left": 23.9}, CAPITAL),
    (gaps(1443), CURRENT),
    (gaps(1443.1), CAPITAL),
    (gaps(1436.9, 1443.1), CAPITAL),
    ({"events": ["forming-stamps"]}, CAPITAL),
    ({"axle_rub_depth": 2.5}, CURRENT),
    ({"axle_rub_depth": 2.6}, CAPITAL),
    ({"wheel_sound_right": False}, CAPITAL),
    ({"defects": [117], "burn_is_fluting": False}, CAPITAL),
    ({"defects": [616], "rim_sound": False}, CAPITAL),
    # 28.2 and table Б.1, 3.
    *(({"events": [each]}, SCRAP) for each in ("polish-axle", "romanian-axle", "axle-of-91")),
    *(({"events": [each]}, SCRAP) for each in ("axle-of-104", "lyublino-axle", "axle-stamps")),
    ({"axle_sound": False}, SCRAP),
    ({"middle_dent_depth": 4.9}, CURRENT),
    ({"middle_dent_depth": 5}, SCRAP),
    ({"dust_guard_dent_depth": 2.1}, SCRAP),
    ({"journal_dent_depth": 1.6}, SCRAP),
    ({"journal_score_depth": 0.21}, SCRAP),
    ({"dust_guard_score_depth": 2.1}, SCRAP),
    ({"hole_depth": 90.1}, SCRAP),
    ({"holes_in_place": False}, SCRAP),
]


@pytest.mark.parametrize(("found", "repair"), FINDINGS, ids=str)
def test_a_finding(found, repair):
    assert answer(found) == repair
    assert repair != CAPITAL or answer(found | RU1) == SCRAP


BUKSOL = {"new_bearings": True, "grease": "buksol"}


@pytest.mark.parametrize(
    ("bearings", "years", "km"),
    [
        ({}, 5, 450_000),
        (TWIN, 5, 450_000),
        ({"bearing_type": None}, 5, 450_000),
        ({"grease": "buksol"}, 5, 450_000),
        ({"new_bearings": True, "grease": "lz"}, 5, 450_000),
        (BUKSOL, 6, 600_000),
        (CASSETTE, 8, 800_000),
        (TWIN | {"long_life_twin": True}, 8, 800_000),
    ],
)
def test_the_period_of_medium_repair(bearings, years, km):
    passport = bearings | {"last_full_examination_on": "2022-03-05"}
    days = (f"{2022 + years}-03-04", f"{2022 + years}-03-05")
    assert [answer(passport, day) for day in days] == [CURRENT, MEDIUM]
    assert [answer(passport | {"mileage_since_medium_km": run}) for run in (km - 1, km)] == [CURRENT, MEDIUM]


@pytest.mark.parametrize(
    ("dates", "repair"),
    [
        ({"last_full_examination_on": "2022-01-01"}, CURRENT),
        ({"last_full_examination_on": "2021-12-31"}, MEDIUM),
        ({"last_full_examination_on": "2024-06-20", "medium_repair_on": "06.2024"}, CURRENT),
        ({"last_full_examination_on": "2024-06-20", "medium_repair_on": "07.2024"}, MEDIUM),
    ],
)
def test_new_bearings_count_from_2022_and_until_another_shop_repairs_them(dates, repair):
    assert answer(BUKSOL | {"mileage_since_medium_km": 500_000} | dates) == repair


def test_rims_too_close_are_turned_where_their_width_allows():
    close = WHOLE | gaps(1437.5)
    assert answer(close | both(rim_width=126.25), depot_limits=WIDTH) == TURNING
    assert answer(close | both(rim_width=126.2), depot_limits=WIDTH) == CAPITAL
    assert need(close | both(rim_width=130), depot_limits=WIDTH).settled
    assert not need(close | both(rim_width=130)).settled
    assert not need(WHOLE | gaps(1439, 1437.5), depot_limits=WIDTH).settled
    assert "rim_width_left" in {step.key for step in judged("arrival", SOUND | close).steps}


def test_a_turning_that_may_leave_a_thin_rim_is_warned_of():
    cut = [depot_limit("cut_depth", most=6)]
    assert not need(THIN_FLANGE | {"rim_thickness_left": 30}, depot_limits=cut).warning
    assert need(THIN_FLANGE | {"rim_thickness_left": 29.9}, depot_limits=cut).warning


def test_a_whole_sound_arrival_passes_and_is_settled():
    found = judged("arrival", SOUND | WHOLE)
    assert (found.verdict, found.need.settled, found.need.reasons) == ("pass", True, ())


def tenths(least, most):
    return st.integers(least * 10, most * 10).map(lambda each: each / 10)


#: From sound to bad.
WORSENING = {
    "rim_thickness_left": (50, 24, 23.9, 15),
    "flange_thickness_right": (28, 26, 25.9, 20),
    "tread_wear_left": (3, 7.1, 9.1),
    "uneven_wear_right": (0, 1, 2, 3),
    "flat_depth_left": (0, 0.5, 1, 2),
    "middle_dent_depth": (0, 2.1, 5),
    "back_to_back": ([1440] * 4, [1440, 1440, 1440, 1443.1], [1436, 1440, 1440, 1443.1]),
    "mileage_since_medium_km": (0, 450_000, 800_000),
    "turnings_since_medium": (0, 1, 2),
    "vibration": ("normal", "reject"),
    "box_faults": ([], ["water"]),
    "events": ([], ["derailment"], ["forming-stamps"], ["polish-axle"]),
    "defects": ([], [212], [212, 411], [212, 411, 521]),
}
PASSPORTS = st.fixed_dictionaries(
    {
        "axle_type": st.sampled_from(["РУ1", "РУ1Ш", "РВ2Ш"]),
        "bearing_type": st.sampled_from(["cylindrical", "twin", "tapered"]),
    }
)
#: Few findings at a time: with many, nearly every arrival is scrap.
ARRIVALS = st.lists(
    st.sampled_from([(key, value) for key, values in WORSENING.items() for value in values]), max_size=3
).map(dict)


@pytest.mark.parametrize("key", WORSENING)
@settings(max_examples=8)
@given(PASSPORTS, ARRIVALS)
def test_a_worse_reading_never_makes_the_repair_lighter(key, passport, found):
    weights = [weight(need(passport | found | {key: value}).kind) for value in WORSENING[key]]
    assert weights == sorted(weights)


@given(PASSPORTS, ARRIVALS, st.lists(st.sampled_from(sorted(CODES)), min_size=1, max_size=3))
def test_a_further_defect_never_makes_the_repair_lighter(passport, found, codes):
    fewer, more = (need(passport | found | {"defects": each}) for each in (codes[1:], codes))
    assert weight(more.kind) >= weight(fewer.kind)
    assert more.turning >= fewer.turning or more.kind in ("capital", "scrap")


@given(PASSPORTS, ARRIVALS, st.sampled_from([key for key in WORSENING if key in SOUND]))
def test_nothing_is_settled_that_a_missing_reading_could_raise(passport, found, key):
    known = WHOLE | both(cassette_clearance=0.2) | passport | found
    partial = need(known | {key: None})
    worst = max(weight(need(known | {key: value}).kind) for value in WORSENING[key])
    assert not (partial.settled and worst > weight(partial.kind))


@given(
    st.fixed_dictionaries(
        {},
        optional={
            "flange_thickness_left": tenths(25, 32),
            "tread_wear_right": tenths(5, 8),
            "tread_diameter_left": tenths(919, 922),
            "back_to_back": st.tuples(tenths(1437, 1441)).map(lambda one: [*one, 1439, 1439, 1439]),
        },
    )
)
def test_an_arrival_spares_the_turning_exactly_when_the_release_passes_unturned(sizes):
    rest = both(tread_ovality=0.3, rim_width=130) | {"profile": "not-turned", "marked": True}
    steps = {step.key for step in catalog.checklist("freight-wheelset-current").steps}
    measured = {key: value for key, value in (SOUND | sizes).items() if key in steps}
    assert judged("current", measured | rest, depot_limits=WIDTH).verdict == (
        "fail" if need(sizes).turning else "pass"
    )


@pytest.fixture
def check(capsys, tmp_path):
    def checked(name, given, *day):
        file = tmp_path / "sheet.json"
        file.write_text(json.dumps(sheet(name, given, *day)), encoding="utf-8")
        code = main(["--db", str(tmp_path / "none.db"), "--lang", "en", "check", str(file), "--json"])
        out, err = capsys.readouterr()
        return code, json.loads(out) if out else err

    return checked


def test_check_answers_with_the_repair(check):
    code, found = check("arrival", SOUND | {"vibration": "reject", "flat_depth_left": 0.5})
    repair = found["repair"]
    assert (code, repair["kind"], repair["turning"], repair["settled"]) == (1, "medium", True, False)
    assert [(each["clause"], each["code"]) for each in repair["reasons"]] == [
        ("12.3.3, 12.5.1.8", None),
        ("table 12.1, 3.11", "212"),
    ]
    assert "0.5" in repair["reasons"][1]["text"]
    assert check("arrival", {"defects": [521]})[1]["repair"]["settled"] is True
    assert "repair" not in check("service", {"defects": [521]})[1]


def test_check_counts_to_the_date_of_the_sheet(check):
    kinds = [check("arrival", SOUND, day)[1]["repair"]["kind"] for day in ("2029-05-31", "2029-06-01")]
    assert kinds == ["current", "medium"]


@pytest.mark.parametrize(
    ("name", "given", "day", "named"),
    [
        ("arrival", {"defects": [999]}, "2026-03-05", "readings.defects"),
        ("arrival", {"defects": {"code": 111}}, "2026-03-05", "readings.defects"),
        ("arrival", {"vibration": 1.5}, "2026-03-05", "readings.vibration"),
        ("arrival", {"turnings_since_medium": 1.5}, "2026-03-05", "readings.turnings_since_medium"),
        ("arrival", {"mileage_since_medium_km": -1}, "2026-03-05", "readings.mileage_since_medium_km"),
        ("arrival", {"wagon_type": "passenger"}, "2026-03-05", "checklist"),
        ("service", {"gauge_mm": 1435}, "2026-03-05", "checklist"),
        ("current", {"profile": "31"}, "2026-03-05", "readings.profile"),
        ("arrival", {}, "2026-02-30", "date"),
    ],
)
def test_bad_input_exits_2_and_names_the_key(check, name, given, day, named):
    code, message = check(name, given, day)
    assert code == 2
    assert named in message
