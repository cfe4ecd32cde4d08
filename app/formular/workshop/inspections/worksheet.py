"""The stored state of an open inspection. Each change reads, judges and stores it in one transaction."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import lru_cache
from typing import Any

import msgspec

from formular.errors import InputError, Refusal
from formular.rules.basis import Basis
from formular.rules.checklist import Checklist, Step
from formular.rules.conditions import Value
from formular.rules.depot_limits import DepotLimit
from formular.rules.judging import judge
from formular.rules.outcome import Outcome, Verdict
from formular.store import blobs, drafts, inspections
from formular.store.database import Busy
from formular.store.inspections import InspectionRow
from formular.text import Text, _
from formular.workshop.inspections import findings, routing
from formular.workshop.inspections.last_time import LastTime
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.dossier import Dossier
from formular.workshop.ledger.entries import Annulled, Corrected, Found
from formular.workshop.ledger.record import Reading
from formular.workshop.norms import limits

_READING = msgspec.json.Decoder(Reading)


class Worksheet:
    row: InspectionRow
    draft: drafts.Draft
    #: By step and position.
    readings: dict[str, dict[int, Reading]]
    #: In words: what fails, and what lies outside a suggestion that nobody has confirmed.
    failures: list[Text]
    suspicions: list[Text]

    def __init__(self, depot: Depot, id: str) -> None:
        self.depot = depot
        self.id = id
        self.reload()

    @property
    def checklist(self) -> Checklist:
        return self.basis.checklist

    @property
    def particulars(self) -> dict[str, Any]:
        return msgspec.json.decode(self.draft.particulars, type=dict[str, Any])

    def reload(self) -> None:
        """Take in changes to the passport, and figures entered since for checks that had none."""
        try:
            self._reload(self.depot.db.snapshot())  # It seldom writes, and must not wait for one who does.
        except Busy:
            self._reload(self.depot.transaction())

    def _reload(self, transaction: AbstractContextManager[None]) -> None:
        with self._changing(transaction):
            self.component = history.load(self.depot, self.row.component)
            checklist = _checklist(blobs.get(self.depot.db, self.draft.definition))
            pinned = msgspec.json.decode(blobs.get(self.depot.db, self.draft.limits), type=list[DepotLimit])
            self.basis = self._basis(checklist, pinned)
            self.last_time = LastTime(self.component, checklist)
            outcomes = judge(self.basis, self.values()).outcomes
            lacking = {check.family for check in checklist.checks if outcomes[check.key].status == "no-limit"}
            current = limits.in_force(self.depot, checklist.kind)
            if later := [each for each in current if each.check in lacking and each not in pinned]:
                pinned += later
                self.draft = self.draft._replace(limits=blobs.put(self.depot.db, msgspec.json.encode(pinned)))

    def _basis(self, checklist: Checklist, pinned: list[DepotLimit]) -> Basis:
        part = self.component
        stated = (each.day for taken in self.readings.values() for each in taken.values() if not each.carried)
        day = max(filter(None, stated), default=self.depot.today())
        basis = Basis(checklist, part.form, part.rules, part.facts, pinned, day)
        return routing.basis_of(part, basis, self.depot.shop.stamp_code) if checklist.route else basis

    def values(self) -> dict[str, list[Value | None]]:
        return {
            key: [taken[at].value if at in taken else None for at in range(max(taken) + 1)]
            for key, taken in self.readings.items()
        }

    def next_step(self, after: str = "") -> Step | None:
        """The first step still to be done, from the one named on and then from the start.

        An optional step is offered once, on the way forward.
        """
        place = {step.key: at for at, step in enumerate(self.checklist.steps)}
        start = place.get(after, 0)
        passed = place.get(after, len(place) if self.readings else -1)
        waiting = (
            step
            for step in self.judgement.steps
            if self.awaits(step)
            or (step.ask == "optional" and step.key not in self.readings and place[step.key] > passed)
        )
        return min(waiting, key=lambda step: place[step.key] < start, default=None)

    def awaits(self, step: Step) -> bool:
        """Whether readings can and must still be entered."""
        needed = step.ask == "always" or step.key in self.readings
        return needed and not self.judgement.is_done(step) and bool(self.basis.count(step))

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict

    @property
    def outcomes(self) -> dict[str, Outcome]:
        return self.judgement.outcomes

    def _store(self, step: Step, position: int, reading: Reading | None) -> None:
        taken = self.readings.setdefault(step.key, {})
        old = taken.get(position)
        if old and old.run and not (reading and reading.run):
            raise InputError(step.key, _("it comes from the recorder's file; overrule it with a reason"))
        if old and (reading is None or (old.value, old.instrument) != (reading.value, reading.instrument)):
            history.write(
                self.depot,
                self.row.component,
                Corrected(inspection=self.id, step=findings.place_of(step, position), old=old, new=reading),
            )
        drafts.put_reading(
            self.depot.db, self.id, step.key, position, msgspec.json.encode(reading) if reading else None
        )
        if reading:
            taken[position] = reading
        else:
            taken.pop(position, None)
        if not taken:
            del self.readings[step.key]

    def _log_failures(self) -> None:
        """A failure enters the ledger as it is found, so that every workstation holds the part back."""
        part = Dossier(
            self.row.component, self.depot.entries(self.row.component, Found, Annulled), self.component.day
        )
        logged = {text for each in part.unsigned_failures.get(self.id, ()) for text in each.findings}
        if new := tuple(text for text in (*self.failures, *self.suspicions) if text not in logged):
            history.write(
                self.depot, part.code, Found(inspection=self.id, title=self.checklist.title, findings=new)
            )

    @contextmanager
    def _changing(self, transaction: AbstractContextManager[None] | None = None) -> Iterator[None]:
        """Work on the stored state, then judge and store the result. On failure this object is as it was."""
        before = dict(vars(self))
        try:
            with transaction or self.depot.transaction():
                row, draft = inspections.get(self.depot.db, self.id), drafts.get(self.depot.db, self.id)
                if row is None or draft is None:
                    raise Refusal(_("This inspection is closed and can no longer be changed."))
                self.row, self.draft, self.readings = row, draft, {}
                for step, position, reading in drafts.readings(self.depot.db, self.id):
                    self.readings.setdefault(step, {})[position] = _READING.decode(reading)
                yield
                values = self.values()
                self.judgement = judge(self.basis, values)
                self.failures = findings.failures(self.basis, self.judgement, values)
                self.suspicions = findings.suspicions(self.judgement)
                if self.failures or self.suspicions:
                    self._log_failures()
                verdict = self.verdict
                ready = verdict != "incomplete" and self.next_step() is None
                self.row = row._replace(status="ready" if ready else "open", verdict=verdict)
                if self.row != row:
                    inspections.put(self.depot.db, self.row)
                if self.draft != draft:
                    drafts.put(self.depot.db, self.draft)
        except BaseException:
            self.__dict__ = before
            raise


@lru_cache(maxsize=16)
def _checklist(definition: bytes) -> Checklist:
    return msgspec.json.decode(definition, type=Checklist)
