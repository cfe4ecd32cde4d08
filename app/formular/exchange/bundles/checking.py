"""Reads a bundle and checks all that it says, before any of it is compared with the depot's data."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import msgspec

from formular.errors import Refusal
from formular.exchange.bundles.archive import Archive, check_nesting, unsound
from formular.exchange.bundles.packing import instruments_of
from formular.exchange.lists.instruments import ID, values_of
from formular.exchange.positions import checklist_in, readings_in
from formular.rules.authoring import mistakes
from formular.rules.checklist import Checklist, Step
from formular.rules.fields import parse_value
from formular.rules.outcome import verdict_of
from formular.rules.sheet import MAX_READINGS
from formular.standards import catalog
from formular.text import Text, _, join
from formular.workshop.ledger import codes, narration
from formular.workshop.ledger import entries as e
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import decode_entry
from formular.workshop.norms import instruments, limits
from formular.workshop.norms.checklists import OWN_PREFIX
from formular.workshop.parts import passports
from formular.workshop.parts.servicing import ANNULLABLE
from formular.workshop.progress import Progress, unwatched

Entries = Sequence[e.Entry[e.Body]]
_OF_COMPONENTS = (e.PassportChanged, e.Approved, e.Started, e.Corrected, e.Cancelled, e.Annulled, *ANNULLABLE)
#: The first microsecond of the year 2200.
_LAST_TICK = 7_258_118_400 * 10**6
#: Beyond the range of a float, which is the widest that a result can have.
_MAX_EXPONENT = 400


@dataclass(frozen=True)
class Bundle:
    archive: Archive
    #: Each subject's entries as they were stored, in the ledger's order.
    subjects: dict[str, list[bytes]]

    def describe(self) -> Text:
        manifest = self.archive.manifest
        return join([manifest.origin[:200], manifest.made], ", ")


def read_bundle(path: Path, progress: Progress = unwatched) -> Bundle:
    archive = Archive(path)
    subjects = _by_subject(archive, progress)
    named: set[str] = set()
    used: set[str] = set()
    gauges: set[str] = set()
    for done, (subject, contents) in enumerate(subjects.items()):
        progress(done, len(subjects))
        entries = list(map(decode_entry, contents))
        _check_subject(archive, subject, entries)
        named.update(digest for entry in entries for digest in entry.event.blobs)
        used.update(id for entry in entries for id in instruments_of(entry.event))
        gauges.update(entry.subject for entry in entries if isinstance(entry.event, e.InstrumentSet))
    if named != archive.files:
        raise unsound(_("its files are not those that its entries name"))
    if used != gauges:
        raise unsound(_("its instruments are not those that its records name"))
    for done, digest in enumerate(named):
        progress(done, len(named))
        archive.file(digest)
    return Bundle(archive, subjects)


def _by_subject(archive: Archive, progress: Progress) -> dict[str, list[bytes]]:
    found = defaultdict(list)
    ids: set[str] = set()
    for done, content in enumerate(archive.entries()):
        progress(done, archive.manifest.entries)
        check_nesting(content)
        try:
            entry = decode_entry(content)
        except (Refusal, ArithmeticError):
            reason = _(
                "entry {number} cannot be read; if a newer Formular made it, update this one", number=done + 1
            )
            raise unsound(reason) from None
        closes = isinstance(entry.event, e.Signed | e.Cancelled)
        well_named = codes.target_of(entry.id) == "inspection" if closes else ID.fullmatch(entry.id)
        stamped = well_named and entry.id not in ids and 0 < entry.tick < _LAST_TICK
        if not (stamped and content.startswith(b"{") and _is_sane(entry)):
            raise unsound(_("entry {number} has a bad id, time or figure", number=done + 1))
        ids.add(entry.id)
        found[entry.subject].append((entry.tick, entry.id, content))
    return {subject: [content for _tick, _id, content in sorted(each)] for subject, each in found.items()}


def _is_sane(value: object) -> bool:
    """Whether every figure in it is finite and every time has its zone."""
    if isinstance(value, str | Text):
        return True
    if isinstance(value, msgspec.Struct):
        value = msgspec.structs.astuple(value)
    if isinstance(value, tuple | list | dict):
        return all(map(_is_sane, value.values() if isinstance(value, dict) else value))
    if isinstance(value, Decimal):
        return value.is_finite() and abs(value.adjusted()) < _MAX_EXPONENT
    return not isinstance(value, datetime) or (value.tzinfo is not None and 1970 <= value.year < 2200)


def _check_subject(archive: Archive, subject: str, entries: Entries) -> None:
    allowed: dict[tuple[type[e.Event], ...], Callable[[], Iterator[Text]]]
    if archive.manifest.contents == "components":
        allowed = {
            _OF_COMPONENTS: lambda: _component_faults(archive, Component(subject, entries, date.max)),
            (e.InstrumentSet,): lambda: _version_faults(entries),
        }
    else:
        allowed = {(type,): lambda: _version_faults(entries) for type in (e.LimitSet, e.ChecklistSet)}
    faults = next(
        (find for types, find in allowed.items() if all(isinstance(each.event, types) for each in entries)),
        None,
    )
    fault: Text | None = _("an entry of a kind that cannot come in")
    try:
        if faults and not (fault := next(faults(), None)):
            for entry in entries:
                narration.tell(entry.event)
    except Refusal as refusal:
        fault = refusal.message
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, msgspec.DecodeError):
        # The screens would fail on it in the same way.
        fault = _("its entries make no sense together")
    if fault:
        raise unsound(join([subject[:60], fault], ": "))


def _component_faults(archive: Archive, component: Component) -> Iterator[Text]:
    if codes.target_of(component.code) != "component":
        yield _("this is not a tag code")
    if not isinstance(component.entries[0].event, e.PassportChanged):
        yield _("its history does not begin with a passport")
    by_id = {entry.id: entry.event for entry in component.entries}
    earlier: set[str] = set()
    for entry in component.entries:
        match entry.event:
            case e.PassportChanged() if not _is_own_passport(component, entry.event):
                yield _("its passport does not fit its kind")
            case e.Signed() | e.Cancelled() if not _is_own_record(archive, component, entry, entry.event):
                yield _("record {id} is not its own or contradicts itself", id=entry.id)
            case e.Annulled(entry=id) if not isinstance(by_id.get(id), ANNULLABLE):
                yield _("it refers to an entry that it lacks")
            case e.Started(inspection=id) | e.Corrected(inspection=id) | e.Found(inspection=id) if (
                codes.target_of(id) != "inspection"
            ):
                yield _("it refers to an entry that it lacks")
        if not earlier.issuperset(entry.after):
            yield _("it refers to an entry that it lacks")
        earlier.add(entry.id)
    passports.parse(component.kind, component.attributes)
    _derived = component.state, component.facts, component.deadlines


def _is_own_passport(component: Component, event: e.PassportChanged) -> bool:
    # Release 1 took a figure without its governing bound.
    fields = {field.key: msgspec.structs.replace(field, governs="") for field in component.form.fields}
    return event.kind == component.kind and all(
        key in fields and parse_value(fields[key], msgspec.to_builtins(value), key) == value
        for key, change in event.changes.items()
        for value in change
        if value is not None
    )


def _is_own_record(
    archive: Archive, component: Component, entry: e.Entry[e.Body], event: e.Signed | e.Cancelled
) -> bool:
    record = event.record
    definition = archive.definition(record.definition)
    checklist = checklist_in(definition)
    for (key, _position), reading in readings_in(record, definition).items():
        parse_value(checklist.step(key), reading.value, key)
    signed = record.signer == entry.by and record.signed and record.number and record.verdict != "incomplete"
    return (
        (record.id, record.component, record.kind) == (entry.id, component.code, component.kind)
        and (checklist.key, checklist.kind, checklist.purpose)
        == (record.checklist, record.kind, record.purpose)
        and "number" in record.attributes
        and record.verdict == verdict_of(record.outcomes)
        and (isinstance(event, e.Cancelled) or bool(signed and record.outcomes))
    )


def _version_faults(entries: Entries) -> Iterator[Text]:
    for entry in entries:
        match event := entry.event:
            case e.InstrumentSet(instrument=instrument):
                values = values_of(instrument)
                own = ID.fullmatch(entry.subject) and values.pop("id") == entry.subject
                sound = bool(own) and instruments.parse(values, entry.subject) == instrument
            case e.LimitSet(limit=limit):
                sourced = bool(limit.document.strip() and limit.clause.strip())
                sound = (
                    sourced
                    and event.kind in catalog.kinds()
                    and entry.subject == limits.slot(event.kind, limit)
                )
            case e.ChecklistSet():
                sound = entry.subject == event.key and _is_own_checklist(event)
        if not sound:
            yield _("it is not what this program would have entered")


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
