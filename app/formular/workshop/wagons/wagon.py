"""A wagon with what is under it. The parts say where they are; the wagon's own entries say what was done."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, cast

from msgspec.structs import replace

from formular.errors import InputError
from formular.rules.search import fold
from formular.standards.wagon.norms import CHECKLIST, Norms, Placed, Wheelset
from formular.standards.wagon.passport import KIND
from formular.store import components
from formular.text import _
from formular.workshop.inspections.inspection import rejudged
from formular.workshop.ledger import history, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Entry, Event, Exchanged, Mounted, Removed, Signed, TakenIn
from formular.workshop.ledger.record import Record
from formular.workshop.norms import limits
from formular.workshop.wagons import wheelsets

BRAKE = "brake"


@dataclass(frozen=True)
class Wagon:
    component: Component
    #: All that is mounted on it, and the brake system that bears its number.
    parts: list[Component]
    #: The entry that took it in, until it is released.
    repair: Entry[TakenIn] | None
    #: Outside a repair, those of a current one: what they forbid, every repair does.
    norms: Norms

    @property
    def code(self) -> str:
        return self.component.code

    @property
    def number(self) -> str:
        return self.component.number

    @property
    def release(self) -> Record | None:
        """The last one signed, unless it has been taken in since."""
        signed = [each for each in self.component.records if each.checklist == CHECKLIST]
        return signed[-1] if signed and not self.repair else None

    @cached_property
    def axles(self) -> list[list[Component]]:
        """The wheelsets at each position. Only release 1 or a merge can have put several at one."""
        return [
            [each for each in self.of_kind(wheelsets.KIND) if self.axle_of(each) == number]
            for number in range(1, self.norms.axles + 1)
        ]

    @property
    def unplaced(self) -> list[Component]:
        """Wheelsets whose position names no axle of this wagon."""
        return [each for each in self.of_kind(wheelsets.KIND) if not self.axle_of(each)]

    @property
    def beside(self) -> list[Component]:
        """Its parts other than wheelsets, the brake system first."""
        others = (each for each in self.parts if each.kind != wheelsets.KIND)
        return sorted(others, key=lambda each: (each.form.order, each.number))

    @cached_property
    def known(self) -> dict[str, wheelsets.Known]:
        """Of its wheelsets, by code."""
        return {each.code: wheelsets.known(each) for each in self.of_kind(wheelsets.KIND)}

    @cached_property
    def placed(self) -> Placed:
        return [self.wheelset(there[0]) if there else None for there in self.axles]

    def of_kind(self, kind: str) -> list[Component]:
        return [each for each in self.parts if each.kind == kind]

    def part(self, code: str) -> Component | None:
        return next((each for each in self.parts if each.code == code), None)

    def axle_of(self, part: Component) -> int:
        """From 1; 0 for a part that is not on an axle."""
        on_axle = part.kind == wheelsets.KIND and part.mounting
        return axle_number(part.mounting.position, self.norms.axles) if on_axle and part.mounting else 0

    def stays(self, part: Component) -> bool:
        """Whether it was there before this repair."""
        return not (self.repair and part.mounting and part.mounting.repair == self.repair.id)

    def wheelset(self, part: Component) -> Wheelset:
        return self.known[part.code].as_placed(self.stays(part))


class RolledOut(NamedTuple):
    part: Component
    removal: Entry[Event]
    axle: int
    #: It came with the wagon.
    came: bool


def load(depot: Depot, code: str) -> Wagon:
    component = history.load(depot, code)
    if component.kind != KIND:
        raise InputError("code", _("it belongs to another kind of component"))
    rows = (
        components.find(depot.db, components.Query(place=component.number)) if fold(component.number) else []
    )
    rows += (each for each in numbers.twins(depot.db, BRAKE, component.number) if not each.place)
    repair = open_repair(component)
    norms = Norms(
        component.facts,
        repair.event.repair if repair else "current",
        depot.today(),
        repair.event.remaining_km if repair else None,
        limits.in_force(depot, KIND),
    )
    parts = [rejudged(depot, row.code) for row in rows if row.place or row.state != "scrapped"]
    return Wagon(history.beside(component, parts), parts, repair, norms)


def at(depot: Depot, place: str) -> Wagon | None:
    """The wagon that a place names. Of twins that a merge brought together, the one in repair."""
    twins = [load(depot, row.code) for row in numbers.twins(depot.db, KIND, place)]
    return max(twins, key=lambda each: (bool(each.repair), each.component.entries[-1].tick), default=None)


def rolled_out(depot: Depot, carrier: Wagon) -> list[RolledOut]:
    """What was taken from under it in the open repair, the latest last."""
    if not (repair := carrier.repair):
        return []
    changes = (each for each in carrier.component.standing(Exchanged) if each.tick > repair.tick)
    order = {each.event.code: each.tick for each in changes if each.event.way == "out"}
    found = []
    for code in order:
        if not components.get(depot.db, code):  # The wagon came in a bundle without it.
            continue
        part = history.load(depot, code)
        moves = [each for each in part.standing(Event) if isinstance(each.event, Mounted | Removed)]
        for put, taken in pairwise(moves):
            match put.event, taken.event:
                case Mounted() as there, Removed() if (
                    fold(there.place) == fold(carrier.number) and taken.at >= repair.at
                ):
                    axle = axle_number(there.position, carrier.norms.axles) * (part.kind == wheelsets.KIND)
                    found.append(RolledOut(part, taken, axle, there.repair != repair.id))
    return sorted(found, key=lambda each: order[each.part.code])


def open_repair(wagon: Component) -> Entry[TakenIn] | None:
    """The entry that began it, with the kind that was last given."""
    taken: list[Entry[TakenIn]] = []
    for entry in wagon.standing(Event):
        if isinstance(entry.event, TakenIn):
            taken.append(cast(Entry[TakenIn], entry))
        elif isinstance(entry.event, Signed) and entry.event.record.checklist == CHECKLIST:
            taken = [each for each in taken if not wagon.knows(entry, each)]
    return replace(taken[0], event=taken[-1].event) if taken else None


def axle_number(position: str, axles: int) -> int:
    """Release 1 took any words for a position: “2”, “ось 2” and “2-я” are all the second axle."""
    digits = "".join(filter(str.isdecimal, position))
    return int(digits) if len(digits) == 1 and int(digits) <= axles else 0
