"""What the four lists share: columns, a template, an export, and the plan of an import."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from formular.errors import InputError, Refusal
from formular.exchange.plan import Item, Plan
from formular.exchange.tables.columns import Row, match_columns, preview
from formular.exchange.tables.spreadsheets import Cell, write_table
from formular.rules.fields import Field, Quantity, parse_value
from formular.rules.table import Table
from formular.text import Language, Text, _, join
from formular.workshop.ledger import codes
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Role
from formular.workshop.progress import Progress, unwatched

#: A row of an export by field key, in stored form. Blanks are left out.
Values = Mapping[str, object]
CODE = Field(key="code", title=_("Tag code"), kind="text")
#: How people head the column of stamped numbers, whatever the kind calls it.
NUMBER_NAMES = dict.fromkeys(("номер", "номер детали", "клеймо"), "number")
_T = TypeVar("_T")


class Listing(ABC):
    title: Text
    fields: tuple[Field, ...]
    #: Whose approval an import needs.
    role: Role | None = None
    #: Further names of columns, in lower case, with their keys.
    aliases: Mapping[str, str] = {}

    @abstractmethod
    def stored(self, depot: Depot, progress: Progress) -> Iterable[Values]:
        """The list as the depot has it."""

    @abstractmethod
    def survey(self, depot: Depot, rows: Sequence[Row], progress: Progress) -> Iterable[Item]:
        """What importing would do: an item for each row, in any order. These rows have no bad cell."""

    def suggested(self, depot: Depot) -> Iterable[Values]:
        """The rows that a template starts with."""
        return ()

    @cached_property
    def by_key(self) -> dict[str, Field]:
        return {field.key: field for field in self.fields}

    def match(self, header: Sequence[str]) -> dict[int, str]:
        """Field keys by column, wherever the header leaves no doubt."""
        return match_columns(self.fields, [self.aliases.get(name.casefold(), name) for name in header])

    def plan(
        self,
        depot: Depot,
        name: str,
        table: Table,
        mapping: Mapping[int, str],
        progress: Progress = unwatched,
    ) -> Plan:
        """`name` is the file's. Columns that `mapping` leaves out are not read."""
        if not table.rows:
            raise Refusal(_("The table has no rows under its header."))
        if not mapping:
            raise Refusal(_("No column is recognised. Say which field each one holds."))
        rows: list[Row] = []
        for row in preview(self.fields, table, mapping):
            progress(len(rows), len(table.rows))
            rows.append(Row(row.line, {key: text for key, text in row.values.items() if text}, row.errors))
        sound = [row for row in rows if not row.errors]
        unread = [self._bad(row, row.errors) for row in rows if row.errors]

        def survey(depot: Depot, progress: Progress) -> list[Item]:
            return sorted([*unread, *self.survey(depot, sound, progress)], key=lambda item: item.line)

        title = _("Import of {name} ({list})", name=name, list=self.title)
        return Plan(depot, title, survey, self.role, progress)

    def write_template(self, depot: Depot, path: Path, language: Language) -> int:
        rows = list(self.suggested(depot))
        self._write(path, self.fields, rows, language)
        return len(rows)

    def export(self, depot: Depot, path: Path, language: Language, progress: Progress = unwatched) -> int:
        """Columns that are empty throughout are left out. Returns how many rows were written."""
        with depot.db.snapshot():
            rows = list(self.stored(depot, progress))
        used = {key for row in rows for key in row}
        wide = self.widened(list(used))
        fields = [field for field in wide.fields if field.key in used] or wide.fields
        wide._write(path, fields, watched(rows, progress), language)
        return len(rows)

    def widened(self, keys: Sequence[str]) -> "Listing":
        """This list with a field for each of the keys, where its columns can vary."""
        return self

    def name_of(self, row: Row) -> str:
        """What the preview calls a row."""
        return row.values.get("number") or row.values.get("code", "")

    def refused(self, row: Row, refusal: Refusal) -> Item:
        if isinstance(refusal, InputError):
            return self._bad(row, {refusal.key.removeprefix("component."): refusal.reason})
        return Item("error", self.name_of(row), refusal.message, line=row.line)

    def _bad(self, row: Row, errors: Mapping[str, Text]) -> Item:
        def title(key: str) -> Text | str:
            field = self.by_key.get(key) or self.by_key.get(f"{key}.min")
            return field.title if field else key

        details = join(join([title(key), reason], ": ") for key, reason in errors.items())
        return Item("error", self.name_of(row), details, line=row.line)

    def _write(self, path: Path, fields: Sequence[Field], rows: Iterable[Values], language: Language) -> None:
        captions = [field.caption(language) for field in fields]
        understood = self.match(captions)
        header = [
            caption if understood.get(at) == field.key else field.key
            for at, (field, caption) in enumerate(zip(fields, captions, strict=True))
        ]
        cells = ([_cell(field, row.get(field.key), language) for field in fields] for row in rows)
        write_table(path, header, cells, language, self.title)


def watched(things: Sequence[_T], progress: Progress) -> Iterator[_T]:
    for done, thing in enumerate(things):
        progress(done, len(things))
        yield thing


def is_same(quantity: Quantity, one: object, other: object) -> bool:
    """230.50 is 230.5: Excel drops such zeros."""
    if one != other and quantity.numeric and one is not None and other is not None:
        return Decimal(str(one)) == Decimal(str(other))
    return one == other


def tag_code(typed: str) -> str:
    digits = codes.digits_of(typed)
    if codes.target_of(digits) != "component":
        raise InputError("code", _("“{code}” is not a tag code; check its 16 digits", code=typed[:40]))
    return digits


def repeated(line: int) -> Refusal:
    return Refusal(_("it repeats line {line}; delete one of the two", line=line))


def _cell(field: Field, value: object, language: Language) -> Cell:
    if value is None or isinstance(value, bool | Text):
        return value
    text = str(value)
    if field.numeric:
        return Decimal(text)
    if field.kind == "date":
        return date.fromisoformat(text)
    if text in field.choices:
        name = field.choices[text](language)
        return name if parse_value(field, name, field.key) == text else text
    return text
