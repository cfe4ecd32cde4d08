"""A calculation: a form of inputs from a data file, and a typed function that does the working."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_type_hints

import msgspec

from formular.errors import Refusal
from formular.rules.conditions import Attribute, may_hold
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.fields import Definition, Field, Preset, describe_value, parse_fields
from formular.rules.report import Grid, Report
from formular.rules.working import Working
from formular.text import BLANK, Text, _, join


class CalculationForm(Definition, frozen=True, kw_only=True, rename={"fields": "field", "presets": "preset"}):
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


@dataclass(frozen=True)
class Calculation:
    form: CalculationForm
    #: Its parameter `inputs` is annotated with a Struct, into which the parsed form is converted.
    run: Callable[[Any, Working], None]
    prefill: Callable[[Evidence, Sequence[SavedRun]], dict[str, Any]] | None = None

    def parse(self, given: object) -> dict[str, Any]:
        return parse_fields(self.form.fields, given)

    def __call__(self, given: object) -> Report:
        values = self.parse(given)
        inputs = msgspec.convert(values, get_type_hints(self.run)["inputs"], strict=False)
        working = Working(self.form.title, self.form.document)
        try:
            self.run(inputs, working)
        except ArithmeticError:
            raise Refusal(_("the inputs are too large or too small for the formulas")) from None
        return working.report(_input_tables(self.form.fields, values))

    def from_passport(self, attributes: Mapping[str, Attribute], runs: Sequence[SavedRun]) -> dict[str, Any]:
        """Inputs for a component: the attributes of the same keys, and what `prefill` adds."""
        given = {field.key: attributes[field.key] for field in self.form.fields if field.key in attributes}
        return given | self.prefill(Evidence(attributes), runs) if self.prefill else given

    def from_history(self, attributes: Mapping[str, Attribute], runs: Sequence[SavedRun]) -> dict[str, Any]:
        """Those of a component's inputs that cannot be typed over."""
        keys = {field.key for field in self.form.fields if field.history}
        return {key: value for key, value in self.from_passport(attributes, runs).items() if key in keys}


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
