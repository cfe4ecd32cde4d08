"""A day in a wheel shop: a wheelset through each kind of repair, one scrapped, and two sent away."""

from types import SimpleNamespace

from formular.workshop.inspections import calculations, signing
from formular.workshop.ledger import history
from formular.workshop.parts import repairing
from tests.support import repairs
from tests.support.curves import Curve, source
from tests.support.depot import approval

MARKS = {"medium_repair_on": "10.05.2024", "medium_repair_by": "0411", "forming_on": "01.02.2015"}


def arrive(depot, serial, **given):
    passport = {"number": f"0060-{serial}-14", "axle_year": 2014, "axle_maker": "0005"}
    return repairs.arrive(depot, passport, **MARKS | given)


def press(depot, code, **curves):
    """Signs a pressing whose diagrams are read from these curves, in order, by side."""
    opened = repairs.measured(
        depot, code, "pressing", fitted_wheel_right="700123", fitted_wheel_left="700124"
    )
    for side, each in curves.items():
        step = opened.checklist.step(f"press_diagram_{side}")
        for curve in each:
            given = calculations.step_inputs(opened, step) | {"curve": source(*curve.sample())}
            assert calculations.answer_step(opened, step, given)
    return signing.sign(opened, opened.verdict, approval(depot))


def work(depot):
    repairs.equip(depot)
    current = arrive(depot, 101, flange_thickness_left="24.5", mileage_since_medium_km=120_000)
    repairs.finish(depot, current)
    medium = arrive(depot, 102, vibration="reject")
    bearings = {"rear_bearing_right": "77-01", "front_bearing_right": "77-02"}
    faults = {"rear_bearing_defects_right": "1.2.06", "front_bearing_defects_left": "1.2.03 1.2.08"}
    repairs.finish(
        depot, medium, dismounting=bearings | faults, mounting=bearings | {"front_bearing_left": "88"}
    )
    capital = arrive(depot, 103, rim_thickness_right="21.5")
    repairs.finish(depot, capital, until=["pressing"])
    press(depot, capital, right=[Curve(final=500)], left=[Curve()])
    press(depot, capital, right=[Curve(final=930)], left=[Curve()])
    repairs.finish(depot, capital)
    scrapped = arrive(depot, 104)
    repairs.do(depot, scrapped, "axle-ndt-current", axle_surface="521")
    sent = [arrive(depot, 105, defects="331"), arrive(depot, 106, rim_thickness_left="23")]
    for code in sent:
        repairing.forward(depot, code, "ВКМ-2 (образец)", "", approval(depot))
    return SimpleNamespace(
        depot=depot,
        current=current,
        medium=medium,
        capital=capital,
        scrapped=scrapped,
        sent=sent,
        waiting=arrive(depot, 107, flat_depth_right="0.8", flat_depth_left="0", defects="212"),
    )


def record_of(depot, code, name):
    return next(
        each for each in reversed(history.load(depot, code).records) if each.checklist == repairs.key(name)
    )
