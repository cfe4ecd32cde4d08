"""A recorder's file of millions of samples, read piece by piece into columns of numbers."""

import io
import re
from array import array
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from formular.errors import InputError, Refusal
from formular.exchange.tables import delimited, table_limits
from formular.exchange.tables.decoding import encoding_of, undecodable
from formular.exchange.tables.grid import Grid
from formular.exchange.tables.layout import arrange
from formular.exchange.tables.markup import is_markup
from formular.exchange.tables.reading import WORKBOOKS, named, read_table
from formular.rules.table import LeftOut, Samples, SourceFile, Table, at_line
from formular.text import _
from formular.workshop.files import MEGABYTE, read_file

#: In characters. A file no longer than one piece is read as any other table.
PIECE = MEGABYTE


def read_record(path: Path) -> SourceFile:
    content = read_file(path, table_limits.MAX_RECORD_BYTES)
    if len(content) <= PIECE or content.startswith(WORKBOOKS) or is_markup(content):
        return SourceFile(path.name, content, read_table(path.name, content))
    with named(path.name):
        encoding = encoding_of(content[: 4 * PIECE].rpartition(b"\n")[0] or content[:PIECE])
        try:
            pieces = _pieces(io.TextIOWrapper(io.BytesIO(content), encoding))
            return SourceFile(path.name, content, _Reader(next(pieces)[1]).read(pieces))
        except UnicodeDecodeError:
            raise Refusal(undecodable(encoding)) from None


def _pieces(file: io.TextIOWrapper) -> Iterator[tuple[int, str]]:
    """Whole lines, each piece with its first line's number. A footer stays with the samples before it."""
    line, piece = 1, (file.read(PIECE) + file.readline(PIECE)).lstrip("\ufeff")
    while len(following := file.read(PIECE) + file.readline(PIECE)) >= PIECE:
        yield line, piece
        line, piece = line + piece.count("\n"), following
    yield line, (piece + following).rstrip("\x1a\0")


class _Reader:
    """The first piece shows the layout and the decimal mark."""

    def __init__(self, piece: str) -> None:
        self._delimiter, lines = delimited.split(piece)
        if not (grid := Grid(delimiter=self._delimiter).fill(lines)).lines:
            raise Refusal(_("the file is empty"))
        head = arrange(grid)
        self._header, self._lines, self._left_out = head.header, array("I"), list[LeftOut]()
        self._columns = tuple(array("d") for _name in head.header)
        self._add(head)
        cells = {cell for row in head.rows for cell in row}
        notation = head.notation(list(cells))
        self._mark = "," if any("," in cell for cell in cells) else "."
        signs = re.escape(self._mark + self._delimiter)
        #: What a piece cannot hold if it is to be converted at once.
        self._unusual = re.compile(
            "." if notation.thousands or notation.doubtful else rf"[^0-9eE+\- \n{signs}]"
        )

    def read(self, pieces: Iterator[tuple[int, str]]) -> Samples:
        for first, piece in pieces:
            if not self._add_plain(first, piece):
                lines = ((first + line - 1, cells) for line, cells in delimited.cut(piece, self._delimiter))
                if (grid := Grid(delimiter=self._delimiter).fill(lines)).lines:
                    self._add(arrange(grid, range(0)))
            if len(self._lines) > table_limits.MAX_SAMPLES:
                raise Refusal(
                    _("more than {count} samples; split the record", count=table_limits.MAX_SAMPLES)
                )
        return Samples(self._header, (), self._lines, left_out=tuple(self._left_out), columns=self._columns)

    def _add(self, table: Table) -> None:
        self._left_out += table.left_out
        if table.rows and len(table.header) != len(self._columns):
            raise Refusal(at_line(table.lines[0], _("from here on the record has other columns")))
        try:
            for at, column in enumerate(self._columns):
                column.extend(table.numbers(at, ""))
        except InputError as error:
            raise Refusal(error.reason) from None
        self._lines.extend(table.lines)

    def _add_plain(self, first: int, piece: str) -> bool:
        if self._unusual.search(piece) or not piece.strip():
            return False
        lines = piece.replace(self._mark, ".").splitlines()
        try:
            block = np.loadtxt(lines, delimiter=self._delimiter.strip(" ") or None, ndmin=2)
        except ValueError:
            return False
        if block.shape != (len(lines), len(self._columns)) or not np.isfinite(block).all():
            return False
        for column, numbers in zip(self._columns, block.T, strict=True):
            column.frombytes(numbers.tobytes())
        self._lines.extend(range(first, first + len(lines)))
        return True
