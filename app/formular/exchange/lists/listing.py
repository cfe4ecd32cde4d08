"""What the lists share: columns, a template, an export, and the survey of an import's rows."""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import groupby, islice
from pathlib import Path
from typing import Generic, TypeVar

from formular.errors import InputError, Refusal
from formular.exchange.lists.source import Source
from formular.exchange.plan import Item
from formular.exchange.tables.cells import TRUTH, is_negative
from formular.exchange.tables.columns import Row
from formular.exchange.tables.names import Names
from formular.exchange.tables.spreadsheets import Cell, write_table
from formular.rules.checklist import Step
from formular.rules.fields import Field, Quantity, parse_value
from formular.standards import catalog
from formular.text import Language, Text, _, join
from formular.workshop.ledger import codes, numbers
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Role
from formular.workshop.progress import Progress, unwatched

#: A row of an export by field key, in stored form. Blanks are left out.
Values = Mapping[str, object]
CODE = Field(key="code", title=_("Tag code"), kind="text")
#: How people head the column of stamped numbers, whatever the kind calls it.
_NUMBER_NAMES = "номер|(номер|no) детали|клеймо"
DATE_NAMES = (
    r"дата( и время)?( проведения)?( (зам|обм|пром|изм|осм|контр|провер|ремонт|поступл)\w*)?( дд мм гг(гг)?)?"
    r"|число месяц( и)? год|date( of)?( measur\w+| inspect\w+)?|(measurement|inspection) date|measured on"
)
NEWCOMER = _("There is no such passport: one will be registered.")
#: What was made of so many rows is kept; further ones are read again when needed, which is slower.
KEPT_ROWS = 20_000
#: The sheet and the line at which something was first met.
Seen = dict[object, tuple[str, int]]
_T = TypeVar("_T")


class Listing(ABC):
    title: Text
    fields: tuple[Field, ...]
    #: Whose approval an import needs.
    role: Role | None = None
    #: Of component, where its rows are about one kind.
    kind = ""
    #: As in `Names`; the kind's own are added.
    usual: Mapping[str, str] = {}
    #: Whether it reads whatever fits in a workbook, and passes over other sheets and columns of words.
    takes_every_sheet = False

    @abstractmethod
    def stored(self, depot: Depot, progress: Progress) -> Iterable[Values]:
        """The list as the depot has it."""

    @abstractmethod
    def survey(self, depot: Depot, rows: Sequence[Row], source: Source, progress: Progress) -> Iterable[Item]:
        """What importing would do: an item for each row, in any order. These rows have no bad cell."""

    def suggested(self, depot: Depot) -> Iterable[Values]:
        """The rows that a template starts with."""
        return ()

    @cached_property
    def by_key(self) -> dict[str, Field]:
        return {field.key: field for field in self.fields}

    @cached_property
    def names(self) -> Names:
        if not self.kind:
            return Names(self.fields, self.usual)
        journal, usual = catalog.journal(self.kind), {"number": _NUMBER_NAMES, **self.usual}
        usual |= {key: "|".join(filter(None, [name, usual.get(key)])) for key, name in journal.names.items()}
        return Names(self.fields, usual, journal.filler, catalog.rules(self.kind).numbering)

    def lacking(self, keys: Collection[str]) -> Text | None:
        """Why a sheet whose columns are read as these fields cannot be this list."""
        return None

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
            return self.bad(row, {refusal.key.removeprefix("component."): refusal.reason})
        return Item("error", self.name_of(row), refusal.message, line=row.line, sheet=row.sheet)

    def bad(self, row: Row, errors: Mapping[str, Text]) -> Item:
        def title(key: str) -> Text | str:
            field = self.by_key.get(key) or self.by_key.get(f"{key}.min")
            return field.title if field else key

        details = join(join([title(key), reason], ": ") for key, reason in errors.items())
        return Item("error", self.name_of(row), details, line=row.line, sheet=row.sheet)

    def _write(self, path: Path, fields: Sequence[Field], rows: Iterable[Values], language: Language) -> None:
        captions = [field.caption(language) for field in fields]
        understood = self.names.match(captions)
        header = [
            caption if understood.get(at) == field.key else field.key
            for at, (field, caption) in enumerate(zip(fields, captions, strict=True))
        ]
        cells = ([_cell(field, row.get(field.key), language) for field in fields] for row in rows)
        write_table(path, header, cells, language, self.title)


@dataclass(frozen=True, slots=True)
class Later(Generic[_T]):
    """A call about a part's rows, which reads them again: a million parsed rows would not fit in memory."""

    call: Callable[..., _T]
    places: int | Sequence[int]
    code: str

    def __call__(self, *more: object) -> _T:
        return self.call(self.places, self.code, *more)


def watched(things: Sequence[_T], progress: Progress) -> Iterator[_T]:
    for done, thing in enumerate(things):
        progress(done, len(things))
        yield thing


def by_part(
    kind: str, rows: Sequence[Row], progress: Progress, with_twins: bool = False
) -> Iterator[list[tuple[int, Row]]]:
    """The rows with their places, grouped by tag code and else by number; `with_twins`, by number first."""

    def key(row: Row) -> str:
        number, code = row.values.get("number"), row.values.get("code", "")
        return numbers.key(kind, number) if number and (with_twins or not code) else codes.digits_of(code)

    keys = list(map(key, watched(rows, progress)))
    order = array("L", sorted(range(len(keys)), key=keys.__getitem__))
    sizes = array("L", (len(list(group)) for _key, group in groupby(order, keys.__getitem__)))
    del keys  # Their memory is needed for the items.
    places = watched(order, progress)
    for size in sizes:
        yield [(at, rows[at]) for at in islice(places, size)]


@lru_cache(maxsize=8192)
def shared(text: Text) -> Text:
    """One copy of what many rows are told."""
    return text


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


def refuse_repeat(seen: Seen, mark: object, row: Row) -> None:
    """Of the rows that have one mark, only the first is taken."""
    sheet, line = seen.setdefault(mark, (row.sheet, row.line))
    if (sheet, line) != (row.sheet, row.line):
        place = f"{line} ({sheet})" if sheet else line
        raise Refusal(_("it repeats line {line}; delete one of the two", line=place))


def _cell(field: Field, value: object, language: Language) -> Cell:
    if isinstance(value, bool) and (is_negative(field.title.ru) or is_negative(field.title.en)):
        return TRUTH[value]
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


def key_of(step: Step, position: int) -> str:
    """Of the column that holds one of a step's readings."""
    return step.key if (step.count, position) == (1, 0) else f"{step.key}.{position + 1}"


def column_of(step: Step, position: int) -> Field:
    key = key_of(step, position)
    title = step.title if key == step.key else join([step.title, step.point(position)], ", ")
    return Field(key=key, title=title, kind=step.kind, unit=step.unit, choices=step.choices, range=step.range)
