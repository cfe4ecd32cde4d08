"""Putting a component under a wagon or into an assembly, and taking it out."""

from collections.abc import Callable, Mapping

from msgspec.structs import replace

from formular.errors import InputError, Refusal
from formular.rules.fields import parse_text, required_text
from formular.rules.outcome import Outcome
from formular.rules.quantities import add_months
from formular.rules.search import fold
from formular.standards.wagon.norms import Placed
from formular.standards.wagon.passport import KIND
from formular.standards.wagon.wording import objections
from formular.standards.wheelset.rd.periods import STORE_CURRENT
from formular.store import components
from formular.text import _, join
from formular.workshop import clock
from formular.workshop.inspections import drafting
from formular.workshop.inspections.inspection import rejudged
from formular.workshop.ledger import codes, history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Event, Exchanged, Forwarded, Mounted, Removed, Signed
from formular.workshop.parts import passports
from formular.workshop.wagons import standing, wagon, wheelsets
from formular.workshop.wagons.wagon import Wagon


def mount(depot: Depot, code: str, place: str, position: str = "") -> None:
    """Put a fit component under a wagon or into an assembly. A wagon refuses what section 22 forbids."""
    with depot.transaction():
        clock.refuse_if_behind(depot)
        part = rejudged(depot, code)
        event = Mounted(place=required_text(place, "place"), position=parse_text(position, "position"))
        host = wagon.at(depot, event.place)
        if part.kind == KIND:
            raise Refusal(_("A wagon cannot be mounted."))
        if part.mounting:
            raise Refusal(_("It is still mounted on {place}. Remove it first.", place=part.mounting.place))
        on_axle = host is not None and part.kind == wheelsets.KIND
        excepted = host and host.repair and on_axle and _may_roll_in(host, part)
        if (fitness := part.fitness).state != "fit" and not excepted:
            lead = _("Only a fit component can be mounted. This one is: {state}.", state=fitness.title)
            raise Refusal(join([lead, fitness.explain()], " "))
        if host and on_axle:
            number = _free_axle(host, event.position)
            judged = judge_for(host, number)(wheelsets.known(part))
            if forbidden := [each for each in judged if each.status == "fail"]:
                raise Refusal(
                    _(
                        "{number} does not fit: {reasons}.",
                        number=part.number,
                        reasons=join(objections(forbidden)),
                    )
                )
            event = replace(event, position=str(number))
        else:
            _refuse_if_held(depot, part, event)
        if host:
            event = replace(event, place=host.number, repair=host.repair.id if host.repair else "")
        _move(depot, part, event, host)


def remove(depot: Depot, code: str, place: str, reason: str = "") -> None:
    """Record that a component came in from a wagon or another shop. It then awaits inspection."""
    with depot.transaction():
        part = history.load(depot, code)
        host = wagon.at(depot, part.mounting.place) if part.mounting else None
        event = Removed(
            place=required_text(place, "place"),
            reason=parse_text(reason, "reason"),
            here=bool(host and host.repair),
        )
        _move(depot, part, event, host)


def last_move(depot: Depot, host: Wagon, number: int) -> str:
    """The id of the entry of this repair that filled or emptied an axle, if annulling it would undo that."""
    if there := host.axles[number - 1]:
        return "" if host.stays(there[-1]) else there[-1].standing(Mounted)[-1].id
    for part, removal, axle, _came in reversed(wagon.rolled_out(depot, host)):
        if axle == number:
            later = (each.event for each in part.standing(Event) if each.tick > removal.tick)
            return (
                ""
                if any(isinstance(each, Mounted | Removed | Forwarded | Signed) for each in later)
                else removal.id
            )
    return ""


def judge_for(host: Wagon, number: int) -> Callable[[wheelsets.Known], list[Outcome]]:
    """Judges a wheelset as it would stand on an axle, beside those that need not go themselves."""
    others = [
        each if at != number and standing.status_of(standing.of_axle(host, at)) != "fail" else None
        for at, each in enumerate(host.placed, 1)
    ]
    without = host.norms.of_set(others)

    def judged(known: wheelsets.Known) -> list[Outcome]:
        together = host.norms.of_set([*others[: number - 1], known.wheelset, *others[number:]])
        spoilt = (each for each in together if each.status == "fail" and each not in without)
        return [*standing.of_candidate(host.norms, known), *spoilt]

    return judged


def exchange(depot: Depot, seen: Wagon, wanted: Placed) -> None:
    """Bring a wagon's axles to a chosen set: all or nothing."""
    with depot.transaction():
        host = wagon.load(depot, seen.code)
        if host.placed != seen.placed:
            raise Refusal(_("The result has changed. Look it over again."))
        for there, wheelset in zip(host.axles, wanted, strict=True):
            for part in there:
                if not wheelset or part.code != wheelset.code:
                    remove(depot, part.code, host.number)
        for number, wheelset in enumerate(wanted, 1):
            if wheelset and wheelset.code not in (each.code for each in host.axles[number - 1]):
                mount(depot, wheelset.code, host.number, str(number))


def note_found(depot: Depot, code: str, number: int, passport: Mapping[str, object]) -> str:
    """A wheelset that came with the wagon, or one already under it, is on this axle. Returns its code.

    Nothing is asked of it now: the release will. A new number is registered.
    """
    with depot.transaction():
        host = wagon.load(depot, code)
        position = str(_free_axle(host, str(number)))
        digits = codes.digits_of(str(passport["number"]))
        part = drafting.identify(
            depot, wheelsets.KIND, digits if codes.target_of(digits) else "", passport["number"]
        )
        part = part or passports.register(depot, wheelsets.KIND, {**wheelsets.FREIGHT, **passport})
        left = wagon.at(depot, part.mounting.place) if part.mounting else None
        if host.part(part.code) and part.mounting and host.axle_of(part):
            raise Refusal(_("It is still mounted on {place}. Remove it first.", place=host.number))
        if (left and left.repair and left.code != host.code) or _is_in_stock(part):
            raise Refusal(_("By its history {number} is in this depot. Roll it in.", number=part.number))
        _move(depot, part, Mounted(place=host.number, position=position, found=True), host)
        return part.code


def _may_roll_in(host: Wagon, part: Component) -> bool:
    return standing.may_roll_in(host.norms, wheelsets.known(part), host.norms.day)


def _is_in_stock(part: Component) -> bool:
    """Received or inspected here lately, and not sent on. One seen long ago may have left unrecorded."""
    seen = [each for each in part.standing(Event) if isinstance(each.event, Removed | Signed | Forwarded)]
    if part.mounting or not seen or isinstance(seen[-1].event, Forwarded):
        return False
    return part.day <= add_months(seen[-1].at.date(), STORE_CURRENT)


def _free_axle(host: Wagon, position: str) -> int:
    number = wagon.axle_number(position, host.norms.axles)
    if not number:
        raise InputError("position", _("give the axle's number, from 1 to {axles}", axles=host.norms.axles))
    if there := host.axles[number - 1]:
        raise _held(there[0].number)
    return number


def _refuse_if_held(depot: Depot, part: Component, event: Mounted) -> None:
    """A named position holds one part of a kind."""
    if fold(event.position) and fold(event.place):
        for row in components.find(depot.db, components.Query(kind=part.kind, place=event.place)):
            there = history.load(depot, row.code).mounting
            if there and fold(there.position) == fold(event.position):
                raise _held(row.number)


def _held(number: str) -> InputError:
    return InputError("position", _("{number} is there: take it out first", number=number))


def _move(depot: Depot, part: Component, event: Mounted | Removed, host: Wagon | None) -> None:
    """The wagon's history says so too, and an earlier release no longer speaks for it."""
    history.write(depot, part.code, event)
    if host:
        mounted = event if isinstance(event, Mounted) else part.mounting
        change = Exchanged(
            remedy="replace",
            work=part.number,
            code=part.code,
            title=part.form.title,
            position=mounted.position if mounted else "",
            way="out" if isinstance(event, Removed) else "found" if event.found else "in",
        )
        history.write(depot, host.code, change)
