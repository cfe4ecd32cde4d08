"""Passports of one kind as a table: a row for each."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import msgspec

from formular.errors import InputError, Refusal
from formular.exchange.lists.listing import (
    CODE,
    KEPT_ROWS,
    Later,
    Listing,
    Seen,
    Values,
    by_part,
    is_same,
    refuse_repeat,
    shared,
    tag_code,
    watched,
)
from formular.exchange.lists.source import Source
from formular.exchange.plan import Item, change
from formular.exchange.tables.columns import Row
from formular.rules.conditions import Attributes
from formular.rules.fields import Field, describe_value, parse_fields
from formular.rules.limits import Figure
from formular.rules.sheet import passport_warnings
from formular.standards import catalog
from formular.store import components
from formular.text import BLANK, _, join
from formular.workshop.ledger import codes, history, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.parts import passports
from formular.workshop.progress import Progress

_PARTS = {"min": _("figure|least"), "max": _("figure|greatest"), "source": _("figure|source")}
_TWIN = _("Another passport has the same number.")


class Passports(Listing):
    def __init__(self, kind: str, only: Sequence[str] | None = None) -> None:
        """`only` holds the tag codes to export, instead of every passport of the kind."""
        form = catalog.passport_form(kind)
        self.kind, self._only = kind, only
        self.title, self._rules = form.title, catalog.rules(kind)
        self._own = {field.key: field for field in form.fields if not field.composed}
        self._kept: dict[object, Attributes] = {}
        self._figures = {key for key, field in self._own.items() if field.kind == "figure"}
        self.fields = (CODE, *(column for field in self._own.values() for column in _columns(field)))

    def stored(self, depot: Depot, progress: Progress) -> Iterator[Values]:
        query = components.Query(kind=self.kind, order="number", descending=False)
        listed = [row.code for row in components.find(depot.db, query)] if self._only is None else self._only
        for code in watched(listed, progress):
            component = history.load_passport(depot, code)
            values: dict[str, object] = {"code": component.code}
            for key, value in component.attributes.items():
                if isinstance(value, Figure):
                    values |= {f"{key}.{part}": each for part, each in msgspec.to_builtins(value).items()}
                else:
                    values[key] = value
            yield values

    def survey(self, depot: Depot, rows: Sequence[Row], source: Source, progress: Progress) -> Iterator[Item]:
        named = {
            codes.digits_of(row.values["code"]) for row in watched(rows, progress) if "code" in row.values
        }
        register, seen = partial(self._passport, rows), Seen()
        for group in by_part(self.kind, rows, progress, with_twins=True):
            number = group[0][1].values.get("number")
            stored = [each.code for each in numbers.twins(depot.db, self.kind, number)] if number else []
            free = [history.load(depot, code) for code in stored if code not in named]
            found = [
                *((at, self._by_code(depot, row, seen)) for at, row in group if "code" in row.values),
                *self._by_number([each for each in group if "code" not in each[1].values], free),
            ]
            twins = number and len({*stored, *(item.code for _at, item in found if item.code)}) > 1
            for at, item in found:
                if twins and item.status in ("new", "changed"):
                    item = replace(item, warning=shared(join([_TWIN, item.warning], " ")))
                yield replace(item, passport=Later(register, at, item.code)) if item.status == "new" else item

    def _by_code(self, depot: Depot, row: Row, seen: Seen) -> Item:
        """An unknown code is kept, so that the tag printed elsewhere scans here."""
        try:
            code = tag_code(row.values["code"])
            refuse_repeat(seen, code, row)
            known = components.get(depot.db, code)
            if known is None:
                return self._new(row, self._parsed(row), code)
            if known.kind != self.kind:
                raise InputError("code", _("it belongs to another kind of component"))
            return self._update(row, history.load(depot, code))
        except Refusal as refusal:
            return self.refused(row, refusal)

    def _by_number(
        self, rows: Sequence[tuple[int, Row]], free: Sequence[Component]
    ) -> Iterator[tuple[int, Item]]:
        """Rows that share a number, and the passports that have it. Twins are told apart by what they say."""
        unclaimed = {frozenset(each.attributes.items()): each for each in free}
        left, seen = {each.code: each for each in free}, Seen()
        unmatched: list[tuple[int, Row, Attributes | Refusal]] = []
        for at, row in rows:
            try:
                attributes = self._parsed(row)
            except Refusal as refusal:  # With what a stored passport says it may yet be whole.
                unmatched.append((at, row, refusal))
                continue
            try:
                refuse_repeat(seen, content := frozenset(attributes.items()), row)
            except Refusal as refusal:
                yield at, self.refused(row, refusal)
                continue
            if same := unclaimed.get(content):
                del left[same.code]
                yield at, Item("unchanged", same.number, line=row.line, sheet=row.sheet, code=same.code)
            else:
                unmatched.append((at, row, attributes))
        spellings = Counter(row.values.get("number") for _at, row, _parsed in unmatched)
        for at, row, parsed in unmatched:
            yield at, self._unmatched(row, parsed, list(left.values()), spellings)

    def _unmatched(
        self,
        row: Row,
        parsed: Attributes | Refusal,
        left: Sequence[Component],
        spellings: Counter[str | None],
    ) -> Item:
        """Of twins that differ only in spelling, the exact spelling is meant."""
        number = row.values.get("number")
        exact = [each for each in left if each.number == number]
        if len(exact) == spellings[number] == 1 or len(left) == spellings.total() == 1:
            return self._update(row, (exact or left)[0])
        if left:
            doubt = _("it is unclear which passport with this number is meant; give the tag code")
            return self.refused(row, InputError("number", doubt))
        if isinstance(parsed, Refusal):
            return self.refused(row, parsed)
        return self._new(row, parsed, codes.new_code("component"))

    def _new(self, row: Row, attributes: Attributes, code: str) -> Item:
        warning = shared(join(passport_warnings(self._rules, attributes), " "))
        return Item("new", str(attributes["number"]), BLANK, warning, row.line, code, sheet=row.sheet)

    def _passport(self, rows: Sequence[Row], at: int, code: str) -> passports.New:
        return passports.New(code, self.kind, self._parsed(rows[at]))

    def _parsed(self, row: Row) -> Attributes:
        cells = tuple(row.values.items())
        attributes = self._kept.get(cells) or passports.parse(self.kind, self._given(row, {}))
        if len(self._kept) < KEPT_ROWS:
            self._kept[cells] = attributes
        return attributes

    def _update(self, row: Row, component: Component) -> Item:
        """An empty cell leaves its field as it is."""
        code, old = (
            component.code,
            {key: each for key, each in component.attributes.items() if key in self._own},
        )
        given = self._given(row, old)
        if "code" not in row.values:
            del given["number"]  # It matched, so the stored spelling stands.
        try:
            new = parse_fields([self._own[key] for key in given], given, partial=True)
            new = {
                key: value for key, value in new.items() if not is_same(self._own[key], value, old.get(key))
            }
            if not new:
                return Item("unchanged", component.number, line=row.line, sheet=row.sheet, code=code)
            passports.parse(self.kind, old | new)
        except Refusal as refusal:
            return self.refused(row, refusal)
        doubted = passports.needs_approval(component, old | new)
        return Item(
            "changed",
            component.number,
            join(
                change(field.caption, describe_value(field, old.get(key)), describe_value(field, new[key]))
                for key, field in self._own.items()
                if key in new
            ),
            _("This can change a verdict: the part will be in doubt until the change is approved.")
            if doubted
            else BLANK,
            line=row.line,
            sheet=row.sheet,
            code=code,
            write=lambda depot, _by: passports.edit(depot, code, new),
        )

    def _given(self, row: Row, old: Mapping[str, object]) -> dict[str, Any]:
        """A row as a passport's input: a figure's three columns become one value."""
        given: dict[str, Any] = {}
        for column, text in row.values.items():
            key, _dot, part = column.partition(".")
            if key in self._figures:
                given.setdefault(key, msgspec.to_builtins(old.get(key, {})))[part] = text
            elif key != "code":
                given[key] = text
        return given


def _columns(field: Field) -> list[Field]:
    if field.kind != "figure":
        return [field]
    return [
        Field(
            key=f"{field.key}.{part}",
            title=join([field.title, name], ": "),
            kind="text" if part == "source" else "number",
            unit="" if part == "source" else field.unit,
        )
        for part, name in _PARTS.items()
    ]
