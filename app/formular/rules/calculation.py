"""A calculation: a form of inputs from a data file, and a typed function that does the working."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, get_type_hints

import msgspec

from formular.errors import Refusal
from formular.rules.conditions import Attribute, may_hold
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.fields import Definition, Field, Preset, describe_value, parse_fields
from formular.rules.report import Grid, Report
from formular.rules.table import SourceFile
from formular.rules.working import Working
from formular.text import BLANK, Text, _, join


class FormSection(Definition, frozen=True, kw_only=True):
    title: Text
    keys: tuple[str, ...]
    #: Folded away until it is opened or holds a value.
    rare: bool = False


class CalculationForm(
    Definition,
    frozen=True,
    kw_only=True,
    rename={"fields": "field", "presets": "preset", "sections": "section"},
):
    name: str
    kind: str
    title: Text
    summary: Text
    document: Text
    clause: str
    #: The module of the standard's package that has `run(inputs, working)` and, optionally, `prefill`.
    module: str
    fields: tuple[Field, ...]
    example: dict[str, Any]
    presets: tuple[Preset, ...] = ()
    #: The fields that no section names come first.
    sections: tuple[FormSection, ...] = ()
    #: The inputs that cannot differ from a component's passport; `group.member` names one in a group.
    as_in_passport: tuple[str, ...] = ()
    #: The inputs describe a thing, and may say more of it than this case asks. Otherwise an input
    #: whose `when` does not hold is disputed, since it would go unused.
    takes_spare_inputs: bool = False


@dataclass(frozen=True)
class Calculation:
    form: CalculationForm
    #: Its parameter `inputs` is annotated with a Struct, into which the parsed form is converted.
    run: Callable[[Any, Working], None]
    prefill: Callable[[Evidence, Sequence[SavedRun]], dict[str, Any]] | None = None

    def parse(self, given: object) -> dict[str, Any]:
        return parse_fields(self.form.fields, given)

    def __call__(self, given: object, passport: Mapping[str, Attribute] | None = None) -> Report:
        values = self.parse(given)
        inputs = msgspec.convert(values, get_type_hints(self.run)["inputs"], strict=False)
        working = Working(self.form.title, self.form.document)
        try:
            self.run(inputs, working)
        except ArithmeticError:
            raise Refusal(_("the inputs are too large or too small for the formulas")) from None
        if not self.form.takes_spare_inputs:
            # A choice left blank may have been settled by the run, which gives it as a result.
            settled = {key: value for key, value in working.results.items() if isinstance(value, str)}
            for key, title in _unused(self.form.fields, settled | values):
                why = _("“{field}” is given, but the other inputs leave it unused.", field=title)
                working.dispute(key, "", why)
        for file in (value for value in values.values() if isinstance(value, SourceFile)):
            for warning in file.warnings():
                working.warn(warning)
        for warning in dict.fromkeys(_queries(self.form.fields, values)):
            working.warn(warning)
        if passport:
            self._hold_to_passport(values, passport, working)
        return working.report(_input_tables(self.form.fields, values))

    def _hold_to_passport(
        self, values: Mapping[str, Any], passport: Mapping[str, Attribute], working: Working
    ) -> None:
        known = self.from_passport(passport, ())
        for key in self.form.as_in_passport:
            field, typed = _find(self.form.fields, values, key)
            stated = _find(self.form.fields, known, key)[1]
            if typed is None or stated is None:
                continue
            if Decimal(typed) != Decimal(stated) if field.numeric else typed != stated:
                why = _(
                    "“{field}” differs from the passport, which gives {value}.",
                    field=field.title,
                    value=describe_value(field, stated),
                )
                working.dispute(key, "", why)

    def from_passport(self, attributes: Mapping[str, Attribute], runs: Sequence[SavedRun]) -> dict[str, Any]:
        """Inputs for a component: the attributes of the same keys, and what `prefill` adds."""
        given = {field.key: attributes[field.key] for field in self.form.fields if field.key in attributes}
        return given | self.prefill(Evidence(attributes), runs) if self.prefill else given

    def from_history(self, attributes: Mapping[str, Attribute], runs: Sequence[SavedRun]) -> dict[str, Any]:
        """Those of a component's inputs that cannot be typed over."""
        keys = {field.key for field in self.form.fields if field.history}
        return {key: value for key, value in self.from_passport(attributes, runs).items() if key in keys}


def _unused(fields: Sequence[Field], values: Mapping[str, Any]) -> Iterator[tuple[str, Text]]:
    """The key and title of each input that was set although its condition does not hold."""
    defaults = parse_fields(fields, {field.key: field.default for field in fields}, partial=True)
    for field in fields:
        if values.get(field.key) in (None, [], {}, defaults.get(field.key)):
            continue
        if not may_hold(field.when, values):
            yield field.key, field.title
        elif field.kind == "group":
            for key, title in _unused(field.fields, values[field.key]):
                yield f"{field.key}.{key}", join([field.title, title], ": ")


def _queries(fields: Sequence[Field], values: Mapping[str, Any]) -> Iterator[Text]:
    for field in fields:
        if field.key not in values or not may_hold(field.when, values):
            continue
        given = values[field.key]
        if field.kind in ("group", "table"):
            for row in given if field.kind == "table" else [given]:
                yield from _queries(field.fields, row)
        else:
            yield from field.queries(field.title, [given])


def _find(fields: Sequence[Field], values: Mapping[str, Any], path: str) -> tuple[Field, Any]:
    key, _dot, member = path.partition(".")
    field = next(each for each in fields if each.key == key)
    return _find(field.fields, values.get(key, {}), member) if member else (field, values.get(key))


def _input_tables(fields: Sequence[Field], values: Mapping[str, Any]) -> list[Grid]:
    tables = [Grid(BLANK, (_("Quantity"), _("Value")), tuple(_input_rows(fields, values, BLANK)))]
    for field in fields:
        if field.kind == "table" and values.get(field.key) and may_hold(field.when, values):
            columns = [each for each in field.fields if any(each.key in row for row in values[field.key])]
            rows = (
                tuple(describe_value(each, row.get(each.key)) for each in columns)
                for row in values[field.key]
            )
            tables.append(Grid(field.title, tuple(each.caption for each in columns), tuple(rows)))
    return [table for table in tables if table.rows]


def _input_rows(
    fields: Sequence[Field], values: Mapping[str, Any], group: Text
) -> Iterator[tuple[Text, Text]]:
    for field in fields:
        if field.key in values and field.kind != "table" and may_hold(field.when, values):
            if field.kind == "group":
                yield from _input_rows(field.fields, values[field.key], field.title)
            else:
                yield join([group, field.caption], ": "), describe_value(field, values[field.key])
