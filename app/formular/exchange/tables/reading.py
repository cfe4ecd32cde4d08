"""The one reader of users' tables: CSV and xlsx, told apart by their content."""

from pathlib import Path

from formular.errors import Refusal
from formular.exchange.tables import delimited, table_limits, xlsx
from formular.exchange.tables.decoding import decode, not_a_table
from formular.exchange.tables.layout import arrange
from formular.exchange.tables.table_limits import ChoiceNeeded, within_limits
from formular.rules.table import SourceFile, Table
from formular.text import _, join
from formular.workshop.files import MEGABYTE, read_file

__all__ = ["ChoiceNeeded", "read_source", "read_table"]

#: The container of .xls files and of workbooks with a password.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OTHER_DOCUMENTS = ("%pdf", "<?xml", "<html", "<!doctype", "<table", "{\\rtf")


def read_source(path: Path, *, encoding: str | None = None, sheet: str | None = None) -> SourceFile:
    content = read_file(path, table_limits.MAX_FILE_BYTES)
    return SourceFile(path.name, content, read_table(path.name, content, encoding=encoding, sheet=sheet))


def read_table(name: str, content: bytes, *, encoding: str | None = None, sheet: str | None = None) -> Table:
    """A refusal begins with `name`. It is a ChoiceNeeded where `encoding` or `sheet` would settle it."""
    if len(content) > table_limits.MAX_FILE_BYTES:
        size = table_limits.MAX_FILE_BYTES // MEGABYTE
        raise Refusal(_("{path} is larger than {size} MB", path=name, size=size))
    try:
        return _read(content, encoding, sheet)
    except ChoiceNeeded as choice:
        raise ChoiceNeeded(join([name, choice.message], ": "), choice.option, choice.choices) from choice
    except Refusal as refusal:
        raise Refusal(join([name, refusal.message], ": ")) from refusal


def _read(content: bytes, encoding: str | None, sheet: str | None) -> Table:
    if content.startswith(_COMPOUND_FILE):
        raise Refusal(
            _(
                "this is an old .xls workbook, or one with a password; save it as xlsx without a "
                "password, or as CSV"
            )
        )
    if content.startswith(_ZIP):
        return xlsx.read_sheet(content, sheet)
    text = decode(content, encoding)
    if text[:200].lstrip().lower().startswith(_OTHER_DOCUMENTS):
        raise not_a_table()
    delimiter, lines = delimited.split(text)
    return arrange(list(within_limits(lines)), delimiter)
