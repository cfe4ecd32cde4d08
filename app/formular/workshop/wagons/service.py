"""A wagon between releases: registering it, taking it in, and its mileage."""

import hashlib
import re
from datetime import date

from formular.errors import InputError, Refusal
from formular.rules.search import fold
from formular.standards.wagon.norms import Repair, earliest_next_repair
from formular.standards.wagon.passport import KIND
from formular.store import components, places
from formular.text import _
from formular.workshop import clock
from formular.workshop.ledger import history, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Entry, Exchanged, Mileage, TakenIn
from formular.workshop.parts import passports, servicing
from formular.workshop.people import Approval
from formular.workshop.wagons import wagon, wheelsets

#: What a wagon's passport and its brake system's both say, by the wagon's key.
BRAKE_KEYS = {"body_type": "body_type", "axles": "axles", "owner": "owner", "drawing": "model"}
#: A planned repair asks for its day anew, under another key, so that the old one is not taken unread.
NEXT_REPAIR_KEYS: dict[Repair, str] = {
    "current": "next_repair_on",
    "depot": "following_repair_on",
    "capital": "following_repair_on",
}


def unregistered(depot: Depot) -> list[str]:
    """The wagons that parts name as their place, or brake systems as their own, and that have no passport."""
    named = {key: each.place for key, each in places.loads(depot.db).items()}
    for row in components.find(depot.db, components.Query(kind=wagon.BRAKE)):
        named.setdefault(fold(row.number), row.number)
    for row in components.find(depot.db, components.Query(kind=KIND)):
        named.pop(fold(row.number), None)
    return sorted(
        place for key, place in named.items() if re.fullmatch("[0-9]{8}", key) or _has_wheelsets(depot, place)
    )


def adopt(depot: Depot, place: str) -> Component:
    """Give such a place its passport, from what is known. Its parts stay as they are."""
    with depot.transaction():
        if known := numbers.twins(depot.db, KIND, place):
            return history.load(depot, known[0].code)
        given: dict[str, object] = {"number": place}
        for row in numbers.twins(depot.db, wagon.BRAKE, place)[:1]:
            brake = history.load_passport(depot, row.code).attributes
            given |= {key: brake[source] for key, source in BRAKE_KEYS.items() if source in brake}
        rows = components.find(depot.db, components.Query(kind=wheelsets.KIND, place=place))
        positions = (history.load(depot, row.code).mounting for row in rows)
        last = max((wagon.axle_number(each.position, 8) for each in positions if each), default=0)
        if last > 4 and "axles" not in given:
            given["axles"] = 6 if last <= 6 else 8
        return passports.register(depot, KIND, given)


def take_in(
    depot: Depot,
    code: str,
    repair: Repair,
    next_repair_on: date,
    total_km: int | None = None,
    remaining_km: int | None = None,
) -> None:
    """Begin a repair, or change the kind of an open one. For a planned repair the day is that of the next."""
    with depot.transaction():
        clock.refuse_if_behind(depot)
        taken = wagon.load(depot, code)
        history.refuse_if_scrapped(taken.component)
        today = depot.today()
        earliest = earliest_next_repair(repair, taken.repair.at.date() if taken.repair else today, today)
        if next_repair_on < earliest:
            raise InputError(NEXT_REPAIR_KEYS[repair], _("not before {day}", day=earliest))
        if total_km is None and taken.component.mileage_km is not None:
            raise InputError("total_km", _("a value is required"))
        if total_km is not None and total_km != taken.component.mileage_km:
            note_mileage(depot, taken.code, total_km)
        passports.edit(depot, taken.code, {"next_repair_on": next_repair_on.isoformat()})
        event = TakenIn(place=depot.shop.name, repair=repair, remaining_km=remaining_km)
        history.write(depot, taken.code, event)


def note_mileage(depot: Depot, code: str, total_km: int) -> None:
    """The run since its last figure accrues to the parts that made it. A first figure starts the count."""
    with depot.transaction():
        carrier = wagon.load(depot, code)
        last = carrier.component.mileage_km
        servicing.note_mileage(depot, carrier.code, total_km)
        noted = history.load(depot, carrier.code).standing(Mileage)[-1]
        for part in _travelled(depot, carrier) if last is not None and total_km > last else ():
            run = Mileage(total_km=(part.mileage_km or 0) + total_km - (last or 0))
            history.write(depot, part.code, run, id=_accrual_id(noted, part.code))


def annul_mileage(depot: Depot, code: str, reason: str, approval: Approval) -> None:
    """Strike out the wagon's last figure, and what accrued from it to the parts that it carried."""
    with depot.transaction():
        carrier = wagon.load(depot, code)
        if not (noted := carrier.component.standing(Mileage)):
            raise Refusal(_("This entry cannot be annulled, or already is."))
        servicing.annul(depot, noted[-1].id, reason, approval)
        moved = [each.event.code for each in carrier.component.standing(Exchanged)]
        for part_code in {*moved, *(each.code for each in carrier.parts)}:
            accrual = _accrual_id(noted[-1], part_code)
            if depot.entry(accrual) and accrual not in history.load(depot, part_code).annulments:
                servicing.annul(depot, accrual, reason, approval)


def _travelled(depot: Depot, carrier: wagon.Wagon) -> list[Component]:
    """A wagon in repair stands still: the run was made by what came with it, wherever that is now."""
    came = [each for each in carrier.parts if carrier.stays(each)]
    came += (each.part for each in wagon.rolled_out(depot, carrier) if each.came)
    return list({each.code: each for each in came}.values())


def _accrual_id(noted: Entry[Mileage], code: str) -> str:
    return hashlib.sha256(f"{noted.id} {code}".encode()).hexdigest()[:32]


def _has_wheelsets(depot: Depot, place: str) -> bool:
    return bool(components.find(depot.db, components.Query(kind=wheelsets.KIND, place=place), limit=1))
