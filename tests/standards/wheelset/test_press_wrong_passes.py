"""Records in which a fault could hide, and rough ones that still deserve a verdict."""

import numpy as np
import pytest

from formular.errors import InputError
from tests.support.curves import Curve, failed, judge, source

STROKE, FORCE = Curve().sample(noise=0.2)
DOCUMENTS = pytest.mark.parametrize("document", ["gost", "rd"])


def through(*corners, step=0.25):
    stroke = np.arange(0, corners[-1][0] + 1e-9, step)
    return stroke, np.interp(stroke, *zip(*corners, strict=True)) + np.random.default_rng(0).normal(
        0, 0.2, stroke.size
    )


@DOCUMENTS
@pytest.mark.parametrize(
    ("corners", "key"),
    [
        ([(172, 900), (172.5, 915), (202, 600)], "final_force"),
        ([(172, 900), (173, 1000), (178, 700)], "final_force"),
        ([(172, 900), (172.5, 1000), (192, 1000)], "mid_jump"),
        ([(172, 900), (172.5, 1000), (185, 1000), (185.5, 1300)], "mid_jump"),
        ([(172, 1095), (192, 1150)], "final_force"),
        ([(140, 880), (180, 910)], "engagement_length"),
    ],
)
def test_the_end_of_the_stroke_is_judged(corners, key, document):
    assert key in failed(judge(through((0, 0), (12, 0), *corners), document=document))


@DOCUMENTS
def test_a_zero_line_that_lies_low_hides_no_force(document):
    assert failed(judge(Curve(idle=-150, final=1150), document=document)) == {"final_force"}
    assert judge(Curve(idle=-150, final=800), document=document).verdict == "pass"


@pytest.mark.parametrize(
    ("first", "idle", "end"), [(0, 200, 1200), (200, 200, 1200), (0, 70, 1000), (0, 40, 1140)]
)
def test_a_level_that_may_be_a_start_jump_is_idle_force_only_on_the_users_word(first, idle, end):
    record = through((0, first), (0.3, idle), (15, idle), (185, end))
    report = judge(record)
    assert (report.verdict, "may be a jump" in report.warnings[0].en) == ("incomplete", True)
    assert judge(record, idle_force_kn=idle).verdict == "pass"
    assert "the record shows" in judge(record, idle_force_kn=idle + 20).warnings[0].en


def test_an_idle_force_that_builds_up_as_the_press_starts_is_taken():
    assert judge(through((0, 0), (1, 40), (15, 40), (185, 1000))).verdict == "pass"


def test_a_stated_idle_force_is_no_more_than_the_record_starts_with():
    assert judge(Curve(lead=0, idle=40, final=1150).sample(), idle_force_kn=100).verdict == "incomplete"


@pytest.mark.parametrize(("share", "rows"), [(0.05, None), (0.35, None), (1, 80)])
@pytest.mark.parametrize("order", [1, -1])
def test_a_second_pressing_is_refused_however_weak_or_short(share, rows, order):
    strokes, forces = [STROKE, STROKE[:rows]][::order], [FORCE, share * FORCE[:rows]][::order]
    with pytest.raises(InputError, match="more than one pressing"):
        judge((np.concatenate(strokes), np.concatenate(forces)))


@pytest.mark.parametrize(
    "header",
    [
        *(
            ("Ход, мм", f"Усилие, {unit}")
            for unit in ("кН×10", "кН x10", "10 кН", "0,1 кН", "10³ Н", "кН/мм", "%", "В")
        ),
        ("stroke", "force, kN*2"),
        ("stroke", "force_1e3_n"),
        ("Ход, мм×2", "Усилие, кН"),
        ("Stroke (thou)", "Force (kN)"),
    ],
)
def test_a_multiplier_or_an_unknown_unit_is_refused(header):
    with pytest.raises(InputError, match="cannot be used"):
        judge(source(STROKE, FORCE, header=header))


@pytest.mark.parametrize(
    "title", ["Force 1, kN", "P2 [kN]", "Force, kN (left)", "Усилие в кН", "Fmax force, kN."]
)
def test_a_channels_number_or_side_is_no_multiplier(title):
    assert judge(source(STROKE, FORCE, header=("X1, mm", title))).verdict == "pass"


@pytest.mark.parametrize(("speed", "faults"), [(3, set()), (3.1, {"plunger_speed"})])
def test_a_column_of_speed_is_judged(speed, faults):
    file = source(STROKE, FORCE, STROKE * 0 + speed, header=("stroke", "force, kN", "Speed, mm/s"))
    assert failed(judge(file)) == faults


def in_whole_tonnes(curve, seed):
    stroke, force = curve.sample((0.1, 0.25, 0.5, 1)[seed % 4], 0.3, seed)
    return source(stroke, np.round(force / 9.80665), header=("ход, мм", "усилие, тс"))


def pumped(curve, seed, amplitude=9):
    """7–25 Hz, at 2 mm/s and 100 rows a second."""
    stroke, force = curve.sample(0.02, 0.3, seed)
    return stroke, force + amplitude * np.sin(np.pi * (7 + 18 * seed / 7) * stroke)


@pytest.mark.parametrize("write", [in_whole_tonnes, pumped])
@pytest.mark.parametrize("seed", range(8))
def test_a_rough_record_gets_a_verdict_where_the_margin_is_clear(write, seed):
    assert judge(write(Curve(final=880 + 20 * seed), seed)).verdict == "pass"
    assert "drop" in failed(judge(write(Curve(steps=((70, -25),)), seed)))
    assert judge(write(Curve(steps=((70, -14),)), seed)).verdict != "pass"


def test_pulsation_is_judged_however_quick():
    assert failed(judge(pumped(Curve(), 3, 10.5))) == {"ripple"}
    assert failed(judge(pumped(Curve(), 3, 4), document="rd")) == {"knock"}
    stroke, force = Curve().sample(0.02)
    burst = np.random.default_rng(0).uniform(-25, 25, stroke.size) * (abs(stroke - 90) < 10)
    assert "ripple" in failed(judge((stroke, force + burst)))


def test_noise_withholds_only_what_it_can_change():
    statuses = [judge(Curve(final=final).sample(0.5, 5)).criteria[0].status for final in (700, 752, 900)]
    assert statuses == ["fail", "missing", "pass"]


@pytest.mark.parametrize(("depth", "faults"), [(4.5, set()), (8, {"concavity"})])
def test_a_dip_thinner_than_the_pen_is_not_under_the_line(depth, faults):
    lead_in = (22, 10 * 750 / 170 - depth)
    assert failed(judge(through((0, 0), (12, 0), lead_in, (182, 950), (187, 950)))) == faults
