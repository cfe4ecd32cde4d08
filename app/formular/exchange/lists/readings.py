"""Readings of one checklist as a table: a row for each inspection, a column for each reading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from hashlib import sha256
from typing import Self

import msgspec

from formular.errors import InputError, Refusal
from formular.exchange.lists.listing import (
    CODE,
    DATE_NAMES,
    Listing,
    Seen,
    Values,
    is_same,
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


@dataclass(frozen=True)
class _Part:
    code: str
    #: The passport with the facts of its history.
    attributes: Attributes
    known: bool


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
        newcomers: dict[str, _Part] = {}
        lines: Seen = {}
        for row in watched(rows, progress):
            try:
                part = self._part(depot, row, newcomers)
                values = {
                    key: parse_value(self.by_key[key], text, key)
                    for key, text in row.values.items()
                    if key in self._places
                }
                if not values:
                    raise Refusal(_("the row has no readings"))
                named = inspections.get(depot.db, codes.digits_of(row.values.get("inspection", "")))
                mark = named.id if named else self._fingerprint(part, row, values)
                refuse_repeat(lines, mark, row)
                if named:
                    yield self._update(depot, row, part, values, named)
                elif depot.setting(_IMPORTED + mark, str, ""):
                    earlier = _("This row was imported before.")
                    yield Item(
                        "unchanged",
                        self.name_of(row),
                        earlier,
                        line=row.line,
                        sheet=row.sheet,
                        code=part.code,
                    )
                else:
                    yield self._new(depot, row, part, values, mark)
            except Refusal as refusal:
                yield self.refused(row, refusal)

    def _part(self, depot: Depot, row: Row, newcomers: dict[str, _Part]) -> _Part:
        """The component that a row is about. Rows about the same new one share it."""
        kind, number = self.checklist.kind, row.values.get("number", "")
        code = tag_code(row.values["code"]) if "code" in row.values else ""
        registered = not code or components.get(depot.db, code)
        if known := registered and drafting.identify(depot, kind, code, number):
            part = _Part(known.code, known.facts, known=True)
        else:
            given = passports.parse(kind, {each.key: row.values.get(each.key) for each in self._passport})
            fresh = _Part(code or codes.new_code("component"), given, known=False)
            part = newcomers.setdefault(code or numbers.key(kind, number), fresh)
        for field in self._passport:
            text, held = row.values.get(field.key), part.attributes.get(field.key)
            key = partial(numbers.key, kind) if field.key == "number" else fold
            if text and key(str(parse_value(field, text, field.key))) != key(str(held)):
                reason = _("the passport says “{value}”", value=held or "—")
                raise InputError(field.key, reason)
        return part

    def _new(self, depot: Depot, row: Row, part: _Part, values: dict[str, Value], mark: str) -> Item:
        if part.known:
            history.refuse_if_scrapped(history.load(depot, part.code))
        basis = self._basis(depot, part, values)
        readings: dict[str, list[Value | None]] = {}
        for key, value in values.items():
            step, position = self._places[key]
            taken = readings.setdefault(step.key, [])
            taken += [None] * (position + 1 - len(taken))
            taken[position] = value
        day = row.values.get("measured_on")
        measured = date.fromisoformat(day) if day else None
        refuse_future(depot, measured, "measured_on")

        def write(depot: Depot, _by: Author) -> None:
            draft = drafting.record(depot, Sheet(self.checklist, part.code, {}, readings), measured)
            depot.set_setting(_IMPORTED + mark, draft.id)

        details = _(
            "A draft; readings: {count}; {verdict}",
            count=len(values),
            verdict=VERDICTS[judge(basis, readings).verdict],
        )
        unknown = BLANK if part.known else _("There is no such passport: one will be registered.")
        warning = join([unknown, self._implausible(values)], " ")
        passport = (
            None if part.known else partial(passports.New, part.code, self.checklist.kind, part.attributes)
        )
        number = str(part.attributes["number"])
        return Item(
            "new", number, shared(details), shared(warning), row.line, part.code, write, passport, row.sheet
        )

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
        measured = date.fromisoformat(day) if (day := row.values.get("measured_on")) else None
        refuse_future(depot, measured, "measured_on")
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

    def _fingerprint(self, part: _Part, row: Row, values: dict[str, Value]) -> str:
        """The same for a row however its file was saved."""
        plain = {
            key: parse_number(key, value).normalize() if self.by_key[key].numeric else value
            for key, value in values.items()
        }
        origin = (part.code, self.checklist.key, row.values.get("measured_on"), row.values.get("inspection"))
        return sha256(msgspec.json.encode((origin, plain), order="sorted")).hexdigest()


def _width(step: Step, room: int) -> int:
    if isinstance(step.count, str):
        return room
    return max(step.count, room) if step.more else step.count


def key_of(step: Step, position: int) -> str:
    return step.key if (step.count, position) == (1, 0) else f"{step.key}.{position + 1}"


def column_of(step: Step, position: int) -> Field:
    key = key_of(step, position)
    title = step.title if key == step.key else join([step.title, step.point(position)], ", ")
    return Field(key=key, title=title, kind=step.kind, unit=step.unit, choices=step.choices, range=step.range)
