"""Whether entries from elsewhere are what this program would have written."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Literal

import msgspec

from formular.errors import InputError
from formular.exchange.incoming.form import Unsound, check_nesting
from formular.exchange.lists.instruments import ID, values_of
from formular.exchange.positions import checklist_in, readings_in
from formular.rules.authoring import mistakes
from formular.rules.checklist import Checklist, Step
from formular.rules.fields import parse_value
from formular.rules.outcome import verdict_of
from formular.rules.sheet import MAX_READINGS
from formular.standards import catalog
from formular.text import _
from formular.workshop.ledger import codes, narration
from formular.workshop.ledger import entries as e
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import DATA, SHOP
from formular.workshop.lots.periodic import LONGEST_INTERVAL_MONTHS
from formular.workshop.norms import instruments, limits
from formular.workshop.norms.checklists import OWN_PREFIX
from formular.workshop.parts import passports
from formular.workshop.parts.servicing import ANNULLABLE

Sort = Literal[
    "component", "instrument", "limit", "checklist", "shop", "person", "lot", "interval", "import", "note"
]
#: What an entry is about. All the entries of a subject are of one sort.
_SORTS: dict[type[e.Event], Sort] = {
    e.InstrumentSet: "instrument",
    e.LimitSet: "limit",
    e.ChecklistSet: "checklist",
    e.ShopSet: "shop",
    e.PersonSet: "person",
    e.PinSet: "person",
    e.LotDrawn: "lot",
    e.LotClosed: "lot",
    e.IntervalSet: "interval",
    e.Imported: "import",
    e.ImportWithdrawn: "import",
    e.Noted: "note",
}
#: Gives a stored file by its digest.
Files = Callable[[str], bytes]


def sort_of(event: e.Event) -> Sort:
    return _SORTS.get(type(event), "component")


def foreign() -> Unsound:
    return Unsound(_("an entry of a kind that cannot come in"))


@contextmanager
def making_sense() -> Iterator[None]:
    """Whatever fails here would fail on the screens in the same way."""
    try:
        yield
    except InputError as error:
        raise Unsound(error.message) from None
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, msgspec.DecodeError):
        raise Unsound(_("its entries make no sense together")) from None


def check_entry(entry: e.Entry[e.Body], files: Files) -> None:
    """What can be said of one by itself."""
    with making_sense():
        match event := entry.event:
            case _ if sort_of(event) == "component" and codes.target_of(entry.subject) != "component":
                raise Unsound(_("this is not a tag code"))
            case e.PassportChanged() if not _is_own_passport(event):
                raise _wrong_kind()
            case e.Signed() | e.Cancelled() if not _is_own_record(entry, event, files):
                raise _wrong_record(entry)
            case e.Started(inspection=id) | e.Corrected(inspection=id) | e.Found(inspection=id) if (
                codes.target_of(id) != "inspection"
            ):
                raise _dangling()
        if not _is_own_version(entry):
            raise Unsound(_("it is not what this program would have entered"))
        narration.tell(event)


def check_history(component: Component) -> None:
    """What holds between a component's entries."""
    with making_sense():
        if not isinstance(component.entries[0].event, e.PassportChanged):
            raise Unsound(_("its history does not begin with a passport"))
        by_id = {entry.id: entry.event for entry in component.entries}
        for entry in component.entries:
            match event := entry.event:
                case e.PassportChanged() if event.kind != component.kind:
                    raise _wrong_kind()
                case e.Signed() | e.Cancelled() if event.record.kind != component.kind:
                    raise _wrong_record(entry)
                # What one copy of a database cancelled, another may have signed and annulled.
                case e.Annulled() if not isinstance(by_id.get(event.entry), (*ANNULLABLE, e.Cancelled)):
                    raise _dangling()
            if not by_id.keys() >= set(entry.after):
                raise _dangling()
        *earlier, last = component.standing(e.PassportChanged)
        if all(component.knows(last, each) for each in earlier):  # Otherwise nobody has seen it whole.
            passports.parse(component.kind, component.attributes)
        _derived = component.state, component.facts, component.deadlines


def _dangling() -> Unsound:
    return Unsound(_("it refers to an entry that it lacks"))


def _wrong_kind() -> Unsound:
    return Unsound(_("its passport does not fit its kind"))


def _wrong_record(entry: e.Entry[e.Body]) -> Unsound:
    return Unsound(_("record {id} is not its own or contradicts itself", id=entry.id))


def _is_own_passport(event: e.PassportChanged) -> bool:
    fields = catalog.passport_form(event.kind).by_key
    return all(
        key in fields
        # Release 1 took a figure without its governing bound.
        and parse_value(msgspec.structs.replace(fields[key], governs=""), msgspec.to_builtins(value), key)
        == value
        for key, change in event.changes.items()
        for value in change
        if value is not None
    )


def _is_own_record(entry: e.Entry[e.Body], event: e.Signed | e.Cancelled, files: Files) -> bool:
    record = event.record
    definition = files(record.definition)
    checklist = _checklist(definition)
    for (key, _position), reading in readings_in(record, definition).items():
        parse_value(checklist.step(key), reading.value, key)
    signed = record.signer == entry.by and record.signed and record.number and record.verdict != "incomplete"
    return (
        (record.id, record.component) == (entry.id, entry.subject)
        and (checklist.key, checklist.kind, checklist.purpose)
        == (record.checklist, record.kind, record.purpose)
        and "number" in record.attributes
        and record.verdict == verdict_of(record.outcomes)
        and (isinstance(event, e.Cancelled) or bool(signed and record.outcomes))
    )


@lru_cache(maxsize=32)
def _checklist(definition: bytes) -> Checklist:
    check_nesting(definition)
    return checklist_in(definition)


def _is_own_version(entry: e.Entry[e.Body]) -> bool:
    """Of an entry about the depot: it stands under its own subject, and says what a form would take."""
    subject = entry.subject
    match event := entry.event:
        case e.InstrumentSet(instrument=instrument):
            values = values_of(instrument)
            own = ID.fullmatch(subject) and values.pop("id") == subject
            return bool(own) and instruments.parse(values, subject) == instrument
        case e.LimitSet(limit=limit):
            sourced = bool(limit.document.strip() and limit.clause.strip())
            return sourced and event.kind in catalog.kinds() and subject == limits.slot(event.kind, limit)
        case e.ChecklistSet():
            return subject == event.key and _is_own_checklist(event)
        case e.ShopSet():
            return subject == SHOP
        case e.PersonSet() | e.PinSet():
            return bool(ID.fullmatch(subject)) and subject == event.person.id
        case e.LotDrawn() | e.LotClosed():
            return subject.startswith("lot-") and (isinstance(event, e.LotClosed) or _is_own_draw(event))
        case e.IntervalSet():
            return subject == f"interval-{event.plan}" and 0 <= (event.months or 0) <= LONGEST_INTERVAL_MONTHS
        case e.Imported() | e.ImportWithdrawn():
            return bool(ID.fullmatch(subject))
    return not isinstance(event, e.Noted) or subject == DATA


def _is_own_draw(event: e.LotDrawn) -> bool:
    return (
        event.plan.kind in catalog.kinds() and bool(event.sample) and set(event.sample) <= set(event.members)
    )


def _is_own_checklist(event: e.ChecklistSet) -> bool:
    """A depot's checklist can only add plain steps: it cannot touch the standard's or bring a figure."""
    form = catalog.passport_form(event.kind)
    named = event.key in catalog.checklist_keys(event.kind) or re.fullmatch(
        f"{event.kind}-{OWN_PREFIX}[0-9a-f]+", event.key
    )
    # A depot may name any kind of instrument, and not only those of this standard.
    steps = tuple(msgspec.structs.replace(step, instrument="") for step in event.steps)
    added = Checklist(
        key=event.key,
        kind=event.kind,
        title=event.title,
        purpose=event.purpose,
        document=form.document,
        steps=steps,
    )
    return (
        bool(named)
        and all(map(_is_plain, steps))
        and not any(mistakes(added, form, catalog.rules(event.kind)))
    )


def _is_plain(step: Step) -> bool:
    keys = [step.key, *(key for check in step.checks for key in (check.key, check.family))]
    return (
        all(re.fullmatch(rf"{OWN_PREFIX}\w+", key) for key in keys)
        and step.count in range(1, MAX_READINGS)
        and bool(step.checks)
        and not (step.drawing or step.report or step.analysis)
        and not any(check.rule or check.limits or check.clause for check in step.checks)
    )
