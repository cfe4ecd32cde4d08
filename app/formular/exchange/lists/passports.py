"""Passports of one kind as a table: a row for each."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import msgspec

from formular.errors import InputError, Refusal
from formular.exchange.lists.listing import (
    CODE,
    NUMBER_NAMES,
    Listing,
    Values,
    is_same,
    repeated,
    tag_code,
    watched,
)
from formular.exchange.plan import Item, change
from formular.exchange.tables.columns import Row
from formular.rules.conditions import Attributes
from formular.rules.fields import Field, describe_value, parse_fields
from formular.rules.limits import Figure
from formular.rules.search import fold
from formular.rules.sheet import passport_warnings
from formular.standards import catalog
from formular.store import components
from formular.text import BLANK, _, join
from formular.workshop.ledger import codes, history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.parts import passports
from formular.workshop.progress import Progress

_PARTS = {"min": _("figure|least"), "max": _("figure|greatest"), "source": _("figure|source")}
_TWIN = _("Another passport has the same number.")


class Passports(Listing):
    aliases = NUMBER_NAMES

    def __init__(self, kind: str, only: Sequence[str] | None = None) -> None:
        """`only` holds the tag codes to export, instead of every passport of the kind."""
        form = catalog.passport_form(kind)
        self.kind, self._only = kind, only
        self.title, self._rules = form.title, catalog.rules(kind)
        self._own = {field.key: field for field in form.fields if not field.composed}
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

    def survey(self, depot: Depot, rows: Sequence[Row], progress: Progress) -> Iterator[Item]:
        by_number = defaultdict(list)
        for row in rows:
            number = row.values.get("number", "")
            by_number[fold(number) or number].append(row)
        named = {codes.digits_of(row.values["code"]) for row in rows if "code" in row.values}
        lines: dict[str, int] = {}
        done = 0
        for number, group in by_number.items():
            stored = components.numbered(depot.db, self.kind, group[0].values["number"]) if number else []
            free = [history.load(depot, each.code) for each in stored if each.code not in named]
            items = [
                *(self._by_code(depot, row, lines) for row in group if "code" in row.values),
                *self._by_number([row for row in group if "code" not in row.values], free),
            ]
            twins = (
                len({each.code for each in stored} | {each.code for each in items if each.code}) > 1
                and number
            )
            for item in items:
                progress(done := done + 1, len(rows))
                yield (
                    replace(item, warning=join([_TWIN, item.warning], " "))
                    if twins and (item.write or item.passport)
                    else item
                )

    def _by_code(self, depot: Depot, row: Row, lines: dict[str, int]) -> Item:
        """An unknown code is kept, so that the tag printed elsewhere scans here."""
        try:
            code = tag_code(row.values["code"])
            if lines.setdefault(code, row.line) != row.line:
                raise repeated(lines[code])
            known = components.get(depot.db, code)
            if known is None:
                return self._new(row, passports.parse(self.kind, self._given(row, {})), code)
            if known.kind != self.kind:
                raise InputError("code", _("it belongs to another kind of component"))
            return self._update(row, history.load(depot, code))
        except Refusal as refusal:
            return self.refused(row, refusal)

    def _by_number(self, rows: Sequence[Row], free: Sequence[Component]) -> Iterator[Item]:
        """Rows that share a number, and the passports that have it. Twins are told apart by what they say."""
        unclaimed = {frozenset(each.attributes.items()): each for each in free}
        left = {each.code: each for each in free}
        lines: dict[object, int] = {}
        unmatched: list[tuple[Row, Attributes | Refusal]] = []
        for row in rows:
            try:
                attributes = passports.parse(self.kind, self._given(row, {}))
            except Refusal as refusal:  # With what a stored passport says it may yet be whole.
                unmatched.append((row, refusal))
                continue
            content = frozenset(attributes.items())
            if lines.setdefault(content, row.line) != row.line:
                yield self.refused(row, repeated(lines[content]))
            elif same := unclaimed.get(content):
                yield Item("unchanged", left.pop(same.code).number, line=row.line, code=same.code)
            else:
                unmatched.append((row, attributes))
        doubt = _("it is unclear which passport with this number is meant; give the tag code")
        for row, parsed in unmatched:
            if len(left) == len(unmatched) == 1:
                yield self._update(row, *left.values())
            elif left:
                yield self.refused(row, InputError("number", doubt))
            elif isinstance(parsed, Refusal):
                yield self.refused(row, parsed)
            else:
                yield self._new(row, parsed, codes.new_code("component"))

    def _new(self, row: Row, attributes: Attributes, code: str) -> Item:
        return Item(
            "new",
            str(attributes["number"]),
            warning=join(passport_warnings(self._rules, attributes), " "),
            line=row.line,
            code=code,
            passport=passports.New(code, self.kind, attributes),
        )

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
                return Item("unchanged", component.number, line=row.line, code=code)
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
