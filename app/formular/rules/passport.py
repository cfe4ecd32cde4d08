"""The passport form of one kind of component."""

from functools import cached_property

from formular.rules.conditions import Attributes
from formular.rules.fields import Definition, Field, Preset, parse_fields
from formular.text import Text


class Section(Definition, frozen=True, kw_only=True, rename={"fields": "field"}):
    key: str
    title: Text
    fields: tuple[Field, ...]


class PassportForm(
    Definition, frozen=True, kw_only=True, dict=True, rename={"sections": "section", "presets": "preset"}
):
    kind: str
    title: Text
    #: The standard with its edition.
    document: Text
    #: The place of this kind in lists.
    order: int
    sections: tuple[Section, ...]
    presets: tuple[Preset, ...] = ()
    #: The kinds of instrument that the checklists name.
    instruments: dict[str, Text] = {}
    #: Facts that the rules derive from a component's history; conditions may use them like attributes.
    facts: dict[str, Text] = {}

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return tuple(field for section in self.sections for field in section.fields)

    @cached_property
    def by_key(self) -> dict[str, Field]:
        return {field.key: field for field in self.fields}

    @property
    def defaults(self) -> Attributes:
        return dict(self._defaults)

    @cached_property
    def _defaults(self) -> Attributes:
        return parse_fields(self.fields, {field.key: field.default for field in self.fields}, partial=True)

    @property
    def titles(self) -> dict[str, Text]:
        return {field.key: field.title for field in self.fields} | self.facts
