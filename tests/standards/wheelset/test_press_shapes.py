"""Each shape of 4.4.8 on each side of its limit, with the figures typed from the standard."""

import msgspec
import numpy as np
import pytest

from formular.errors import InputError
from formular.rules.report import Report
from tests.support.curves import Curve, failed, judge, source

FAST = {"design_speed_kmh": 200, "strength_calculation": "Sample calculation"}
CHAMFER = FAST | {"chamfer_angle_deg": 5, "chamfer_length_mm": 5}
GROOVE = FAST | {"oil_groove_from_mm": 75, "oil_groove_to_mm": 85}
PROOF = {"design_speed_kmh": 160, "proof_test": "held", "proof_loads_kn": [1140, 1140, 1140]}
DISC = {"part": "disc", "seat_diameter_mm": 200}
FAST_DISC = DISC | FAST


def straight(**shape):
    return Curve(bow=0, **shape)


def hub(**shape):
    return Curve(**{"final": 500, "length": 140} | shape)


@pytest.mark.parametrize(
    ("key", "within", "past", "inputs"),
    [
        ("final_force", Curve(final=750), Curve(final=749.9), {}),
        ("final_force", Curve(final=1110), Curve(final=1110.1), {}),
        ("final_force", Curve(final=750, idle=45), Curve(final=749.9, idle=45), {}),
        ("final_force", straight(final=1110, spike=200, tail=1), Curve(final=749, spike=20, tail=1), {}),
        ("final_force", Curve(final=860), Curve(final=859.9), {"repress": True}),
        ("engagement_length", Curve(length=145), Curve(length=144.75), {}),
        ("engagement_length", hub(final=200, length=105), hub(final=200, length=104.75), DISC),
        ("start_jump", straight(start_jump=97.4), straight(start_jump=98.2), {}),
        ("mid_jump", straight(steps=((80, 29.4),)), straight(steps=((80, 29.6),)), {}),
        ("drop", straight(steps=((80, -9.81),)), straight(steps=((80, -10),)), {}),
        ("drop", Curve(tail_drop=9.7), Curve(tail_drop=10), {}),
        ("flats", Curve(flats=((80, 10),)), Curve(flats=((80, 10.2),)), {}),
        ("flats", Curve(flats=((50, 5), (120, 5))), Curve(flats=((50, 5), (120, 5.2))), {}),
        ("ripple", Curve(ripple=(9.6, 8)), Curve(ripple=(10, 8)), {}),
        ("concavity", Curve(final=751, bow=-0.03), Curve(final=751, bow=-0.04), {}),
        ("concavity", Curve(final=1000, bow=-0.25), Curve(final=1000, bow=-0.4), {}),
        ("start_jump", straight(start_jump=193.4), straight(start_jump=194.1), CHAMFER),
        ("groove_recovery", Curve(dips=((80, 60, 26),)), Curve(dips=((80, 60, 26.4),)), GROOVE),
        ("flats", Curve(flats=((80, 17),)), Curve(flats=((80, 17.2),)), PROOF),
        (
            "engagement_length",
            Curve(length=130),
            Curve(length=129.75),
            {"design_speed_kmh": 160, "engagement_limit": {"min": 130, "source": "Sample calculation"}},
        ),
        ("start_jump", hub(bow=0, start_jump=146.6), hub(bow=0, start_jump=147.1), FAST_DISC),
        ("flats", hub(flats=((60, 40),)), hub(flats=((60, 40.2),)), FAST_DISC),
        ("end_drop", hub(tail_drop=50, tail=20), hub(tail_drop=50.2, tail=20), FAST_DISC),
        ("drop", hub(tail_drop=45, tail=26), hub(tail_drop=45, tail=40), FAST_DISC),
        ("final_force", hub(final=340, tail_drop=40), hub(final=340, tail_drop=41), FAST_DISC),
        ("groove_recovery", hub(dips=((80, 40, 30),)), hub(dips=((80, 40, 30.4),)), DISC | GROOVE),
    ],
)
def test_on_the_limit_and_just_past_it(key, within, past, inputs):
    assert judge(within, **inputs).verdict == "pass"
    assert failed(judge(past, **inputs)) == {key}


@pytest.mark.parametrize(
    ("inputs", "band", "clause"),
    [
        ({}, (750, 1110), "4.4.5"),
        ({"seat_diameter_mm": 193.6, "bore_rz_um": 32}, (820, 1110), "4.4.5"),
        ({"design_speed_kmh": 160}, (750, 1110), "4.4.5"),
        ({"design_speed_kmh": 160, "alternative_fit": True}, (660, 1130), "4.4.5"),
        ({"design_speed_kmh": 161}, (660, 1130), "4.4.6"),
        ({"design_speed_kmh": 201, "repress": True}, (760, 1130), "4.4.7"),
        (DISC | {"design_speed_kmh": 159}, (160, 290), "4.4.5"),
        (DISC | {"design_speed_kmh": 160}, (300, 590), "4.4.5"),
        ({"part": "disc", "disc_seat_diameter_mm": 200, "design_speed_kmh": 200}, (300, 590), "4.4.6"),
        (DISC | {"design_speed_kmh": 201}, (210, 360), "4.4.7"),
        (DISC | {"disc_force_limit": {"min": 100, "max": 400, "source": "Sample"}}, (100, 290), "4.4.5"),
        (DISC | {"disc_force_limit": {"min": 100, "source": "Sample"}, "repress": True}, (120, 290), "4.4.5"),
    ],
)
def test_force_bands(inputs, band, clause):
    report = judge(Curve().sample(), **inputs)
    assert (report.results["min_force_kn"], report.results["max_force_kn"]) == band
    assert report.criteria[0].source.clause == clause


@pytest.mark.parametrize("roughness", [None, 32.1])
def test_without_a_force_limit_nothing_passes(roughness):
    assert judge(Curve(), bore_rz_um=roughness).verdict == "incomplete"


AFTER_CHAMFER = Curve(start_jump=170, dips=((3, 30, 22),))


@pytest.mark.parametrize(
    ("curve", "granted", "withheld"),
    [
        (AFTER_CHAMFER, CHAMFER, {"design_speed_kmh": 159}),
        (AFTER_CHAMFER, CHAMFER, {"strength_calculation": ""}),
        (AFTER_CHAMFER, CHAMFER, {"chamfer_angle_deg": 4.9}),
        (AFTER_CHAMFER, CHAMFER, {"chamfer_length_mm": 5.1}),
        (Curve(dips=((80, 60, 20),)), GROOVE, {"strength_calculation": ""}),
        (Curve(dips=((80, 60, 20),)), GROOVE, {"oil_groove_from_mm": 81}),
        (Curve(flats=((80, 15),)), PROOF, {"proof_loads_kn": [1140, 1140, 1139]}),
        (Curve(flats=((80, 15),)), PROOF, {"proof_loads_kn": [1140, 1140]}),
        (Curve(), PROOF, {"proof_test": "shifted"}),
        (hub(flats=((60, 30),)), FAST_DISC, {"strength_calculation": ""}),
        (hub(tail_drop=30, tail=15), FAST_DISC, {"strength_calculation": ""}),
    ],
)
def test_an_allowance_needs_its_precondition(curve, granted, withheld):
    assert judge(curve, **granted).verdict == "pass"
    assert judge(curve, **granted | withheld).verdict == "fail"


def test_an_allowance_covers_only_its_own_place():
    assert failed(judge(Curve(start_jump=100, flats=((0, 70),)), **CHAMFER)) == {"concavity"}
    assert failed(judge(Curve(start_jump=170, steps=((90, -20),)), **CHAMFER)) == {"drop"}
    assert failed(judge(Curve(dips=((80, 60, 20),), steps=((140, -20),)), **GROOVE)) == {"drop"}
    with pytest.raises(InputError, match="oil_groove_to_mm"):
        judge(Curve(), **GROOVE | {"oil_groove_to_mm": None})


def test_sharp_swings_fail_and_waves_on_a_rising_force_pass():
    assert {"sharp_swings", "ripple"} <= failed(judge(Curve(ripple=(30, 5))))
    assert judge(straight(final=1100, ripple=(12, 15))).verdict == "pass"


@pytest.mark.parametrize(
    ("key", "fault"),
    [
        ("drop", {"steps": ((80, -22),)}),
        ("mid_jump", {"steps": ((80, 45),)}),
        ("flats", {"flats": ((80, 18),)}),
    ],
)
def test_ripple_hides_no_fault(key, fault):
    assert failed(judge(Curve(ripple=(3, 5), **fault))) == {key}


def test_a_staircase_of_flats_is_no_ripple():
    assert failed(judge(Curve(flats=tuple((60 + 7 * n, 3.5) for n in range(5))))) == {"flats"}


def test_the_slow_rise_of_a_disc_hub_is_no_flat():
    assert judge(hub(final=165, length=180, bow=0.5), **DISC).verdict == "pass"


def test_a_long_steep_end_is_not_taken_for_a_spike():
    assert judge(Curve(final=1000, spike=300, tail=12)).verdict == "incomplete"


@pytest.mark.parametrize(("speed", "status"), [(3, "pass"), (3.02, "fail")])
def test_plunger_speed_is_not_hidden_by_a_pause(speed, status):
    stroke, force = Curve().sample()
    time = stroke / speed + 60 * (stroke > 70)
    report = judge(source(time, force, stroke, header=("Время, с", "Усилие, кН", "Ход, мм")))
    assert (report.verdict, report.results["plunger_speed_mm_s"]) == (status, speed)


def test_a_finding_has_its_place_and_is_marked_on_a_plot_of_true_scale():
    stroke, force = Curve(idle=40, steps=((80, -25),)).sample(0.002)
    force[30_001] -= 200
    report = judge((stroke, force))
    (finding,) = (each for each in report.results["findings"] if each["failed"])
    assert (finding["kind"], finding["from_mm"]) == ("drop", pytest.approx(80, abs=0.5))
    (plot,) = report.plots
    assert (plot.paper_scale, plot.band) == ((0.5, 0.05), (790, 1150))
    record, line, fault = plot.series
    assert len(record.x) < 3000
    assert round(force[30_001], 2) in record.y
    assert np.allclose((line.x, line.y), ((0, 170), (40, 790)), atol=0.3)
    assert fault.style == "fault"
    assert [mark.x for mark in plot.marks if "Drop" in mark.label.en] == [pytest.approx(80, abs=0.5)]
    assert msgspec.json.decode(msgspec.json.encode(report), type=Report).plots == report.plots
