"""A wheelset in service: arrivals and releases that pass, but for what a test changes."""

from decimal import Decimal

from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.workshop.inspections import inspection, signing
from formular.workshop.norms import checklists, limits
from tests.support.depot import approval, good_readings

ACCEPTANCE, ARRIVAL, RELEASE = "wheelset-acceptance", "wheelset-arrival", "wheelset-release-capital"
#: Sample figures. Every other size that the standard leaves to the depot is waived.
_BOUNDS = {
    "back_to_back": Bounds(min=Decimal(1438), max=Decimal(1442)),
    "rim_thickness": Bounds(min=Decimal(22)),
    "flat_depth": Bounds(max=Decimal(1)),
}
_SOUND = {"rim_thickness": ["50"], "tread_defects": [False], "flat_depth": ["0"], "wagon_chosen": [False]}


def set_limit(depot, family, bounds, checklist=ARRIVAL, **more):
    limit = DepotLimit(
        check=family, checklist=checklist, document="Образец", clause="1", bounds=bounds, **more
    )
    limits.enter(depot, "wheelset", limit, "Образец", approval(depot))


def set_service_limits(depot):
    for key in (ARRIVAL, RELEASE):
        for family, numeric in {
            each.family: each.numeric for each in checklists.get(depot, key).checks
        }.items():
            if any(each.family == family for each in limits.blank(depot, checklists.get(depot, key))):
                waived = numeric and family not in _BOUNDS
                set_limit(depot, family, _BOUNDS.get(family, Bounds()), key, waived=waived)


def complete(opened, day=None, **changed):
    """Enter what is still blank: sound readings, but for those changed."""
    given = [
        (step, position, value)
        for step in opened.judgement.steps
        for position, value in enumerate(
            changed.get(step.key) or _SOUND.get(step.family) or good_readings(step)
        )
        if position not in opened.readings.get(step.key, {})
        and (step.key in changed or not step.key.startswith(("flat_", "shelling_", "build_up")))
        and position < (opened.basis.count(step) or 0)
        and (step.kind == "flag") == isinstance(value, bool)
    ]
    opened.enter_many(given, day=day)
    return opened


def measured(depot, code, checklist=ARRIVAL, day=None, **changed):
    return complete(inspection.start(depot, code, checklist), day, **changed)


def sign(opened):
    opened.reload()
    return signing.sign(opened, opened.verdict, approval(opened.depot))


def inspected(depot, code, checklist=ARRIVAL, **changed):
    return sign(measured(depot, code, checklist, **changed))
