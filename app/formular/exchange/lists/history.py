"""Past measurements of one kind as a table: a row for each, under its own date. They are never judged."""

import re
import secrets
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import partial

from formular.errors import InputError, Refusal
from formular.exchange.lists.listing import (
    CODE,
    DATE_NAMES,
    NEWCOMER,
    Later,
    Listing,
    Values,
    by_part,
    column_of,
    key_of,
    shared,
    tag_code,
    watched,
)
from formular.exchange.lists.source import Source
from formular.exchange.plan import Item
from formular.exchange.tables.columns import Row
from formular.exchange.tables.words import is_nothing
from formular.rules.fields import Field, describe_value, parse_value
from formular.rules.limits import Bounds
from formular.rules.sheet import passport_warnings
from formular.standards import catalog
from formular.store import components
from formular.text import Text, _, join
from formular.workshop.inspections import drafting
from formular.workshop.inspections.inspection import refuse_future
from formular.workshop.ledger import codes, history, measurements, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Measured
from formular.workshop.ledger.record import Author
from formular.workshop.parts import journals, passports
from formular.workshop.progress import Progress
from formular.workshop.trends import service

_DATE = Field(key="date", title=_("Date of measuring"), kind="date")
_MILEAGE = _("entry|Mileage")
_OWN = (
    Field(key="mileage_km", title=_MILEAGE, unit="km", range=Bounds(min=Decimal(0), max=Decimal(10**8))),
    Field(
        key="mileage_thousand_km",
        title=_("Mileage, thousand km"),
        range=Bounds(min=Decimal(0), max=Decimal(10**5)),
    ),
    Field(key="wagon", title=_("column|Wagon"), kind="text"),
    Field(key="renewed", title=_("Renewed before measuring"), kind="flag"),
)
_USUAL = {
    "date": DATE_NAMES,
    "mileage_km": r"(общий )?пробег( кп| с начала эксплуатации| общий| на дату замера)?|km|odometer",
    "mileage_thousand_km": r"(общий )?пробег( кп)?( в)? (тыс\w*|т) км",
    "wagon": r"((no|n|номер) )?ваг(она)?|из под вагона( no)?|вагон no|(wagon|car) (no|number)",
}
#: An earlier date is more likely a slip of the pen than a journal's.
_EARLIEST_YEAR = 1980
_KNOWN = _("These values of this day are already known.")
_NO_SIZES = _("the row has no readings")
_NO_NUMBER = re.compile(
    r"б\W*н\W*|без (номера|№)|нет( номера)?|не ?(чита|разбор|извест).*|no number|unknown|[?0\s-]+", re.I
)
#: The preview spells out the sizes of so many rows; a million such texts would not fit in memory.
_SPELT_OUT = 2000
_Readings = dict[str, tuple[Decimal, ...]]


class History(Listing):
    takes_every_sheet = True

    def __init__(self, kind: str) -> None:
        form = catalog.passport_form(kind)
        self.kind, self.title = kind, join([_("list|History of measurements"), form.title], ": ")
        self._places = {
            key_of(step, position): (step, position)
            for step in service.sizes(kind).values()
            for position in range(step.count if isinstance(step.count, int) else 1)
        }
        sizes = (column_of(*place) for place in self._places.values())
        self.fields = (CODE, form.by_key["number"], _DATE, *_OWN, *sizes)
        self.usual = _USUAL

    def lacking(self, keys: Collection[str]) -> Text | None:
        needed = {
            self.by_key["number"].title: ("number", "code"),
            _DATE.title: ("date",),
            _("a size"): self._places,
        }
        missing = [title for title, any_of in needed.items() if not any(key in keys for key in any_of)]
        return _("No column is read as: {fields}.", fields=join(missing)) if missing else None

    def stored(self, depot: Depot, progress: Progress) -> Iterator[Values]:
        query = components.Query(kind=self.kind, order="number", descending=False)
        keys = {(step.key, position): key for key, (step, position) in self._places.items()}
        for row in watched(components.find(depot.db, query), progress):
            for each in measurements.of_component(history.load(depot, row.code)):
                sizes = {
                    keys[step, at]: value
                    for step, values in each.readings.items()
                    for at, value in enumerate(values)
                    if (step, at) in keys
                }
                known = {
                    "mileage_km": each.mileage_km,
                    "wagon": each.wagon or None,
                    "renewed": each.renewed or None,
                }
                if sizes or each.renewed:
                    given = {key: value for key, value in known.items() if value is not None}
                    yield {"code": row.code, "number": row.number, "date": each.day, **given, **sizes}

    def survey(self, depot: Depot, rows: Sequence[Row], source: Source, progress: Progress) -> Iterator[Item]:
        batch = journals.Batch(secrets.token_hex(16), source.name, source.content)
        write, register = partial(self._store, rows, batch), partial(self._passport, rows)
        for group in by_part(self.kind, rows, progress):
            visits: dict[str, _Visit] = {}
            for at, row in group:
                if row.values.keys().isdisjoint(self._places) and not self._is_renewal(row):
                    yield Item("skipped", self.name_of(row), _NO_SIZES, line=row.line, sheet=row.sheet)
                    continue
                try:
                    event = self._measured(row, batch)
                    refuse_future(depot, event.day, "date")
                    visit = self._visit(depot, row, visits)
                except Refusal as refusal:
                    yield self.refused(row, refusal)
                    continue
                if visit.knows(event):
                    yield Item(
                        "unchanged", visit.number, _KNOWN, line=row.line, sheet=row.sheet, code=visit.code
                    )
                    continue
                first, warning = not visit.new_rows, self._warning(visit, row, event)
                visit.add(at, event)
                batch.note(visit.code, visit.unknown)
                # A part's rows are written together, with the first of them.
                yield Item(
                    "new",
                    visit.number,
                    self._told(event, at < _SPELT_OUT),
                    warning,
                    line=row.line,
                    sheet=row.sheet,
                    code=visit.code,
                    write=Later(write, visit.new_rows, visit.code) if first else None,
                    passport=Later(register, at, visit.code) if first and visit.unknown else None,
                )

    def _visit(self, depot: Depot, row: Row, visits: dict[str, "_Visit"]) -> "_Visit":
        """The part that a row is about, among those of its number."""
        number = row.values.get("number", "")
        code = tag_code(row.values["code"]) if "code" in row.values else ""
        if not (number or code):
            raise InputError("number", _("a value is required"))
        if (named := code or f"No. {number}") not in visits:
            registered = not code or components.get(depot.db, code)
            part = drafting.identify(depot, self.kind, code, number) if registered else None
            if part is None and not number:
                raise InputError("number", _("a value is required"))
            if not code:
                self._refuse_nameless(row, number, part)
            key = part.code if part else code
            if key not in visits:
                visits[key] = _Visit(
                    part, key or codes.new_code("component"), numbers.usual(self.kind, number)
                )
            visits[named] = visits[key]
        visit = visits[named]
        if code and number and numbers.key(self.kind, number) != numbers.key(self.kind, visit.number):
            raise InputError("number", _("the passport says “{value}”", value=visit.number))
        return visit

    def _refuse_nameless(self, row: Row, number: str, part: Component | None) -> None:
        """Under such a number the sizes of many parts would make one part's history."""
        if is_nothing(number) or _NO_NUMBER.fullmatch(number):
            raise InputError("number", _("“{value}” does not say which part was measured", value=number[:40]))
        if part is None and self.names.numbering and "wagon" in row.values and re.fullmatch("[1-8]", number):
            raise InputError(
                "number", _("“{value}” is a place under the wagon, not a stamped number", value=number)
            )

    def _told(self, event: Measured, in_full: bool) -> Text:
        if not in_full:
            return shared(_("{day}; sizes: {count}", day=event.day, count=len(event.readings)))
        renewed = self.by_key["renewed"].title if event.renewed else ""
        return join([event.day, renewed, service.describe_sizes(self.kind, event.readings)])

    def _measured(self, row: Row, batch: journals.Batch) -> Measured:
        values, readings = row.values, _Readings()
        for key, (step, _position) in self._places.items():
            if key in values:
                readings[step.key] = (*readings.get(step.key, ()), Decimal(values[key]))
        if "date" not in values:
            raise InputError("date", _("a value is required"))
        thousands = values.get("mileage_thousand_km")
        km = values.get("mileage_km") or (thousands and Decimal(thousands) * 1000)
        return Measured(
            day=date.fromisoformat(values["date"]),
            readings=readings,
            mileage_km=None if km is None else round(Decimal(km)),
            wagon=values.get("wagon", ""),
            renewed=self._is_renewal(row),
            source=batch.name,
            batch=batch.id,
        )

    def _is_renewal(self, row: Row) -> bool:
        return bool(parse_value(self.by_key["renewed"], row.values.get("renewed", False), "renewed"))

    def _warning(self, visit: "_Visit", row: Row, event: Measured) -> Text:
        found = []
        if visit.unknown and not visit.new_rows:
            found += [NEWCOMER, *passport_warnings(catalog.rules(self.kind), {"number": visit.number})]
        if any(known.keys() & event.readings.keys() for known in visit.days.get(event.day, ())):
            found.append(_("Other values of the same day are known too; both will be kept."))
        odd = [
            join([self.by_key[key].title, describe_value(self.by_key[key], text)], ": ")
            for key, text in row.values.items()
            if key in self._places and not self._places[key][0].is_plausible(text)
        ]
        if event.day.year < _EARLIEST_YEAR:
            odd.append(join([_DATE.title, event.day], ": "))
        found += [_("Check these unlikely values: {values}.", values=join(odd))] if odd else []
        return shared(join(found, " "))

    def _passport(self, rows: Sequence[Row], at: int, code: str) -> passports.New:
        number = numbers.usual(self.kind, rows[at].values["number"])
        return passports.New(code, self.kind, passports.parse(self.kind, {"number": number}))

    def _store(
        self,
        rows: Sequence[Row],
        batch: journals.Batch,
        places: list[int],
        code: str,
        depot: Depot,
        by: Author,
    ) -> None:
        journals.add(depot, batch, code, [self._measured(rows[at], batch) for at in places], by)


class _Visit:
    """One part while its rows are surveyed."""

    def __init__(self, part: Component | None, code: str, number: str) -> None:
        self.code, self.number, self.unknown = code, part.number if part else number, part is None
        self.new_rows: list[int] = []
        self.days: dict[date, list[_Readings]] = {}
        self._renewals: set[date] = set()
        for each in measurements.of_component(part) if part else ():
            self.days.setdefault(each.day, []).append(dict(each.readings))
            if each.renewed:
                self._renewals.add(each.day)

    def knows(self, event: Measured) -> bool:
        if event.renewed and event.day not in self._renewals:
            return False
        return any(_holds(known, event.readings) for known in self.days.get(event.day, ()))

    def add(self, at: int, event: Measured) -> None:
        self.new_rows.append(at)
        if event.renewed:
            self._renewals.add(event.day)
        self.days.setdefault(event.day, []).append(event.readings)


def _holds(known: _Readings, readings: _Readings) -> bool:
    return all(known.get(key, ())[: len(values)] == values for key, values in readings.items())
