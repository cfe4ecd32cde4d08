"""The one reader of users' tables. A file's format is told by its content, not by its name."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from formular.errors import Refusal
from formular.exchange.tables import delimited, table_limits
from formular.exchange.tables.decoding import decode, not_a_table
from formular.exchange.tables.grid import Grid
from formular.exchange.tables.layout import arrange
from formular.exchange.tables.markup import Markup, is_markup
from formular.exchange.tables.table_limits import ChoiceNeeded
from formular.rules.table import SourceFile, Table
from formular.text import _, join
from formular.workshop.files import MEGABYTE, read_file

__all__ = ["WORKBOOKS", "ChoiceNeeded", "named", "read_sheets", "read_source", "read_table", "which_sheet"]

#: How xls begins, and the zip of xlsx and ods.
WORKBOOKS = (b"\xd0\xcf\x11\xe0", b"PK\x03\x04", b"PK\x05\x06")
_OTHER_DOCUMENTS = ("%pdf", "{\\rtf")


class _Book(Protocol):
    names: list[str]
    visible: list[str]

    def grid(self, name: str) -> Grid: ...


def read_source(path: Path) -> SourceFile:
    content = read_file(path, table_limits.MAX_FILE_BYTES)
    return SourceFile(path.name, content, read_table(path.name, content))


def read_table(name: str, content: bytes, *, encoding: str | None = None, sheet: str | None = None) -> Table:
    """The named sheet, or the only visible one that holds something."""
    first, *others = tables = read_sheets(name, content, encoding=encoding, sheet=sheet)
    if others:
        raise which_sheet(name, tables)
    return first


def read_sheets(
    name: str,
    content: bytes,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    header_lines: range | None = None,
) -> list[Table]:
    """The named sheet, or every visible one that holds something.

    A refusal begins with `name`. It is a ChoiceNeeded where `encoding` or `sheet` would settle it.
    """
    if len(content) > table_limits.MAX_FILE_BYTES:
        size = table_limits.MAX_FILE_BYTES // MEGABYTE
        raise Refusal(_("{path} is larger than {size} MB", path=name, size=size))
    tables: list[Table] = []
    with named(name):
        for grid in _grids(content, encoding, sheet):
            tables += [arrange(grid, header_lines)] if grid.lines else []
            table_limits.check_total((len(each.rows), len(each.header)) for each in tables)
        if not tables:
            raise Refusal(_("the file is empty"))
    return tables


def which_sheet(name: str, tables: list[Table]) -> ChoiceNeeded:
    names = [table.sheet for table in tables]
    message = _(
        "several sheets hold data: {names}; choose one, or save it as a file of its own",
        names=", ".join(names),
    )
    return ChoiceNeeded(join([name, message], ": "), "sheet", names)


@contextmanager
def named(name: str) -> Iterator[None]:
    """Put the file's name before any refusal."""
    try:
        yield
    except ChoiceNeeded as choice:
        raise ChoiceNeeded(join([name, choice.message], ": "), choice.option, choice.choices) from choice
    except Refusal as refusal:
        raise Refusal(join([name, refusal.message], ": ")) from refusal


def _grids(content: bytes, encoding: str | None, sheet: str | None) -> Iterator[Grid]:
    book: _Book
    if content.startswith(WORKBOOKS):
        from formular.exchange.tables.workbooks import Workbook

        book = Workbook(content)
    elif is_markup(content):
        book = Markup(content, encoding)
    else:
        return iter([_delimited(decode(content, encoding))])
    if sheet is None:
        return map(book.grid, book.visible)
    if chosen := [name for name in book.names if name.casefold() == sheet.casefold()]:
        return map(book.grid, chosen)
    message = _(
        "there is no sheet “{sheet}”; the sheets are: {names}", sheet=sheet, names=", ".join(book.names)
    )
    raise ChoiceNeeded(message, "sheet", book.names)


def _delimited(text: str) -> Grid:
    if text[:200].lstrip().lower().startswith(_OTHER_DOCUMENTS):
        raise not_a_table()
    delimiter, lines = delimited.split(text)
    return Grid(delimiter=delimiter).fill(lines)
