"""A file that is to be imported, and the user's choices of how to read it."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from formular.errors import Refusal
from formular.exchange.lists.shorthand import side_column
from formular.exchange.tables import table_limits
from formular.exchange.tables.dates import is_day_first, is_either_order
from formular.exchange.tables.names import Names
from formular.exchange.tables.reading import read_sheets
from formular.exchange.tables.words import is_nothing, is_value, sides_in
from formular.rules.table import Table
from formular.text import BLANK, Text, _
from formular.workshop.files import read_file
from formular.workshop.ledger.depot import Depot


@dataclass(frozen=True)
class Choices:
    #: By a column's label, what it is read as; blank leaves it out. The others go by their names.
    columns: Mapping[str, str] = field(default_factory=dict)
    #: Leave out the rows that have errors, instead of stopping at them.
    skip_bad: bool = False
    #: Whether 01/02/2024 begins with the day, where its column does not show it.
    day_first: bool | None = None


class Column(NamedTuple):
    #: Its name, made unique; its number where it has none.
    label: str
    #: One of `Names.uses`; blank if it is left out.
    use: str
    why: Text
    #: Left out though it may hold what the list keeps, so that somebody should look at it.
    doubtful: bool
    example: str
    #: It says which side each row is about.
    tells_side: bool = False


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes
    tables: Sequence[Table]

    @classmethod
    def read(
        cls,
        path: Path,
        encoding: str | None = None,
        sheet: str | None = None,
        header_lines: range | None = None,
    ) -> "Source":
        content = read_file(path, table_limits.MAX_FILE_BYTES)
        tables = read_sheets(path.name, content, encoding=encoding, sheet=sheet, header_lines=header_lines)
        return cls(path.name, content, tables)

    @property
    def labels(self) -> list[str]:
        """Those of every sheet's columns, each once."""
        return list(dict.fromkeys(label for table in self.tables for label in _labels(table.header)))

    @property
    def has_unclear_dates(self) -> bool:
        """Whether `Choices.day_first` has anything to settle."""
        columns = (
            {row[at] for row in table.rows} for table in self.tables for at in range(len(table.header))
        )
        return any(any(map(is_either_order, cells)) and is_day_first(cells) is None for cells in columns)

    def remembered(self, depot: Depot, what: str) -> tuple[str, dict[str, str]]:
        """The scope and the columns that were kept for files with this header."""
        return depot.setting(self._setting(what), tuple[str, dict[str, str]], ("", {}))

    def remember(self, depot: Depot, what: str, scope: str, columns: Mapping[str, str]) -> None:
        depot.set_setting(self._setting(what), (scope, dict(columns)))

    def _setting(self, what: str) -> str:
        return f"columns/{what}/{sha256(repr(self.labels).encode()).hexdigest()[:32]}"


def columns_of(table: Table, names: Names, chosen: Mapping[str, str], only_numbers: bool) -> list[Column]:
    """`only_numbers`: the list keeps nothing else, so an unknown column of words is no loss."""
    labels = _labels(table.header)
    chosen = {
        label: use for label, use in chosen.items() if label in labels and (not use or use in names.uses)
    }
    header = ["" if label in chosen else name for label, name in zip(labels, table.header, strict=True)]
    side, both = side_column(table), {}
    if side is not None:
        # There a size that names no side is of its row's, whichever was chosen for it.
        for label, name in zip(labels, table.header, strict=True):
            uses = [chosen[label]] if label in chosen else names.candidates(name)
            if not sides_in(name) and len(fit := set(map(names.both_sides, uses))) == 1 and all(fit):
                both[label] = fit.pop()
        chosen |= {label: use for label, use in both.items() if label in chosen}
        header = [name and both.get(label, name) for label, name in zip(labels, header, strict=True)]
    taken = {key for use in chosen.values() for key in use.split("/")}
    matched = names.match(header)
    found = []
    for at, (label, name) in enumerate(zip(labels, table.header, strict=True)):
        cells = (row[at] for row in table.rows if row[at] and not is_nothing(row[at]))
        example, use, why, doubtful = next(cells, ""), matched.get(at, ""), BLANK, False
        if tells_side := at == side and bool(both):
            use, why = "", _("it gives each row's side")
        elif label in chosen:
            use, why = chosen[label], BLANK if chosen[label] else _("left out by choice")
        elif taken.intersection(use.split("/")):
            use, why = "", _("another column was chosen for this field")
        elif not use and not example:
            why = _("it is empty")
        elif not use and names.is_clerical(name):
            why = _("it serves the journal only")
        elif not use:
            figures = any(is_value(cell) or cell[0].isdigit() for cell in chain([example], cells))
            doubtful = figures or not only_numbers or bool(names.candidates(name))
            why = names.why_unmatched(name) if doubtful else _("it holds no numbers")
        found.append(Column(label, use, why, doubtful, " ".join(example[:50].split()), tells_side))
    return found


def parse_header_lines(typed: str) -> range:
    """“3” or “3-4”; “0” for a table without a header."""
    match = re.fullmatch(r"\s*([0-9]{1,7})\s*(?:[-–—]\s*([0-9]{1,7})\s*)?", typed)
    lines = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
    if not 0 < len(lines) <= 10:
        raise Refusal(_("Give the header's rows as 3 or 3-4, ten at most, or 0 if there is no header."))
    return lines


def _labels(header: Sequence[str]) -> list[str]:
    seen: Counter[str] = Counter()
    labels = []
    for at, name in enumerate(header):
        label = " ".join(name.split()) or str(at + 1)
        seen[label] += 1
        labels.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    return labels
