"""The sheets of an xlsx, xls or ods workbook, read by calamine."""

import io
import struct
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date, datetime, time, timedelta
from itertools import zip_longest
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

import xlrd
import xlrd.compdoc
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from formular.errors import Refusal
from formular.exchange.tables import table_limits as limits
from formular.exchange.tables.decoding import not_a_table
from formular.exchange.tables.grid import Grid, Merge
from formular.exchange.tables.number_formats import FIRST_YEAR, Speller, general
from formular.exchange.tables.workbook_details import Details, Package
from formular.text import _
from formular.workshop.files import MEGABYTE

_DAMAGE = (CalamineError, BadZipFile, zlib.error, ExpatError, EOFError, OSError, RuntimeError, StopIteration)
_NONSENSE = (LookupError, ValueError, ArithmeticError)
_XLRD_FAILS = (*_NONSENSE, AssertionError, struct.error, xlrd.XLRDError, xlrd.compdoc.CompDocError)


class Workbook:
    def __init__(self, content: bytes) -> None:
        self._package: Package | None = None
        self._content = content
        with _explained():
            if content.startswith(b"PK"):
                self._package = _package(content)
                content = self._package.with_usual_names(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.names = [each.name for each in sheets]
        self.visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]

    def grid(self, name: str) -> Grid:
        with _explained():
            details = self._package.details(name) if self._package else _xls_details(self._content, name)
            sheet = self._book.get_sheet_by_name(name)
            merges = [
                Merge(top + 1, left, bottom + 1, right)
                for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
            ]
            grid = Grid(name)
            return grid.fill(_lines(sheet, details, grid), merges or details.merges)


def _xls_details(content: bytes, name: str) -> Details:
    """calamine gives an error as an empty cell, which would lose a reading in silence."""
    details = Details()
    # xlrd is the stricter of the two, and must not refuse what an accounting program wrote and calamine read.
    with (
        suppress(*_XLRD_FAILS),
        xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
            encoding_override="cp1251",
        ) as book,
    ):
        sheet = book.sheet_by_name(name)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    details.note(
                        row + 1, column, xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
                    )
    return details


def _package(content: bytes) -> Package:
    archive = ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        raise Refusal(
            _(
                "the workbook unpacks to more than {size} MB; split it or save it as CSV",
                size=limits.MAX_UNPACKED_BYTES // MEGABYTE,
            )
        )
    package = Package(archive)
    if not package.is_workbook:
        raise not_a_table()
    if "mimetype" in archive.namelist():
        package.details("")  # Opening an ods reads all its sheets, so their size is checked first.
    return package


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise Refusal(_("the workbook has a password; save it without one")) from None
    except BaseException as error:
        # A panic in Rust is no Exception, and its class cannot be imported.
        if isinstance(error, _DAMAGE + _NONSENSE) or type(error).__name__ == "PanicException":
            raise Refusal(_("the workbook is damaged; open it in Excel and save it again")) from error
        raise


def _lines(sheet: CalamineSheet, details: Details, grid: Grid) -> Iterator[tuple[int, Sequence[str]]]:
    # Its rows begin with the sheet's first, but its columns with the first that is filled.
    margin = [""] * (sheet.start[1] if sheet.start else 0)
    for line, values in enumerate(sheet.iter_rows() if sheet.start else (), 1):
        cells = [_text(*pair, grid) for pair in zip_longest(margin + values, details.cells.pop(line, ()))]
        if max(map(len, cells)) > limits.MAX_CELL_LENGTH:
            raise limits.too_long(line)
        yield line, cells
    for line, errors in sorted(details.cells.items()):
        yield line, [_text(None, error, grid) for error in errors]


def _text(value: object, detail: str | Speller | None, grid: Grid) -> str:
    if isinstance(detail, str):
        return detail
    match value:
        case str():
            return value.strip()
        case bool():
            return str(value).lower()
        case float() | int():
            text = (detail or general)(value)
            if (number := text.removesuffix("%"))[-4:-3] == ".":
                grid.exact.add(number)
            return text
        case date():
            return _moment(value if isinstance(value, datetime) else datetime.combine(value, time()), grid)
        case time():
            return value.isoformat("milliseconds").removesuffix(".000")
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
            return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return ""


def _moment(moment: datetime, grid: Grid) -> str:
    if moment.year < FIRST_YEAR:
        days = (moment - datetime(1899, 12, 30)) / timedelta(days=1)
        return general(round(days - (days < 61), 6))  # Excel counts a 29 February 1900.
    text = moment.isoformat(" ", "milliseconds").removesuffix(".000").removesuffix(" 00:00:00")
    if moment.time() == time():
        grid.dated.add(text)
    return text
