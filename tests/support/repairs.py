"""A freight wheelset's repair on a real depot, for tests."""

from datetime import date
from decimal import Decimal

from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.workshop import people
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger import history
from formular.workshop.ledger.record import ROLES, Certificate
from formular.workshop.norms import instruments, limits
from formular.workshop.parts import passports
from formular.workshop.sample.repair_figures import LOST, ordinary
from tests.support.depot import approval, gauge

FREIGHT = {
    "number": "0060-55811-14",
    "wagon_type": "freight",
    "design_speed_kmh": 120,
    "gauge_mm": 1520,
    "axle_type": "РУ1Ш",
    "bearing_type": "cylindrical",
}
DETECTORS = ("ultrasonic-detector", "flaw-detector")


def key(name):
    return f"freight-wheelset-{name}"


def certify(depot, until=date(2040, 1, 1)):
    """Makes the person at the keyboard a tester, and registers the flaw detectors."""
    me = depot.author
    certificate = Certificate(number="НК-1", valid_until=until)
    people.save_person(
        depot, me.name, me.position, list(ROLES), approval(depot), id=me.id, certificate=certificate
    )
    for kind in DETECTORS:
        if all(each.kind != kind for each in instruments.everything(depot).values()):
            instruments.save(depot, gauge(kind=kind, name=kind, valid_until="2040-01-01"), approval(depot))


def equip(depot):
    """All that an empty depot needs before a release."""
    certify(depot)
    for family, edges in LOST.items():
        least, most = (Decimal(edge) if edge else None for edge in edges)
        limit = DepotLimit(check=family, document="Образец", clause="1", bounds=Bounds(min=least, max=most))
        limits.enter(depot, "wheelset", limit, "Образец", approval(depot))


def readings_of(opened, step, given):
    family = step.family
    named = next((each for each in (step.key, family) if each in given), None)
    value = given[named] if named else ordinary(opened.checklist.key, step)
    return value if isinstance(value, list) and step.kind != "set" else [value] * opened.basis.count(step)


def measured(depot, code, name, **given):
    """An open checklist of the route with every step answered: ordinarily, but for those given."""
    opened = inspection.start(depot, code, key(name))
    unasked = [step for step in opened.checklist.steps if {step.key, step.family} & given.keys()]
    while step := (unasked.pop(0) if unasked else opened.next_step()):
        values = readings_of(opened, step, given)
        opened.enter_many([(step, *each) for each in enumerate(values)], instruments.remembered(depot, step))
    return opened


def do(depot, code, name, **given):
    opened = measured(depot, code, name, **given)
    return signing.sign(opened, opened.verdict, approval(depot))


def arrive(depot, passport=None, **given):
    """The code of a new wheelset whose arrival is signed."""
    code = passports.register(depot, "wheelset", FREIGHT | (passport or {})).code
    do(depot, code, "arrival", **given)
    return code


def ready(depot, code):
    repair = history.load(depot, code).repair
    return [each.head.key.removeprefix(key("")) for each in repair.ready] if repair else []


def finish(depot, code, until=(), **by_operation):
    """Does the open operations in order, short of those named. Returns their names."""
    done = []
    while left := [name for name in ready(depot, code) if name not in until]:
        record = do(depot, code, left[0], **by_operation.get(left[0].replace("-", "_"), {}))
        assert record.verdict == "pass", [each.key for each in record.failures]
        done.append(left[0])
        assert len(done) < 30, done
    return done


def repaired(depot, passport=None, **sizes):
    """The code of a wheelset that a current repair has made fit. The depot must be equipped."""
    code = arrive(depot, passport, **sizes)
    finish(depot, code)
    return code
