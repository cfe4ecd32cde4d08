"""Reading a sheet of a workbook.

The XML is streamed here and not through openpyxl, which shows either a formula or its value but never that
the value is absent, hides merged cells when it streams, and cannot be stopped at a limit.
"""

import io
import posixpath
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from formular.errors import Refusal
from formular.exchange.tables import table_limits as limits
from formular.exchange.tables.decoding import not_a_table
from formular.exchange.tables.layout import arrange
from formular.exchange.tables.table_limits import ChoiceNeeded
from formular.exchange.tables.xlsx_formats import BUILT_IN, speller
from formular.rules.table import Table
from formular.text import Text, _
from formular.workshop.files import MEGABYTE

_ESCAPED = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
_RANGE = re.compile(r"([A-Z]{1,3})(\d+):[A-Z]+(\d+)")
_DAMAGE = (BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, LookupError, ValueError, RuntimeError)
_MAX_ELEMENTS = 1_000_000

Attributes = dict[str, str]


def read_sheet(content: bytes, sheet: str | None) -> Table:
    """The named sheet, or the only visible one that holds something."""
    with _opened(content) as book:
        if sheet is not None:
            for name in book.sheets:
                if name.casefold() == sheet.casefold():
                    return book.table(name)
            message = _(
                "there is no sheet “{sheet}”; the sheets are: {names}",
                sheet=sheet,
                names=", ".join(book.sheets),
            )
            raise ChoiceNeeded(message, "sheet", list(book.sheets))
        names = book.visible if len(book.visible) == 1 else list(filter(book.is_filled, book.visible))
        if len(names) > 1:
            message = _(
                "several sheets hold data: {names}; choose one, or save it as a file of its own",
                names=", ".join(names),
            )
            raise ChoiceNeeded(message, "sheet", names)
        return book.table(names[0]) if names else arrange([], "")


@contextmanager
def _opened(content: bytes) -> Iterator["_Book"]:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            # zipfile never gives more of a member than the size that it declares.
            if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
                raise Refusal(
                    _(
                        "the workbook unpacks to more than {size} MB; split it or save it as CSV",
                        size=limits.MAX_UNPACKED_BYTES // MEGABYTE,
                    )
                )
            if "xl/workbook.xml" not in archive.namelist():
                raise not_a_table()
            yield _Book(archive)
    except _DAMAGE as error:
        raise Refusal(_("the workbook is damaged; open it in Excel and save it again")) from error


class _Book:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.sheets: dict[str, str] = {}
        self.visible: list[str] = []
        links = {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:],
            )
            for tag, link in self.elements("xl/_rels/workbook.xml.rels")
            if tag == "Relationship"
        }
        settings: Attributes = {}
        for tag, attributes in self.elements("xl/workbook.xml"):
            if tag in ("workbookPr", "calcPr"):
                settings |= attributes
            elif tag == "sheet":
                kind, part = links[{_local(key): value for key, value in attributes.items()}["id"]]
                if kind == "worksheet":
                    self.sheets[attributes["name"]] = part
                    if attributes.get("state", "visible") == "visible":
                        self.visible.append(attributes["name"])
        #: Programs that cannot calculate store 0 for each formula, and ask Excel to work it out.
        self.uncalculated = settings.get("fullCalcOnLoad") in ("1", "true")
        parts = dict(links.values())
        from_1904 = settings.get("date1904") in ("1", "true")
        codes = self._formats(parts["styles"]) if "styles" in parts else []
        spellers = {code: speller(code, from_1904=from_1904) for code in {"", *codes}}
        self.spellers = {str(at): spellers[code] for at, code in enumerate(codes or [""])}
        self.strings: list[str] = []
        if "sharedStrings" in parts:
            self._read(parts["sharedStrings"], _Cells(self))

    def table(self, name: str) -> Table:
        cells = self._read(self.sheets[name], _Cells(self))
        cells.fill_merged()
        lines = limits.within_limits((line, tuple(row)) for line, row in cells.rows.items())
        return replace(arrange(list(lines), ""), exact=frozenset(cells.exact))

    def is_filled(self, name: str) -> bool:
        def start(tag: str, _attributes: Attributes) -> None:
            if _local(tag) in ("v", "is", "f"):
                raise StopIteration

        try:
            self._parse(self.sheets[name], start)
        except StopIteration:
            return True
        return False

    def elements(self, part: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            found.append((_local(tag), attributes))
            if len(found) > _MAX_ELEMENTS:
                raise ValueError(part)

        self._parse(part, start)
        return found

    def _formats(self, part: str) -> list[str]:
        """The number format of each cell style."""
        codes, styles, section = dict(BUILT_IN), [], ""
        for tag, attributes in self.elements(part):
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[attributes["numFmtId"]] = attributes["formatCode"][:255]
            elif (section, tag) == ("cellXfs", "xf"):
                styles.append(attributes.get("numFmtId", "0"))
        return [codes.get(style, "") for style in styles]

    def _read(self, part: str, cells: "_Cells") -> "_Cells":
        self._parse(part, cells.start, cells.end, cells.characters)
        return cells

    def _parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        characters: Callable[[str], None] | None = None,
    ) -> None:
        def refuse_doctype(*_declaration: object) -> None:
            raise ValueError(part)

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_doctype
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = characters
        with self.archive.open(part) as file:
            while chunk := file.read(MEGABYTE):
                parser.Parse(chunk, False)
        parser.Parse(b"", True)


class _Cells:
    """Takes a sheet's cells, or the workbook's shared strings, from the parser."""

    def __init__(self, book: _Book) -> None:
        self.book = book
        self.rows: dict[int, list[str]] = {}
        self.merged: list[str] = []
        self.exact: set[str] = set()
        self.line = self.column = self.count = 0
        self.cell: Attributes = {}
        self.text = ""
        self.listening = self.phonetic = self.formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        match _local(tag):
            case "c":
                self.cell, self.text, self.formula = attributes, "", False
                letters = attributes.get("r", "").rstrip("0123456789")
                self.column = _column(letters) if letters else self.column + 1
            case "v" | "t":
                self.listening = not self.phonetic
            case "row":
                self.line, self.column = int(attributes.get("r", self.line + 1)), 0
            case "si":
                self.text = ""
            case "f":
                self.formula = True
            case "rPh":
                self.phonetic = True
            case "mergeCell":
                self.merged.append(attributes["ref"])

    def characters(self, text: str) -> None:
        if self.listening:
            self.text += text
            if len(self.text) > len("_x0000_") * limits.MAX_CELL_LENGTH:
                raise limits.too_long(max(self.line, 1))

    def end(self, tag: str) -> None:
        self.listening = False
        match _local(tag):
            case "c":
                if (self.text or self.formula) and (value := self._value()):
                    self._put(self.line, self.column, value)
            case "si":
                self.book.strings.append(_unescaped(self.text))
                if len(self.book.strings) > limits.MAX_CELLS:
                    raise limits.too_large()
            case "rPh":
                self.phonetic = False

    def fill_merged(self) -> None:
        """A cell merged down over several rows speaks for each of them."""
        budget = limits.MAX_CELLS
        for match in filter(None, map(_RANGE.fullmatch, self.merged)):
            column, top, bottom = _column(match[1]), int(match[2]), int(match[3])
            if (budget := budget - abs(bottom - top)) < 0:
                raise limits.too_large()
            for value in self.rows.get(top, [])[column - 1 : column]:
                for line in range(top + 1, bottom + 1):
                    if line in self.rows:
                        self._put(line, column, value)

    def _put(self, line: int, column: int, value: str) -> None:
        if column > limits.MAX_COLUMNS:
            raise limits.too_wide(line)
        if len(value) > limits.MAX_CELL_LENGTH:
            raise limits.too_long(line)
        row = self.rows.setdefault(line, [])
        if (lacking := column - len(row)) > 0:
            row += [""] * lacking
            self.count += lacking
            if self.count > limits.MAX_CELLS or len(self.rows) > limits.MAX_ROWS:
                raise limits.too_large()
        row[column - 1] = value

    def _value(self) -> str:
        kind, stored = self.cell.get("t", "n"), self.text
        if self.formula and kind != "str" and (not stored or (stored == "0" and self.book.uncalculated)):
            raise self._refusal(_("its formula has no saved value; open the file in Excel and save it"))
        match kind:
            case "n":
                with suppress(ValueError, ArithmeticError):
                    text = self.book.spellers[self.cell.get("s", "0")](stored)
                    if (number := text.removesuffix("%"))[-4:-3] == ".":
                        self.exact.add(number)
                    return text
            case "s":
                return self.book.strings[int(stored)]
            case "b":
                return "true" if stored in ("1", "true") else "false"
            case "d":
                return stored.replace("T", " ").removesuffix("Z").removesuffix(" 00:00:00")
            case "str" | "inlineStr":
                return _unescaped(stored)
        raise self._refusal(
            _(
                "“{value}” is an error or does not fit the cell's format; correct or clear it",
                value=stored[:40],
            )
        )

    def _refusal(self, reason: Text) -> Refusal:
        cell = self.cell.get("r", f"R{self.line}C{self.column}")
        return Refusal(_("cell {cell}: {reason}", cell=cell, reason=reason))


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@lru_cache(maxsize=2048)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text).strip()
