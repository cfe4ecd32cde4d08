"""Whether a wagon may leave: section 22 for its wheelsets, and each part's state by its signed records."""

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from formular.rules.outcome import Outcome, Status
from formular.rules.quantities import add_months
from formular.rules.search import fold
from formular.standards.wagon.norms import Norms, earliest_next_repair
from formular.standards.wagon.wording import at_axle, requirement
from formular.standards.wheelset.rd.periods import STORE_CURRENT
from formular.text import Text, _, join, plain
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Mounted
from formular.workshop.wagons import wheelsets
from formular.workshop.wagons.wagon import BRAKE, Wagon
from formular.workshop.wagons.wheelsets import Known


def outcomes(wagon: Wagon) -> list[Outcome]:
    """All that its release judges, but for what the inspector answers."""
    found = [
        each for number in range(1, wagon.norms.axles + 1) for each in at_axle(number, of_axle(wagon, number))
    ]
    found += wagon.norms.of_set(wagon.placed)
    if wagon.unplaced:
        check = requirement("unplaced", _("Wheelsets without an axle"), "", _("none"))
        found.append(_judged(check, "fail", join(each.number for each in wagon.unplaced)))
    found += of_brakes(wagon)
    found += (_of_other(part) for part in wagon.beside if part.kind != BRAKE)
    return [*found, _of_next_repair(wagon)]


def of_axle(wagon: Wagon, number: int) -> list[Outcome]:
    there = wagon.axles[number - 1]
    if len(there) != 1:
        check = requirement("wheelset", _("Wheelset"), "", _("exactly one"))
        return [_judged(check, "fail", join(each.number for each in there)) if there else check]
    part = there[0]
    known = wagon.known[part.code]
    if wagon.stays(part):
        state = _stays(known, wagon.repair.at.date() if wagon.repair else None)
    else:
        state = rolls_in(wagon.norms, known, part.standing(Mounted)[-1].at.date())
    return [_explained(state, part), *wagon.norms.of_wheelset(wagon.wheelset(part))]


def wants_wheelsets(wagon: Wagon) -> bool:
    """Whether an axle is empty, or some wheelset must go."""
    judged = [of_axle(wagon, number) for number in range(1, wagon.norms.axles + 1)]
    return not all(wagon.axles) or "fail" in map(status_of, (*judged, wagon.norms.of_set(wagon.placed)))


def of_candidate(norms: Norms, known: Known) -> list[Outcome]:
    """For a wheelset that would be rolled in today."""
    return [rolls_in(norms, known, norms.day), *norms.of_wheelset(known.wheelset)]


def may_roll_in(norms: Norms, known: Known, day: date) -> bool:
    """12.4.1.1: fit after a recent repair or, at a wagon's current repair, moved here from another wagon."""
    if known.repaired_on and day <= add_months(known.repaired_on, STORE_CURRENT):
        return known.freight
    moved = known.sound and known.rolled_out_on and known.passed_on and known.passed_on >= known.rolled_out_on
    fresh = known.rolled_out_on and day <= add_months(known.rolled_out_on, STORE_CURRENT)
    if not (norms.repair == "current" and moved and fresh and known.freight):
        return False
    return known.rolled_out_from != fold(str(norms.passport.get("number", "")))


def rolls_in(norms: Norms, known: Known, day: date) -> Outcome:
    check = requirement("state", _("State"), "12.4.1.1", _("fit, and repaired within six months"))
    if not known.freight:
        found = _("not for a freight wagon of this gauge")
    elif known.repaired_on:
        found = _("repaired on {day}", day=known.repaired_on)
    elif may_roll_in(norms, known, day):
        found = _("moved from another wagon, measured on {day}", day=known.passed_on)
    else:
        found = _("not fit")
    return _judged(check, "pass" if may_roll_in(norms, known, day) else "fail", found)


def status_of(outcomes: list[Outcome]) -> Status:
    """The worst."""
    statuses = {each.status for each in outcomes}
    worst: tuple[Status, ...] = ("fail", "no-limit", "missing")
    return next((each for each in worst if each in statuses), "pass")


def _stays(known: Known, taken_in: date | None) -> Outcome:
    """It has run since it was repaired, so only a new measurement speaks for it."""
    check = requirement("state", _("State"), "22.1.1", _("measured and passed in this repair"))
    if not (known.sound and known.freight):
        return _judged(check, "fail", _("not fit"))
    if known.passed_on and (taken_in is None or known.passed_on >= taken_in):
        return _judged(check, "pass", _("measured on {day}", day=known.passed_on))
    return replace(check, note=_("measure it, with its diameters and uneven wear, or roll it out"))


def of_brakes(wagon: Wagon) -> Iterator[Outcome]:
    check = requirement("brake", _("Brake system"), "", _("fit, and tested in this repair"))
    if not (brakes := wagon.of_kind(BRAKE)):
        yield replace(check, note=_("it has no passport here"))
    for place, brake in enumerate(brakes):
        own, grounds = replace(check, key=f"brake_{place + 1}" if place else "brake"), brake.fitness.grounds
        if not brake.fitness.sound:
            yield _explained(_judged(own, "fail", brake.fitness.title), brake)
        elif grounds and not (wagon.repair and wheelsets.day_of(grounds) < wagon.repair.at.date()):
            found = _("protocol No. {number} of {day}", number=grounds.number, day=wheelsets.day_of(grounds))
            yield _judged(own, "pass", found)
        else:
            yield replace(own, note=_("test it, and sign the protocol"))


def _of_other(part: Component) -> Outcome:
    title = join([part.form.title, part.number], " ")
    check = requirement(f"part_{part.code}", title, "", _("no failure stands against it"))
    return _explained(_judged(check, "pass" if part.fitness.sound else "fail", part.fitness.title), part)


def _of_next_repair(wagon: Wagon) -> Outcome:
    day, due = wagon.norms.day, wagon.norms.next_repair_on
    earliest = earliest_next_repair(wagon.norms.repair, wagon.repair.at.date() if wagon.repair else day, day)
    check = requirement(
        "next_repair_on", _("Planned repair of the wagon"), "22.5", _("not before {day}", day=earliest)
    )
    return _judged(check, "pass" if due >= earliest else "fail", plain(due)) if due else check


def _judged(check: Outcome, status: Status, found: Text) -> Outcome:
    return replace(check, status=status, answers=(found,))


def _explained(outcome: Outcome, part: Component) -> Outcome:
    return replace(outcome, note=part.fitness.explain()) if outcome.status == "fail" else outcome
