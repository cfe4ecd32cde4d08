"""Readings of one checklist as a table: a row for each inspection, a column for each reading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from hashlib import sha256
from typing import Self

import msgspec

from formular.errors import InputError, Refusal
from formular.exchange.lists.listing import (
    CODE,
    DATE_NAMES,
    NEWCOMER,
    Later,
    Listing,
    Seen,
    Values,
    by_part,
    column_of,
    is_same,
    key_of,
    refuse_repeat,
    shared,
    tag_code,
    watched,
)
from formular.exchange.lists.source import Source
from formular.exchange.plan import Item, change
from formular.exchange.positions import Placed, readings_of
from formular.exchange.tables.columns import Row
from formular.rules.basis import Basis
from formular.rules.checklist import Checklist, Step
from formular.rules.conditions import Attributes, Value
from formular.rules.fields import Field, describe_value, parse_value
from formular.rules.judging import judge
from formular.rules.outcome import VERDICTS
from formular.rules.quantities import parse_number
from formular.rules.search import fold
from formular.rules.sheet import MAX_READINGS, most_readings
from formular.standards import catalog
from formular.store import components, inspections
from formular.store.inspections import InspectionRow
from formular.text import BLANK, Text, _, join
from formular.workshop.inspections import drafting
from formular.workshop.inspections.inspection import Inspection, refuse_future
from formular.workshop.inspections.sheets import Sheet
from formular.workshop.ledger import codes, history, numbers
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Author, Reading
from formular.workshop.norms import limits
from formular.workshop.parts import passports
from formular.workshop.progress import Progress

#: The columns that a template gives to a step whose number of readings varies.
_SPARE = 8
_POSITION = re.compile(r"(?:\.|No\.|№)\s*(\d{1,4})\b", re.ASCII)
#: Settings: the inspection that a row became, by its fingerprint; the day that it gave, in release 1.
_IMPORTED, _MEASURED = "imported-row/", "measured-on/"
_EARLIER = _("This row was imported before.")


@dataclass(frozen=True)
class _Part:
    code: str
    #: The passport with the facts of its history.
    attributes: Attributes
    known: bool
    #: Of a new one, the place of the row that it is registered from.
    row: int = 0


class Readings(Listing):
    def __init__(self, checklist: Checklist, room: int = _SPARE) -> None:
        """`room` is how many columns a step gets whose number of readings varies."""
        self.checklist, self.title = checklist, checklist.title
        self._form = catalog.passport_form(checklist.kind)
        counting = {"number", *(step.count for step in checklist.steps)}
        #: A new passport is registered from these; they say how many readings some steps take.
        self._passport = tuple(field for field in self._form.fields if field.key in counting)
        self._places = {
            key_of(step, position): (step, position)
            for step in checklist.steps
            for position in range(_width(step, room))
        }
        self.fields = (
            CODE,
            *self._passport,
            Field(key="measured_on", title=_("Date of measuring"), kind="date"),
            Field(key="inspection", title=_("Inspection code"), kind="text"),
            *(column_of(*place) for place in self._places.values()),
        )
        self.kind, self.usual = checklist.kind, {"measured_on": DATE_NAMES}

    @classmethod
    def for_header(cls, checklist: Checklist, header: Sequence[str]) -> Self:
        positions = (int(found) for name in header for found in _POSITION.findall(name))
        return cls(checklist, min(MAX_READINGS, max([_SPARE, *positions])))

    def stored(self, depot: Depot, progress: Progress) -> Iterator[Values]:
        found = inspections.find(depot.db, inspections.Query(checklist=self.checklist.key))
        for row in watched(
            [each for each in found[::-1] if each.status not in ("annulled", "cancelled")], progress
        ):
            if readings := readings_of(depot, row.id):
                passport = history.load(depot, row.component).attributes
                day = min(each.measured for each in readings.values())
                yield {
                    "code": row.component,
                    **{each.key: passport[each.key] for each in self._passport if each.key in passport},
                    "measured_on": depot.setting(_MEASURED + row.id, date, day),
                    "inspection": row.id,
                    **{key: each.value for key, each in self._by_column(readings).items()},
                }

    def widened(self, keys: Sequence[str]) -> Listing:
        return self.for_header(self.checklist, keys)

    def survey(self, depot: Depot, rows: Sequence[Row], source: Source, progress: Progress) -> Iterator[Item]:
        write, register = partial(self._store, rows), partial(self._registration, rows)
        for group in by_part(self.kind, rows, progress):
            newcomers: list[_Part] = []
            seen: Seen = {}
            for at, row in group:
                try:
                    part = self._part(depot, at, row, newcomers)
                    item = self._item(depot, row, part, seen)
                except Refusal as refusal:
                    yield self.refused(row, refusal)
                    continue
                if item.status == "new":
                    passport = None if part.known else Later(register, part.row, part.code)
                    item = replace(item, write=Later(write, at, part.code), passport=passport)
                yield item

    def _item(self, depot: Depot, row: Row, part: _Part, seen: Seen) -> Item:
        if not (values := self._values(row)):
            raise Refusal(_("the row has no readings"))
        named = inspections.get(depot.db, codes.digits_of(row.values.get("inspection", "")))
        mark = named.id if named else self._fingerprint(part.code, row, values)
        refuse_repeat(seen, mark, row)
        if named:
            return self._update(depot, row, part, values, named)
        if depot.setting(_IMPORTED + mark, str, ""):
            return Item("unchanged", self.name_of(row), _EARLIER, BLANK, row.line, part.code, sheet=row.sheet)
        return self._new(depot, row, part, values)

    def _part(self, depot: Depot, at: int, row: Row, newcomers: list[_Part]) -> _Part:
        """The component that a row is about. The rows of a group share a new one."""
        kind, number = self.kind, row.values.get("number", "")
        code = tag_code(row.values["code"]) if "code" in row.values else ""
        registered = not code or components.get(depot.db, code)
        if known := registered and drafting.identify(depot, kind, code, number):
            part = _Part(known.code, known.facts, known=True)
        else:
            given = self._attributes(row)
            if not newcomers:
                newcomers.append(_Part(code or codes.new_code("component"), given, known=False, row=at))
            part = newcomers[0]
        for field in self._passport:
            text, held = row.values.get(field.key), part.attributes.get(field.key)
            key = partial(numbers.key, kind) if field.key == "number" else fold
            if text and key(str(parse_value(field, text, field.key))) != key(str(held)):
                reason = _("the passport says “{value}”", value=held or "—")
                raise InputError(field.key, reason)
        return part

    def _new(self, depot: Depot, row: Row, part: _Part, values: dict[str, Value]) -> Item:
        if part.known:
            history.refuse_if_scrapped(history.load(depot, part.code))
        verdict = judge(self._basis(depot, part, values), self._by_step(values)).verdict
        refuse_future(depot, _day(row), "measured_on")
        details = _("A draft; readings: {count}; {verdict}", count=len(values), verdict=VERDICTS[verdict])
        warning = join([BLANK if part.known else NEWCOMER, self._implausible(values)], " ")
        number = str(part.attributes["number"])
        return Item("new", number, shared(details), shared(warning), row.line, part.code, sheet=row.sheet)

    def _registration(self, rows: Sequence[Row], at: int, code: str) -> passports.New:
        return passports.New(code, self.kind, self._attributes(rows[at]))

    def _store(self, rows: Sequence[Row], at: int, code: str, depot: Depot, _by: Author) -> None:
        values = self._values(row := rows[at])
        draft = drafting.record(depot, Sheet(self.checklist, code, {}, self._by_step(values)), _day(row))
        depot.set_setting(_IMPORTED + self._fingerprint(code, row, values), draft.id)

    def _attributes(self, row: Row) -> Attributes:
        return passports.parse(self.kind, {each.key: row.values.get(each.key) for each in self._passport})

    def _values(self, row: Row) -> dict[str, Value]:
        given = row.values.items()
        return {key: parse_value(self.by_key[key], text, key) for key, text in given if key in self._places}

    def _by_step(self, values: dict[str, Value]) -> dict[str, list[Value | None]]:
        readings: dict[str, list[Value | None]] = {}
        for key, value in values.items():
            step, position = self._places[key]
            taken = readings.setdefault(step.key, [])
            taken += [None] * (position + 1 - len(taken))
            taken[position] = value
        return readings

    def _update(
        self, depot: Depot, row: Row, part: _Part, values: dict[str, Value], named: InspectionRow
    ) -> Item:
        """A row that names an inspection of this depot. An empty cell leaves its reading as it is."""
        if (named.component, named.checklist) != (part.code, self.checklist.key):
            raise InputError("inspection", _("it is of another component or checklist"))
        held = self._by_column(readings_of(depot, named.id))
        old = {key: reading.value for key, reading in held.items()}
        new = {
            key: value for key, value in values.items() if not is_same(self.by_key[key], value, old.get(key))
        }
        if not new:
            return Item("unchanged", named.component_number, line=row.line, sheet=row.sheet, code=part.code)
        if named.status not in inspections.OPEN:
            raise InputError(
                "inspection",
                _("it is closed and has other readings; clear this cell to import the row as a new draft"),
            )
        if analysed := next((key for key in new if key in held and held[key].run), None):
            raise InputError(analysed, _("it comes from the recorder's file; overrule it with a reason"))
        self._basis(depot, part, new)
        refuse_future(depot, measured := _day(row), "measured_on")
        details = join(
            change(
                field.caption,
                describe_value(field, old.get(field.key)),
                describe_value(field, new[field.key]),
            )
            for field in map(self.by_key.__getitem__, new)
        )

        def write(depot: Depot, _by: Author) -> None:
            draft = Inspection(depot, named.id)
            if any(self._places[key][0] not in draft.checklist.steps for key in new):
                raise Refusal(
                    _("Line {line}: its checklist has changed since the draft was begun.", line=row.line)
                )
            draft.enter_many([(*self._places[key], value) for key, value in new.items()], day=measured)

        return Item(
            "changed",
            named.component_number,
            details,
            self._implausible(new),
            row.line,
            part.code,
            write,
            sheet=row.sheet,
        )

    def _basis(self, depot: Depot, part: _Part, values: dict[str, Value]) -> Basis:
        """What the readings will be judged by. One for which this component has no place is refused."""
        kind = self.checklist.kind
        basis = Basis(
            self.checklist, self._form, catalog.rules(kind), part.attributes, limits.in_force(depot, kind)
        )
        for key in values:
            step, position = self._places[key]
            if position >= most_readings(basis, step):
                raise InputError(key, _("the step has no reading No. {number}", number=position + 1))
        return basis

    def _implausible(self, values: dict[str, Value]) -> Text:
        odd = [
            join([self.by_key[key].title, describe_value(self.by_key[key], value)], ": ")
            for key, value in values.items()
            if not self._places[key][0].is_plausible(str(value))
        ]
        return _("Check these unlikely values: {values}.", values=join(odd)) if odd else BLANK

    def _by_column(self, readings: Placed) -> dict[str, Reading]:
        steps = {step.key: step for step in self.checklist.steps}
        return {key_of(steps[key], at): each for (key, at), each in readings.items() if key in steps}

    def _fingerprint(self, code: str, row: Row, values: dict[str, Value]) -> str:
        """The same for a row however its file was saved."""
        plain = {
            key: parse_number(key, value).normalize() if self.by_key[key].numeric else value
            for key, value in values.items()
        }
        origin = (code, self.checklist.key, row.values.get("measured_on"), row.values.get("inspection"))
        return sha256(msgspec.json.encode((origin, plain), order="sorted")).hexdigest()


def _day(row: Row) -> date | None:
    return date.fromisoformat(row.values["measured_on"]) if "measured_on" in row.values else None


def _width(step: Step, room: int) -> int:
    if isinstance(step.count, str):
        return room
    return max(step.count, room) if step.more else step.count
