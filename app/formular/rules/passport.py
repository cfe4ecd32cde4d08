"""The passport form of one kind of component."""

from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache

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
    #: The words for the values of those that are one of several.
    fact_choices: dict[str, dict[str, Text]] = {}

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return tuple(field for section in self.sections for field in section.fields)

    @cached_property
    def by_key(self) -> dict[str, Field]:
        return {field.key: field for field in self.fields}

    def parse(self, given: object, path: str = "") -> Attributes:
        """As a partial `parse_fields`. An import repeats the same few texts, so their values are kept."""
        if not (isinstance(given, Mapping) and given.keys() <= self.by_key.keys()):
            return parse_fields(self.fields, given, path, partial=True)
        parsed: Attributes = {}
        for key, value in given.items():
            parsed |= (self._parse_text if isinstance(value, str) else self._parse_one)(key, value, path)
        return parsed

    def _parse_one(self, key: str, value: object, path: str) -> Attributes:
        return parse_fields([self.by_key[key]], {key: value}, path, partial=True)

    @cached_property
    def _parse_text(self) -> Callable[[str, object, str], Attributes]:
        return lru_cache(maxsize=16384)(self._parse_one)

    @property
    def defaults(self) -> Attributes:
        return dict(self._defaults)

    @cached_property
    def _defaults(self) -> Attributes:
        return parse_fields(self.fields, {field.key: field.default for field in self.fields}, partial=True)

    @property
    def titles(self) -> dict[str, Text]:
        return {field.key: field.title for field in self.fields} | self.facts
