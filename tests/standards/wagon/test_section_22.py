"""Each figure of section 22, on it and just past it. The figures are typed from the repair document."""

from datetime import date
from decimal import Decimal

import pytest

from formular.errors import InputError
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.standards import catalog
from formular.standards.wagon.wording import objections
from tests.support.section22 import DAY, norms, wheelset

REPAIRS = ("capital", "depot", "current")
PAST = Decimal("0.001")


def status(rules, one, key):
    """Of one check. The quick sifting must agree with the outcomes each time."""
    assert rules.fits(one) == all(each.status == "pass" for each in rules.of_wheelset(one))
    return next((each.status for each in rules.of_wheelset(one) if each.key == key), "not-applicable")


def together(rules, placed):
    return {each.key: each.status for each in rules.of_set(placed)}


def holds_at(rules, key, figure, outward, **changed):
    on, past = Decimal(str(figure)), Decimal(str(figure)) + outward * PAST
    found = [status(rules, wheelset(sizes={key: [size]}, **changed), key) for size in (on, past)]
    return found == ["pass", "fail"]


@pytest.mark.parametrize(
    ("key", "outward", "figures", "wagon", "own"),
    [
        ("back_to_back", -1, (1439, 1438, 1438), {}, {"axle_type": "PY1"}),
        ("back_to_back", -1, (1439, 1438, 1438), {}, {}),
        ("back_to_back", -1, (1439, 1439, 1439), {}, {"axle_type": "РВ2Ш"}),
        ("back_to_back", 1, (1442, 1443, 1443), {}, {}),
        ("back_to_back", 1, (1442, 1443, 1443), {}, {"axle_type": "РВ2Ш"}),
        ("rim_thickness", -1, (30, 27, 24), {"interval_km": "110000"}, {}),
        ("rim_thickness", -1, (40, 35, 27), {"interval_km": "150000"}, {}),
        ("rim_thickness", -1, (40, 35, 27), {"interval_km": "160000"}, {}),
        ("rim_thickness", -1, (55, 45, 27), {"interval_km": "210000"}, {}),
        ("rim_thickness", -1, (40, 35, 27), {"remaining_km": 80_000, "next_repair_on": "2027-03-05"}, {}),
        ("rim_thickness", -1, (40, 35, 24), {"remaining_km": 79_999}, {}),
        ("rim_thickness", -1, (40, 35, 24), {"next_repair_on": "2027-03-04"}, {}),
        ("flange_thickness", -1, (29, 29, 26), {}, {}),
        ("flange_thickness", 1, (33, 33, 33), {}, {}),
        ("tread_wear", 1, (3, 5, 7), {}, {}),
        ("tread_wear", 1, (2, 2, 7), {"body_type": "tank"}, {}),
        ("uneven_wear", 1, (0, 0, 1), {}, {}),
        ("uneven_wear", 1, (0, 0, 1.5), {}, {"stays": True}),
        ("groove_depth", 1, (0, 0.5, 0.5), {}, {}),
        ("groove_width", 1, (0, 10, 10), {}, {}),
        ("build_up", 1, (0, 0, 0.5), {}, {}),
        ("flat_depth", 1, (0, 0, 0.5), {}, {}),
        ("shelling_depth", 1, (0, 0, 1), {}, {}),
        ("shelling_length", 1, (0, 0, 15), {}, {}),
        ("axle_dent", 1, (0, 0, 2), {}, {}),
        ("axle_abrasion", 1, (0, 0, 2.5), {}, {}),
    ],
)
def test_table_22_1(key, outward, figures, wagon, own):
    for repair, figure in zip(REPAIRS, figures, strict=True):
        assert holds_at(norms(repair, **wagon), key, figure, outward, **own), repair


@pytest.mark.parametrize(("body", "figures"), [("open", (1, 1, 1)), ("tank", (0.5, 0.5, 1))])
def test_the_two_wheels_differ_no_more_than_row_1_3_allows(body, figures):
    for repair, figure in zip(REPAIRS, figures, strict=True):
        on = 900 + Decimal(str(figure))
        assert norms(repair, body_type=body).fits(wheelset(900, on))
        assert not norms(repair, body_type=body).fits(wheelset(on + PAST, 900))


def test_the_four_distances_differ_by_two_at_most():
    assert norms().fits(wheelset(sizes={"back_to_back": [1439, 1441, 1440, 1440]}))
    assert not norms().fits(wheelset(sizes={"back_to_back": [1439, 1441.01, 1440, 1440]}))


def test_note_1_spares_only_one_that_stays_at_a_current_repair():
    sizes = {"back_to_back": [1437, 1440], "axle_dent": [3], "axle_abrasion": [3]}
    assert norms("current").fits(wheelset(900, 902, sizes=sizes, stays=True))
    assert len(objections(norms("current").of_wheelset(wheelset(900, 902, sizes=sizes)))) == 5
    assert len(objections(norms("depot").of_wheelset(wheelset(900, 902, sizes=sizes, stays=True)))) == 5


@pytest.mark.parametrize(
    ("key", "figures", "own"),
    [
        ("journal_diameter", (150.045, 130.005, 130.005), {}),
        ("dust_guard_diameter", (185.066, 165.020, 165.020), {"bearing_type": "twin"}),
        ("dust_guard_diameter", (185.066, 165.075, 165.075), {"bearing_type": "tapered"}),
        ("seat_diameter", (196, 184, 182), {}),
        ("middle_diameter", (175, 167, 167), {}),
        ("middle_diameter", (175, 160, 160), {"conical_middle": True}),
    ],
)
def test_table_22_2(key, figures, own):
    for load, figure in zip(("245", "230.5", "221"), figures, strict=True):
        assert holds_at(norms(axle_load_kn=load), key, figure, -1, **own), load
    assert status(norms(axle_load_kn="265"), wheelset(sizes={key: [300]}), key) == "no-limit"


@pytest.mark.parametrize(("axle", "load"), [("РУ1", "230.5"), ("РУ1Ш", "230.5"), ("РВ2Ш", "265")])
def test_an_axle_carries_its_load_and_no_more(axle, load):
    assert norms(axle_load_kn=load).fits(wheelset(axle_type=axle))
    assert (
        status(norms(axle_load_kn=f"{Decimal(load) + PAST}"), wheelset(axle_type=axle), "axle_load") == "fail"
    )


@pytest.mark.parametrize(
    ("models", "axles", "figures"),
    [
        ("18-100", 4, (20, 20, 20)),
        ("УВЗ9М 18-102 18-522", 6, (20, 20, 20)),
        ("18-578 18-9810 18-194-1 18-7033 18-9817 18-9800 18-9829 18-9855 18-9836", 4, (6, 12, 20)),
        ("18-101", 8, (20, 20, 20)),
        ("ЦМВ-Дессау КВЗ-И2", 4, (10, 10, 10)),
    ],
)
def test_differences_of_diameters(models, axles, figures):
    for model in models.split():
        for repair, figure in zip(REPAIRS, figures, strict=True):
            rules, half = norms(repair, bogie_model=model), axles // 2
            assert rules.axles == axles
            for past, wanted in ((0, "pass"), (PAST, "fail")):
                top = 900 + 2 * figure + past
                first = [wheelset(900, 901), *[wheelset(900 + figure + past)] * (half - 1)]
                found = together(rules, [*first, *[wheelset(top - 1, top)] * half])
                assert (found["bogie_difference_1"], found["wagon_difference"]) == (wanted, wanted)
                assert found["bogie_difference_2"] == "pass"


def test_an_unlisted_bogie_has_no_limit_until_its_group_is_given():
    placed = [wheelset(900), wheelset(913), wheelset(900), wheelset(900)]
    assert together(norms(bogie_model="18-1750"), placed)["bogie_difference_1"] == "no-limit"
    assert (
        together(norms(bogie_model="18-1750", bogie_group="22.1.4.2"), placed)["bogie_difference_1"] == "fail"
    )


def test_the_smaller_wheelsets_of_eight_face_inward():
    def judged(*diameters):
        placed = [each and wheelset(each) for each in diameters]
        return together(norms(bogie_model="18-101"), placed)["smaller_inward"]

    assert judged(905, 900, 900, 900, 910, 905, 901, 902) == "pass"
    assert judged(905, 900, 900, 900, 910, 905, 903, 902) == "fail"
    assert judged(905, None, 900, 900, 910, 905, 901, 902) == "missing"
    assert judged(899, 900, None, None, None, None, None, None) == "fail"


def test_bearings_are_of_one_type_unless_the_railway_agrees():
    def judged(kinds, **wagon):
        return together(norms(**wagon), [wheelset(bearing_type=each) for each in kinds])["bearings_alike"]

    assert judged(["cylindrical", "twin", "twin", "cylindrical"]) == judged(["tapered"] * 4) == "pass"
    assert judged(["twin", "twin", "twin", "tapered"]) == "fail"
    assert judged(["twin", "twin", "twin", ""]) == "missing"
    assert judged(["twin", "twin", "twin", "tapered"], mixed_bearings="Letter 7") == "pass"


@pytest.mark.parametrize(
    ("repair", "stays", "due", "km"),
    [
        ("current", False, date(2028, 3, 1), 90_000),
        ("current", True, date(2026, 3, 6), 1),
        ("depot", False, date(2028, 3, 1), 160_000),
        ("depot", True, date(2028, 3, 1), 160_000),
    ],
)
def test_the_medium_repair_outlasts_the_interval(repair, stays, due, km):
    rules = norms(repair, remaining_km=90_000)
    assert rules.fits(wheelset(stays=stays, medium_repair_due=due, medium_repair_km=km))
    assert not rules.fits(wheelset(stays=stays, medium_repair_due=due - date.resolution))
    assert not rules.fits(wheelset(stays=stays, medium_repair_km=km - 1))


def test_a_capital_repair_asks_for_a_medium_repair():
    assert norms("depot").fits(wheelset(after_medium_repair=False))
    assert status(norms("capital"), wheelset(after_medium_repair=False), "after_medium_repair") == "fail"


@pytest.mark.parametrize("key", ["body_type", "axle_load_kn", "interval_km", "next_repair_on"])
def test_nothing_fits_a_wagon_of_which_too_little_is_known(key):
    assert not norms(**{key: None}).fits(wheelset())
    assert norms(**{key: None}).unsettled
    assert not norms().unsettled


@pytest.mark.parametrize(
    "unknown",
    [{"axle_type": ""}, {"bearing_type": ""}, {"medium_repair_due": None}]
    + [{"sizes": {key: []}} for key in ("back_to_back", "rim_thickness", "flange_thickness", "tread_wear")],
)
def test_a_wheelset_of_which_too_little_is_known_does_not_fit(unknown):
    assert not norms().fits(wheelset(**unknown))
    assert objections(norms().of_wheelset(wheelset(**unknown)))


def test_the_depot_may_tighten_a_figure():
    order = DepotLimit(check="rim_thickness", document="Order 5", clause="1", bounds=Bounds(min=Decimal(38)))
    assert holds_at(norms(depot_limits=[order]), "rim_thickness", 38, -1)


def calculated(rows=None, **changed):
    calculation = catalog.calculation("wagon-wheelsets")
    given = calculation.form.example | changed
    given["wheelsets"] = [row | (rows or {}).get(at, {}) for at, row in enumerate(given["wheelsets"])]
    return calculation(given)


def test_the_calculation_fills_the_empty_axles_with_the_thinnest_rims_that_do():
    report = calculated()
    assert report.verdict == "pass"
    assert "".join(number[-4] for number in report.results["positions"]) in ("1234", "1243")
    assert "Rim thickness — 33; 33\u00a0mm, needed ≥\u00a035\u00a0mm" in str(
        report.chapters[0].items[1].rows[0][1].en
    )


def test_the_calculation_fails_what_is_in_place_and_says_what_the_stock_lacks():
    assert calculated({1: {"diameter_left": 933, "diameter_right": 933}}).verdict == "fail"
    assert calculated({1: {"rim_left": 34}}).verdict == "fail"
    assert calculated({1: {"rim_left": None}}).verdict == "incomplete"
    assert calculated({1: {"rim_left": None, "rim_right": 34}}).verdict == "fail"
    short = calculated({2: {"flange_left": 28}})
    assert (short.verdict, list(short.results)) == ("incomplete", ["needed"])
    assert short.conclusion.en.endswith("1 of 881–921 mm, rim from 35\u00a0mm.")


@pytest.mark.parametrize(
    ("key", "rows", "changed"),
    [
        ("wheelsets.2.position", {2: {"position": 1}}, {}),
        ("wheelsets.2.position", {2: {"position": 5}}, {}),
        ("wheelsets.2.stays", {2: {"stays": True}}, {}),
        ("wheelsets.2.number", {2: {"number": "0029-004511-19"}}, {}),
        ("next_repair_on", {}, {"next_repair_on": DAY.isoformat()}),
        ("axles", {}, {"axles": 8}),
        ("bogie_group", {}, {"bogie_model": "18-578", "bogie_group": "22.1.4.1"}),
    ],
)
def test_the_calculation_names_an_input_that_contradicts_another(key, rows, changed):
    with pytest.raises(InputError) as refused:
        calculated(rows, **changed)
    assert refused.value.key == key
