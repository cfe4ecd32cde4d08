"""Tables that accounting programs save as HTML, or as Excel's XML of 2003, and name .xls."""

import re
from html.parser import HTMLParser

from formular.exchange.tables import table_limits as limits
from formular.exchange.tables.decoding import decode, not_a_table
from formular.exchange.tables.grid import Grid, Merge
from formular.exchange.tables.number_formats import general

_DECLARED = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_OPENING = re.compile(r"\s*<(\?xml|!doctype|!--|(html|head|meta|body|style|table|div|workbook)\b)", re.I)
_SHOWN_NUMBER = re.compile(r"-?(0|[1-9][\d\s]*)([.,]\d+)?")
_STORED_NUMBER = re.compile(r"-?\d+(\.\d+)?(E[+-]?\d\d?)?", re.IGNORECASE)
#: What is struck out goes in brackets, so that it is neither a number nor a part of one.
_STRUCK = ("s", "strike", "del")
_UNSEEN = ("comment", "script", "style")


def is_markup(content: bytes) -> bool:
    head = content[:400].lstrip(b"\xef\xbb\xbf\xff\xfe").replace(b"\0", b"")
    return bool(_OPENING.match(head.decode("latin-1")))


class Markup:
    """Each table of a page stands for a sheet."""

    def __init__(self, content: bytes, encoding: str | None) -> None:
        declared = _DECLARED.search(content[:2000])
        parser = _Tables()
        try:
            parser.feed(decode(content, encoding or (declared[1].decode() if declared else None)))
            parser.close()
        except (AssertionError, ValueError) as error:  # What the parser and int() make of nonsense.
            raise not_a_table() from error
        # A page's title often has a small table of its own.
        grids = [grid for grid in parser.grids if len(grid.lines) > 1] or parser.grids
        if not grids:
            raise not_a_table()
        self._grids = {grid.name: grid for grid in grids}
        self.names = self.visible = list(self._grids)

    def grid(self, name: str) -> Grid:
        return self._grids[name]


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grids: list[Grid] = []
        self._name, self._unseen, self._count = "", "", 0
        self._begin()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.rpartition(":")[2], {key.rpartition(":")[2]: value or "" for key, value in attrs}
        if tag in _UNSEEN:
            self._unseen = tag
        elif tag == "worksheet":
            self._name = given.get("name", "")
        elif tag == "table":
            self._end_table()
        elif tag in ("tr", "row"):
            self._end_cell()
            self._rows.append((int(given.get("index", self._rows[-1][0] + 1)), []))
            self._column = 0
        elif tag in ("td", "th", "cell"):
            self._begin_cell(given)
        elif tag == "data" and not self._unseen:
            self._cell |= given
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")
        elif tag in _STRUCK:
            self.handle_data("[")
        elif tag == "sup" and "".join(self._words or ())[-1:].isdigit():
            self.handle_data("^")  # 28 with a footnote's 1 is not 281.

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == self._unseen:
            self._unseen = ""
        elif tag in _STRUCK:
            self.handle_data("]")
        elif tag in ("td", "th", "cell"):
            self._end_cell()
        elif tag == "table":
            self._end_table()

    def handle_data(self, data: str) -> None:
        if self._words is not None and not self._unseen:
            self._words.append(data)

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def close(self) -> None:
        super().close()
        self._end_table()

    def _begin(self) -> None:
        self._grid = Grid()
        self._rows: list[tuple[int, list[str]]] = [(0, [])]
        self._merges: list[Merge] = []
        #: By column, the last line that a cell from above covers.
        self._covered: dict[int, int] = {}
        self._cell: dict[str, str] = {}
        self._words: list[str] | None = None
        self._column = 0

    def _begin_cell(self, given: dict[str, str]) -> None:
        self._end_cell()
        line, cells = self._rows[-1]
        left = int(given.get("index", self._column + 1)) - 1
        while self._covered.get(left, -1) >= line:
            left += 1
        right = left + max(int(given.get("colspan") or 1) - 1, int(given.get("mergeacross", 0)))
        bottom = line + max(int(given.get("rowspan") or 1) - 1, int(given.get("mergedown", 0)))
        if right >= limits.MAX_COLUMNS:
            raise limits.too_wide(line)
        self._count += right + 1 - len(cells)
        if self._count > limits.MAX_CELLS:
            raise limits.too_large()
        if (bottom, right) != (line, left):
            self._merges.append(Merge(line, left, bottom, right))
            self._covered |= dict.fromkeys(range(left, right + 1), bottom)
        cells += [""] * (left - len(cells))
        self._cell, self._words, self._column = given, [], right + 1

    def _end_cell(self) -> None:
        if self._words is not None:
            line, cells = self._rows[-1]
            cells.append(self._value(" ".join("".join(self._words).split())))
            if len(cells[-1]) > limits.MAX_CELL_LENGTH:
                raise limits.too_long(line)
        self._words = None

    def _value(self, shown: str) -> str:
        """A number as it is stored, where the file has it beside the rounded one that it shows."""
        kind = self._cell.get("type")
        if kind == "DateTime":
            shown = shown.removesuffix(".000").removesuffix("T00:00:00")
            self._grid.dated.add(shown)
        stored = shown if kind == "Number" else self._cell.get("sdval") or self._cell.get("num") or ""
        if _STORED_NUMBER.fullmatch(stored) and (kind == "Number" or _SHOWN_NUMBER.fullmatch(shown)):
            shown = general(float(stored))
            self._grid.exact.add(shown)
        return shown

    def _end_table(self) -> None:
        self._end_cell()
        if self._grid.fill(self._rows, self._merges).lines:
            self._grid.name, self._name = self._name or str(len(self.grids) + 1), ""
            self.grids.append(self._grid)
        self._begin()
