"""A component: its dossier, and the state and the deadlines that follow from it."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property

from msgspec.structs import replace

from formular.rules.evidence import Deadline
from formular.rules.quantities import add_months
from formular.store.components import State
from formular.text import Text, _, join
from formular.workshop.ledger import carrying
from formular.workshop.ledger.dossier import Dossier
from formular.workshop.ledger.entries import (
    Attended,
)
from formular.workshop.ledger.fitness import Fitness, fitness_of
from formular.workshop.ledger.governing import LIFE
from formular.workshop.ledger.reasons import Reason
from formular.workshop.ledger.record import Record
from formular.workshop.ledger.repairs import Repair, repairs_of
from formular.workshop.reminder import NOTICE_DAYS


@dataclass(frozen=True)
class Component(Dossier):
    #: Finds a part that it carries, by its code. Without it the component is judged by its own entries alone.
    find_part: "Callable[[str], Component | None] | None" = field(default=None, compare=False)

    @cached_property
    def fitness(self) -> Fitness:
        own = fitness_of(self, self.repairs)
        lapses = tuple(Reason("parts", text) for text in self._lapses(own.grounds)) if own.grounds else ()
        return Fitness("awaiting", lapses) if lapses else own

    def _lapses(self, grounds: Record) -> Iterator[Text]:
        if not (grounds.carried and self.find_part):
            return
        yield from carrying.postponed(self, grounds)
        for then in grounds.carried:
            part = self.find_part(then.code)
            why = carrying.objection(then, part, part.fitness) if part else _("Its history is not here.")
            if why:
                yield join([then.name, why], ": ")

    @cached_property
    def repairs(self) -> list[Repair]:
        return repairs_of(copy(self))  # With a cycle, a whole history would wait for the collector.

    @property
    def repair(self) -> Repair | None:
        """The one that is open."""
        return next((each for each in self.repairs[-1:] if not each.end), None)

    @property
    def state(self) -> State:
        return self.fitness.state

    @property
    def deadlines(self) -> list[Deadline]:
        """What falls due. Recurring care counts from when it was last done, and stops under a wagon."""
        done = {entry.event.key: entry.at.date() for entry in self.standing(Attended)}
        due = []
        for deadline in self.terms if self.state != "scrapped" else ():
            if ((deadline.every_months or deadline.in_store) and self.mounting) or (
                deadline.bars and self.repair
            ):
                continue
            if deadline.key not in done or (deadline.bars and not self.mounting):
                due.append(deadline)
            elif deadline.every_months:
                again = add_months(done[deadline.key], deadline.every_months)
                due.append(replace(deadline, day=max(deadline.day, again)))
            elif deadline.day > done[deadline.key] + timedelta(days=NOTICE_DAYS * (deadline.key != LIFE)):
                due.append(deadline)  # The term was moved since it was acknowledged, or a life is yet to end.
        return due
