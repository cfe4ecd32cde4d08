import json
import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from formular.errors import InputError, Refusal
from formular.rules.table import SourceFile, Table
from formular.standards import catalog
from tests.support.sheets import disputed

LIFE = catalog.calculation("balance-beam-life")
RIG = catalog.calculation("balance-beam-test")
BASE = {
    "design_speed_kmh": 90,
    "empty_run_share": 0.5,
    "static_deflection_m": 0.05,
    "exponent": 4,
    "assigned_life_years": 22,
    "tested_endurance_limit_mpa": 40,
}
SHARES = (0.15, 0.30, 0.35, 0.13, 0.05, 0.02)
MIDDLES = (6.25, 13.75, 16.25, 18.75, 21.25, 23.75)
#: By hand: 20⁴ · 10⁷ / (365 000 · 210 / 17 · 2 Hz · 0.9 · 0.5 · 10⁴).
TEN_MPA_AT_2_HZ = 39.42886
FLAT = [{"band": band, "amplitude": 10, "probability": 1} for band in range(1, 7)]
ESTIMATE = {"tested_endurance_limit_mpa": None, "tensile_strength_mpa": 500, "reduction_factor": 4.5}


def years(**changes):
    return LIFE(BASE | changes).results["life_years"]


def record(rows, header=()):
    cells = tuple(tuple(f"{value:.6f}" for value in row) for row in rows)
    return SourceFile(
        "record.csv", b"", Table(header or ("",) * len(cells[0]), cells, tuple(range(1, len(cells) + 1)))
    )


def zigzag(*stretches):
    """2 Hz, 50 s for each (amplitude, further columns…)."""
    points = [(amplitude * (-1) ** at, *rest) for amplitude, *rest in stretches for at in range(200)]
    return record((at / 4, 50 + value, *rest) for at, (value, *rest) in enumerate(points))


def test_a_spectrum_by_hand():
    assert years(spectrum=FLAT, frequency_hz=2) == approx(TEN_MPA_AT_2_HZ)
    assert years(spectrum=FLAT, frequency_hz=2, purpose="actual") == approx(TEN_MPA_AT_2_HZ * 1.25**4)
    assert years(stress_rms_mpa=[10] * 6, frequency_hz=2) == approx(TEN_MPA_AT_2_HZ / 8)


def test_computed_amplitudes_by_hand():
    factors = (0.0625, 0.1375, 0.1575, 0.1725, 0.1875, 0.2025)
    moment = sum(share * (50 * factor) ** 4 for share, factor in zip(SHARES, factors, strict=True))
    results = LIFE(BASE | {"static_stress_mpa": 50}).results
    assert results["life_years"] == approx(TEN_MPA_AT_2_HZ * 2 / 4.458613 * 1e4 / moment, rel=1e-5)
    assert results["life_km"] == approx(results["life_years"] * 76650)


@pytest.mark.parametrize(("speed", "bands", "mean"), [(90, 6, 17.0), (100, 8, 19.2), (120, 10, 22.4)])
def test_each_column_of_table_a3_is_whole(speed, bands, mean):
    life = years(design_speed_kmh=speed, stress_rms_mpa=[10] * bands, frequency_hz=2)
    assert life == approx(TEN_MPA_AT_2_HZ / 8 * mean / 17)


def test_forces_give_what_stresses_give():
    forces = {"tested_endurance_limit_mpa": None, "tested_endurance_limit_kn": 80}
    assert years(static_force_kn=100, **forces) == approx(years(static_stress_mpa=50))
    assert years(force_rms_kn=[8] * 6, **forces) == approx(years(stress_rms_mpa=[4] * 6))


def test_the_estimate():
    results = LIFE(BASE | ESTIMATE | {"static_stress_mpa": 50, "exponent": None}).results
    assert (results["endurance_limit_mpa"], results["exponent"]) == approx((41.775, 4))


@pytest.mark.parametrize(
    ("m", "printed"), [(2, 1.41), (3, 1.55), (4, 1.68), (6, 1.91), (10, 2.28), (15, 2.67), (20, 3.01)]
)
def test_table_a1(m, printed):
    assert (
        round(LIFE(BASE | {"exponent": m, "stress_rms_mpa": [4] * 6}).results["narrow_band_root"], 2)
        == printed
    )


def test_tracks_take_their_shares():
    curves = years(stress_rms_mpa=[5] * 6, wide_curve_rms=[10] * 6, tight_curve_rms=[15] * 6)
    assert years(stress_rms_mpa=[5] * 6) / curves == approx(0.65 + 0.20 * 16 + 0.15 * 81)


def test_a_record_is_counted_by_band():
    assert years(record=zigzag((10,))) == approx(TEN_MPA_AT_2_HZ)
    life = years(record=zigzag(*((20 if speed > 23 else 10, speed * 3.6) for speed in MIDDLES)))
    assert life == approx(TEN_MPA_AT_2_HZ / (0.98 + 0.02 * 16), rel=0.01)


def test_a_track_without_data_takes_the_heaviest_and_says_so():
    report = LIFE(BASE | {"record": zigzag(*((10, speed * 3.6, 1) for speed in MIDDLES))})
    assert report.results["life_years"] == approx(TEN_MPA_AT_2_HZ, rel=0.01)
    assert len(report.warnings) == 2


def test_rainflow_on_the_example_of_astm_e1049():
    results = LIFE(BASE | {"record": record(enumerate((-2, 1, -3, 5, -1, 3, -4, 4, -2)))}).results
    ranges = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert results["load_sum"] == approx(sum((each / 2) ** 4 * count for each, count in ranges.items()) / 4)


def scaled(header, *factors):
    """10 MPa at 2 Hz in every band, each column divided by its factor."""
    points = [(10 * (-1) ** at, speed * 3.6) for speed in MIDDLES for at in range(40)]
    rows = ((at / 4, *point) for at, point in enumerate(points))
    return record(
        ([value / factor for value, factor in zip(row, factors, strict=True)] for row in rows), header
    )


@pytest.mark.parametrize(
    ("header", "factors"),
    [
        (("t", "s", "v"), (1, 1, 1)),
        (("Время, с", "Напряжение, датчик 2, Н/мм²", "Скорость, км/ч"), (1, 1, 1)),
        (("time, ms", "stress (MPa)", "speed [m/s]"), (0.001, 1, 3.6)),
        (("time_ms", "stress_kpa", "speed_mph"), (0.001, 0.001, 1.609344)),
        (("t/ms", "σ, кгс/мм²", "V, м/с"), (0.001, 9.80665, 3.6)),
        (("мс", "МПа", "км/ч"), (0.001, 1, 1)),
    ],
)
def test_a_header_s_units_are_converted(header, factors):
    assert years(record=scaled(header, *factors)) == approx(TEN_MPA_AT_2_HZ, rel=0.001)


@pytest.mark.parametrize(
    "header",
    [
        ("time, ticks", "stress", "speed"),
        ("time", "force, kN", "speed"),
        ("time", "stress, MPa×10", "speed"),
        ("time", "stress, 10 MPa", "speed"),
        ("time", "microstrain", "speed"),
        ("time", "stress bar", "speed"),
        ("time", "force", "speed"),
        ("time", "speed", "stress"),
        ("time", "сигнал, мВ", "speed"),
        ("time", "speed, km/h", "stress, MPa"),
    ],
)
def test_a_unit_that_cannot_be_converted_is_refused(header):
    with pytest.raises(InputError, match="cannot be used"):
        years(record=scaled(header, 1, 1, 1))


def test_milliseconds_without_a_header_do_not_pass():
    assert LIFE(BASE | {"record": scaled((), 1, 1, 1)}).verdict == "pass"
    assert LIFE(BASE | {"record": scaled((), 0.001, 1, 1)}).verdict == "incomplete"


@pytest.mark.parametrize(("speed", "verdict"), [(90, "pass"), (90.1, "incomplete")])
def test_cycles_above_the_top_band_keep_a_record_from_passing(speed, verdict):
    stretches = [*((10, middle * 3.6) for middle in MIDDLES), (11, speed)]
    assert LIFE(BASE | {"record": zigzag(*stretches)}).verdict == verdict


def test_a_break_in_a_record_is_not_running_time():
    rows = [(at / 4 + (at > 50) * 3600, 10 * (-1) ** at) for at in range(101)]
    assert years(record=record(rows)) == approx(TEN_MPA_AT_2_HZ)


@pytest.mark.parametrize(
    ("assigned", "verdict"),
    [(39.42, "pass"), (39.43, "fail"), (22, "pass"), (21.9, "fail"), (None, "incomplete")],
)
def test_verdict(assigned, verdict):
    assert (
        LIFE(BASE | {"spectrum": FLAT, "frequency_hz": 2, "assigned_life_years": assigned}).verdict == verdict
    )


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({}, "static_stress_mpa"),
        ({"static_stress_mpa": 50, "spectrum": FLAT}, "method"),
        ({"static_stress_mpa": 50, "static_force_kn": 50}, "quantity"),
        ({"static_stress_mpa": 50, "method": "rms"}, "stress_rms_mpa"),
        ({"static_stress_mpa": 50, "purpose": "actual", **ESTIMATE}, "tested_endurance_limit_mpa"),
        ({"static_stress_mpa": 50, "static_deflection_m": None}, "static_deflection_m"),
        ({"static_force_kn": 50}, "tested_endurance_limit_kn"),
        ({"stress_rms_mpa": [4] * 7}, "stress_rms_mpa"),
        ({"stress_rms_mpa": [0] * 6}, "stress_rms_mpa"),
        (
            {"stress_rms_mpa": [4] * 6, "wide_curve_rms": [5] * 6, "track_shares": [0.5, 0.2, 0.1]},
            "track_shares",
        ),
        ({"spectrum": FLAT[1:]}, "spectrum"),
        ({"spectrum": [*FLAT, FLAT[0]]}, "spectrum"),
        ({"spectrum": [FLAT[0] | {"band": 7}]}, "spectrum.0.band"),
        ({"record": zigzag((0,))}, "record"),
        ({"record": zigzag((10, 60))}, "record"),
        ({"record": zigzag((10, 60, 4))}, "record"),
        ({"record": record([(0, 1), (1, 2), (1, 0)])}, "record"),
        ({"record": record([(0,), (1,), (0,)])}, "record"),
    ],
)
def test_refusals(changes, key):
    with pytest.raises(InputError) as refusal:
        LIFE(BASE | changes)
    assert refusal.value.key == key


@given(st.integers(1, 300), st.integers(0, 100), st.integers(2, 20), st.integers(0, 5))
def test_more_load_never_lengthens_life(load, extra, m, band):
    assert years(static_stress_mpa=load + extra, exponent=m) <= years(static_stress_mpa=load, exponent=m)
    heavier = [load + extra * (at == band) for at in range(6)]
    assert years(stress_rms_mpa=heavier, exponent=m) <= years(stress_rms_mpa=[load] * 6, exponent=m)


WILD = st.sampled_from(["1e-24", "1e-6", "0.5", "1", "40", "1e6", "9e14"])


@given(WILD, WILD, st.sampled_from(["1e-24", "0.05", "1"]), st.sampled_from([2, 4.4, 20]))
def test_no_input_gives_nan(load, limit, deflection, m):
    life = BASE | {
        "static_stress_mpa": load,
        "tested_endurance_limit_mpa": limit,
        "static_deflection_m": deflection,
    }
    rig = {"axle_load_kn": 216, "amplitude_kn": load, "endurance_limit_kn": limit}
    for calculation, inputs in ((LIFE, life), (RIG, rig)):
        with suppress(Refusal):
            report = calculation(inputs | {"exponent": m})
            json.dumps(report.results, allow_nan=False)
            assert all(
                math.isfinite(each)
                for plot in report.plots
                for line in plot.series
                for each in (*line.x, *line.y)
            )


@pytest.mark.parametrize(
    ("axle", "static", "mean", "amplitudes"),
    [
        (216, 1200, 294, (235, 216, 196, 177, 157, 137, 118, 98)),
        (245, 1380, 343, (275, 255, 235, 216, 196, 177, 157, 137)),
    ],
)
def test_the_tables_of_test_loads(axle, static, mean, amplitudes):
    for level, amplitude in enumerate(amplitudes):
        results = RIG({"axle_load_kn": axle, "level": level}).results
        assert [results[key] for key in ("static_test_load_kn", "mean_force_kn", "amplitude_kn")] == [
            static,
            mean,
            amplitude,
        ]


def test_formula_1():
    test = {"axle_load_kn": 245, "endurance_limit_kn": 110, "exponent": 4, "static_load_kn": 1380}
    sets = ([256000] * 3, [256000, 256000, 255999], [256000] * 2)
    assert [RIG(test | {"cycles": cycles}).verdict for cycles in sets] == ["pass", "fail", "incomplete"]
    assert RIG(test | {"cycles": sets[0], "static_load_kn": 1379.9}).verdict == "fail"
    assert RIG(test | {"cycles": sets[0], "axle_load_kn": 265}).verdict == "incomplete"


def test_prefill():
    given = LIFE.from_passport(
        {"service_life_years": "32", "design_speed_kmh": "100", "heat_tensile_strength": "600"}, []
    )
    assert (given["assigned_life_years"], given["design_speed_kmh"]) == ("32", "100")
    assert "tensile_strength_mpa" not in given


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        ({"daily_run_km": 210}, []),
        ({"daily_run_km": 209.9}, ["daily_run_km"]),
        ({"wide_curve_rms": [50] * 6}, ["wide_curve_rms"]),
        ({"tested_endurance_limit_kn": 10}, ["tested_endurance_limit_kn"]),
        ({"method": "computed", "spectrum": FLAT}, ["spectrum"]),
        ({"tensile_strength_mpa": 40}, ["tested_endurance_limit_mpa"]),
    ],
)
def test_disputed_inputs_of_a_life(changes, keys):
    assert disputed(LIFE(BASE | {"static_stress_mpa": 20} | changes)) == keys


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"static_test_load_kn": 1500}, "static_test_load_kn"),
        ({"level": 7, "amplitude_kn": 275}, "level"),
        ({"amplitude_kn": 344}, "amplitude_kn"),
    ],
)
def test_disputed_inputs_of_a_test(changes, key):
    assert disputed(RIG(RIG.form.example | changes)) == [key]
