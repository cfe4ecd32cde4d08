"""What a merge would change in one subject, and where the two sides conflict."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from formular.errors import Refusal
from formular.exchange.lists import limits
from formular.exchange.lists.instruments import values_of
from formular.exchange.plan import Item, Status, change
from formular.rules.conditions import Attribute
from formular.rules.fields import describe_value
from formular.store import components, inspections
from formular.text import BLANK, Text, _, join
from formular.workshop.ledger import codes, history, knowledge, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import (
    Body,
    ChecklistSet,
    Entry,
    InstrumentSet,
    LimitSet,
    PassportChanged,
    Signed,
)
from formular.workshop.norms import instruments
from formular.workshop.parts import passports

Entries = Sequence[Entry[Body]]


@dataclass(frozen=True)
class Sides:
    """One subject's entries in the depot and in the bundle."""

    here: Entries
    there: Entries

    @cached_property
    def only_here(self) -> Entries:
        return _without(self.here, self.there)

    @cached_property
    def only_there(self) -> Entries:
        return _without(self.there, self.here)

    @cached_property
    def merged(self) -> Entries:
        return sorted([*self.here, *self.only_there], key=lambda entry: (entry.tick, entry.id))

    def status(self, conflict: bool) -> Status:
        if not self.only_there:
            return "unchanged"
        return "conflict" if conflict else "changed" if self.here else "new"


class Twins:
    """Finds the components that a merge leaves with another's number."""

    def __init__(self) -> None:
        #: By tag code: the kind and number after the merge, and whether that number is new to it here.
        self._after: dict[str, tuple[str, str, bool]] = {}

    def note(self, code: str, kind: str, number: str, fresh: bool) -> None:
        self._after[code] = kind, number, fresh

    def marked(self, depot: Depot, items: Sequence[Item]) -> Iterator[Item]:
        counts = Counter((kind, numbers.key(kind, number)) for kind, number, _fresh in self._after.values())
        for kind, number in {
            (kind, numbers.key(kind, number)) for kind, number, fresh in self._after.values() if fresh
        }:
            counts[kind, number] += sum(
                row.code not in self._after for row in components.numbered(depot.db, kind, number)
            )
        for item in items:
            kind, number, fresh = self._after.get(item.code, ("", "", False))
            doubled = fresh and counts[kind, numbers.key(kind, number)] > 1
            if doubled:
                twin = join(passports.twin_warnings(depot, kind, number, item.code), " ")
                twin = twin or _("Another passport has the same number.")
                item = replace(item, status="conflict", warning=join([twin, item.warning], " "))
            yield item


def compare_component(depot: Depot, sides: Sides, twins: Twins) -> Item:
    code = sides.there[0].subject
    after = history.compose(depot, code, sides.merged)
    before = replace(after, entries=sides.here)
    if (number := history.spelling(after)) != components.WITHDRAWN:
        twins.note(code, after.kind, after.number, not sides.here or history.spelling(before) != number)
    name = join([after.form.title, after.number, f"({codes.grouped(code)})"], " ")
    if not sides.only_there:
        return Item("unchanged", name, code=code)
    signed = [entry.event.record for entry in sides.only_there if isinstance(entry.event, Signed)]
    details = [
        _("entries: {entries}, protocols: {records}", entries=len(sides.only_there), records=len(signed)),
        *(_changes(before, after) if sides.here else [after.fitness.title]),
        after.fitness.explain() if after.fitness.in_doubt and not sides.only_here else BLANK,
    ]
    conflicts = [
        *_clashes(sides, after),
        _misfit(after) if sides.only_here else BLANK,
        _lost_fitness(sides, after),
    ]
    conflicts += [
        _("Another protocol here has the number {number}.", number=record.number)
        for record in signed
        if inspections.by_number(depot.db, record.number)
    ]
    return Item(sides.status(any(conflicts)), name, join(details), join(conflicts, " "), code=code)


def compare_versions(depot: Depot, sides: Sides) -> Item:
    """Of an instrument, a limit or a checklist, whose last entry is its present version."""
    new = knowledge.ranked(sides.merged)[-1].event
    name, words = _name(depot, new), _words(new)
    if not sides.only_there:
        return Item("unchanged", name)
    if not sides.here:
        return Item("new", name, words)
    old, theirs = (knowledge.ranked(each)[-1].event for each in (sides.here, sides.there))
    diverged = (
        sides.only_here and sides.only_here[-1] == sides.here[-1] and sides.only_there[-1] == sides.there[-1]
    )
    conflict = (
        _clash("", _words(old), _words(theirs), words)
        if diverged and _words(old) != _words(theirs)
        else BLANK
    )
    same = _("earlier versions only")
    return Item(
        sides.status(bool(conflict)), name, same if old == new else change("", _words(old), words), conflict
    )


def _changes(before: Component, after: Component) -> Iterator[Text]:
    if before.fitness.title != after.fitness.title:
        yield change("", before.fitness.title, after.fitness.title)
    for field in after.form.fields:
        old, new = before.attributes.get(field.key), after.attributes.get(field.key)
        if old != new and not field.composed:
            yield change(field.caption, describe_value(field, old), describe_value(field, new))


def _clashes(sides: Sides, after: Component) -> Iterator[Text]:
    """The passport fields that each side set without knowing of the other."""
    ours, theirs = _set_by(sides.only_here), _set_by(sides.only_there)
    for field in after.form.fields:
        key = field.key
        if key in ours and key in theirs and ours[key] != theirs[key] and not field.composed:
            values = ours[key], theirs[key], after.attributes.get(key)
            yield _clash(field.caption, *(describe_value(field, value) for value in values))


def _misfit(after: Component) -> Text:
    """What is sound on each side, and not in the two together."""
    try:
        parsed = passports.parse(after.kind, after.attributes)
    except Refusal as refusal:
        return _("Correct the merged passport: {reason}.", reason=refusal.message)
    if any(
        parsed.get(each.key) != after.attributes.get(each.key) for each in after.form.fields if each.composed
    ):
        return _("Open the passport and save it, to bring its designation up to date.")
    return BLANK


def _lost_fitness(sides: Sides, after: Component) -> Text:
    """One side held it fit, not knowing what the other knew."""
    held = (replace(after, entries=side).state for side in (sides.here, sides.there))
    if sides.only_here and after.state != "fit" and "fit" in held:
        return join([_("One side held it fit, and it is not."), after.fitness.explain()], " ")
    return BLANK


def _clash(title: Text | str, here: Text, there: Text, stands: Text) -> Text:
    words = _(
        "Changed on both sides: here “{here}”, in the bundle “{there}”. This stands: “{stands}”.",
        here=here or "—",
        there=there or "—",
        stands=stands or "—",
    )
    return join([title, words], ". ")


def _set_by(entries: Entries) -> dict[str, Attribute | None]:
    events = [entry.event for entry in entries if isinstance(entry.event, PassportChanged)]
    return {key: new for event in events for key, (_old, new) in event.changes.items()}


def _name(depot: Depot, event: Body) -> Text:
    if isinstance(event, LimitSet):
        return limits.name_of(depot, event)
    if isinstance(event, InstrumentSet):
        return event.instrument.describe()
    assert isinstance(event, ChecklistSet)
    return event.title


def _words(event: Body) -> Text:
    if isinstance(event, LimitSet):
        return limits.figure_of(event)
    if isinstance(event, InstrumentSet):
        values = values_of(event.instrument)
        return join(describe_value(field, values.get(field.key)) for field in instruments.fields())
    assert isinstance(event, ChecklistSet)
    return _("the depot's steps: {steps}", steps=join(step.title for step in event.steps) or "—")


def _without(entries: Entries, others: Entries) -> Entries:
    ids = {entry.id for entry in others}
    return [entry for entry in entries if entry.id not in ids]
