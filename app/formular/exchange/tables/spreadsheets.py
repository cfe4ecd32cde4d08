"""The one writer of tables: xlsx, or CSV for Russian Excel. What it writes, `tables` reads back."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import Any

from formular.errors import Refusal
from formular.exchange.tables import table_limits as limits
from formular.exchange.tables.delimited import guard
from formular.exchange.tables.number_formats import DIGITS, FIRST_YEAR
from formular.rules.quantities import places
from formular.text import Language, Text, _, spell
from formular.workshop.files import replacing

Cell = str | Decimal | int | bool | date | datetime | Text | None
_Value = str | Decimal | date

SUFFIXES = (".xlsx", ".csv")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
#: XML would turn a carriage return into a line feed, and Excel reads _x000D_ as one.
_NEEDS_ESCAPE = re.compile(r"\r|_(?=x[0-9a-fA-F]{4})")
#: Column widths are taken from this many rows.
_MEASURED_ROWS = 200


def write_table(
    path: Path,
    header: Sequence[str | Text],
    rows: Iterable[Sequence[Cell]],
    language: Language,
    title: str | Text = "",
) -> None:
    """`title` names the sheet; a CSV file has no place for it. A failure leaves `path` as it was."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise Refusal(_("{path}: the name must end in .xlsx or .csv", path=path))
    values = _values(chain([header], rows), language)
    with replacing(path) as draft:
        if suffix == ".csv":
            _write_csv(draft, values)
        else:
            _write_xlsx(draft, values, spell(title, language))


def _values(rows: Iterable[Sequence[Cell]], language: Language) -> Iterator[list[_Value]]:
    for line, row in enumerate(rows, 1):
        if line > limits.MAX_ROWS or line * len(row) > limits.MAX_CELLS:
            raise limits.too_large()
        if len(row) > limits.MAX_COLUMNS:
            raise limits.too_wide(line)
        values = [_value(cell, language) for cell in row]
        if any(isinstance(value, str) and len(value) > limits.MAX_CELL_LENGTH for value in values):
            raise limits.too_long(line)
        yield values


def _value(cell: Cell, language: Language) -> _Value:
    if isinstance(cell, datetime):
        return (cell.astimezone() if cell.tzinfo else cell).replace(tzinfo=None, microsecond=0)
    if isinstance(cell, date):
        return cell
    if isinstance(cell, int | Decimal) and not isinstance(cell, bool):
        return Decimal(cell)
    return _UNPRINTABLE.sub("\ufffd", spell(cell, language).strip())


def _russian(value: _Value) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}".replace(".", ",")
    if isinstance(value, datetime):
        return f"{spell(value, 'ru')}:{value.second:02}"
    return spell(value, "ru")


def _fits_excel(number: Decimal) -> bool:
    return number.is_finite() and len(number.as_tuple().digits) <= DIGITS and number.adjusted() < DIGITS


def _write_csv(path: Path, rows: Iterable[list[_Value]]) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        for row in rows:
            cells = [guard(value) if isinstance(value, str) else _russian(value) for value in row]
            # A lone column gets a delimiter too, or its decimal commas would pass for one.
            file.write(";".join(cells) + (";\r\n" if len(cells) == 1 else "\r\n"))


def _write_xlsx(path: Path, rows: Iterator[list[_Value]], title: str) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    def cell_for(value: _Value) -> Any:
        if value == "":
            return None
        stored, number_format = _stored(value)
        cell: Any = WriteOnlyCell(sheet)
        if isinstance(stored, str):
            # Assigning the value would make a formula of “=…” and cut a long escaped text short.
            cell._value, cell.data_type = stored, "s"
        else:
            cell.value = stored
        cell.number_format = number_format
        return cell

    header, *first = islice(rows, _MEASURED_ROWS)
    book = Workbook(write_only=True)
    book.properties.creator = "Formular"
    sheet = book.create_sheet(_sheet_name(title))
    sheet.freeze_panes = "A2"
    for column, name in enumerate(header):
        longest = max((len(_russian(row[column])) for row in first if column < len(row)), default=0)
        width = max(min(len(_russian(name)), 28), min(longest, 60), 8) + 3
        sheet.column_dimensions[get_column_letter(column + 1)].width = width
    names = list(map(cell_for, header))
    for cell in filter(None, names):
        cell.font = Font(name="Calibri", size=11, bold=True)
        cell.alignment = Alignment(wrap_text=True, vertical="top")
    with path.open("wb") as file:
        try:
            sheet.append(names)
            for row in chain(first, rows):
                sheet.append(list(map(cell_for, row)))
        except BaseException:
            with suppress(OSError):
                sheet.close()
            raise
        book.save(file)


def _stored(value: _Value) -> tuple[_Value, str]:
    """What a workbook's cell holds, and its format. What Excel cannot hold exactly goes in as text."""
    if isinstance(value, Decimal):
        if _fits_excel(value):
            return value, f"0.{'0' * places(value)}".rstrip(".")
        return f"{value:f}", "@"
    if isinstance(value, date):
        if value.year < FIRST_YEAR:
            return value.isoformat(), "@"
        return value, r"dd\.mm\.yyyy\ hh:mm:ss" if isinstance(value, datetime) else r"dd\.mm\.yyyy"
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value), "@"


def _sheet_name(title: str) -> str:
    words = re.sub(r"[\\/?*:\[\]]", " ", _UNPRINTABLE.sub(" ", title)).split()
    return " ".join(words)[:31].strip("' ") or "Formular"
