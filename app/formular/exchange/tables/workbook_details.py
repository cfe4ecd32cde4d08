"""What calamine does not tell of a sheet, read from the workbook's XML.

It gives an error or a formula that was never calculated as an empty cell, which would lose a reading in
silence. It gives no number formats, which hold a stamped number's zeros, and no merged cells of ods.
"""

import io
import posixpath
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZipFile

from formular.exchange.tables import table_limits as limits
from formular.exchange.tables.grid import Merge
from formular.exchange.tables.number_formats import BUILT_IN, Speller, speller
from formular.workshop.files import MEGABYTE

#: Stands in a cell whose formula has no saved value.
UNCALCULATED = "#FORMULA!"
_MAX_ELEMENTS = 1_000_000
_Attributes = dict[str, str]


@dataclass
class Details:
    #: By line and column: the error that a cell holds, or how its number is spelt.
    cells: defaultdict[int, list[str | Speller | None]] = field(default_factory=lambda: defaultdict(list))
    merges: list[Merge] = field(default_factory=list)

    def note(self, line: int, column: int, detail: str | Speller) -> None:
        if column >= limits.MAX_COLUMNS:
            raise limits.too_wide(line)
        row = self.cells[line]
        row += [None] * (column + 1 - len(row))
        row[column] = detail


class Package:
    """The parts of an xlsx or ods file, which other programs name in any case and put in any folder."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self._main = next((part for kind, part in self._links("").values() if kind == "officeDocument"), "")

    @property
    def is_workbook(self) -> bool:
        if "mimetype" in self._parts:
            return b"spreadsheet" in self._archive.read(self._parts["mimetype"])
        return self._main.endswith(".bin") or any(tag == "sheet" for tag, _ in self._elements(self._main))

    def with_usual_names(self, content: bytes) -> bytes:
        """calamine looks for the strings and the styles under Excel's names only."""
        file, linked = io.BytesIO(content), dict(self._links(self._main).values())
        for kind in ("sharedStrings", "styles"):
            usual = posixpath.join(posixpath.dirname(self._main), f"{kind}.xml")
            if linked.get(kind, "").endswith(".xml") and usual.lower() not in self._parts:
                with ZipFile(file, "a") as archive:
                    archive.writestr(usual, self._archive.read(self._parts[linked[kind]]))
        return file.getvalue()

    def details(self, sheet: str) -> Details:
        """Refuses a sheet that is too large before calamine makes room for it."""
        if "mimetype" in self._parts:
            ods = _OdsCells(sheet)
            self._parse("content.xml", ods.start)
            return ods.details
        if self._main.endswith(".bin"):
            return Details()
        book, links = self._elements(self._main), self._links(self._main)
        link = next(each for tag, each in book if tag == "sheet" and each["name"] == sheet)
        # Programs that cannot calculate store 0 for each formula, and ask Excel to work it out.
        stale = any(each.get("fullCalcOnLoad") in ("1", "true") for _tag, each in book)
        cells = _XlsxCells(self._spellers(dict(links.values()).get("styles", "")), stale)
        part = links[{_local(key): value for key, value in link.items()}["id"]][1]
        self._parse(part, cells.start, cells.characters)
        cells.finish()
        return cells.details

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link["Target"])).lstrip("/").lower(),
            )
            for tag, link in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }

    def _spellers(self, part: str) -> dict[str, Speller | None]:
        """By the number of a cell style."""
        codes, styles, section = dict(BUILT_IN), [], ""
        for tag, attributes in self._elements(part):
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[attributes["numFmtId"]] = attributes["formatCode"][:255]
            elif (section, tag) == ("cellXfs", "xf"):
                styles.append(attributes.get("numFmtId", "0"))
        spellers = {style: speller(codes.get(style, "")) for style in set(styles)}
        return {str(at): spellers[style] for at, style in enumerate(styles)}

    def _elements(self, part: str) -> list[tuple[str, _Attributes]]:
        found: list[tuple[str, _Attributes]] = []

        def start(tag: str, attributes: _Attributes) -> None:
            found.append((_local(tag), attributes))
            if len(found) > _MAX_ELEMENTS:
                raise ValueError(part)

        if part in self._parts:
            self._parse(part, start)
        return found

    def _parse(
        self,
        part: str,
        start: Callable[[str, _Attributes], None],
        characters: Callable[[str], None] | None = None,
    ) -> None:
        def refuse_doctype(*_declaration: object) -> None:
            raise ValueError(part)

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_doctype
        parser.StartElementHandler = start
        parser.CharacterDataHandler = characters
        with self._archive.open(self._parts[part]) as file:
            while chunk := file.read(MEGABYTE):
                parser.Parse(chunk, False)
        parser.Parse(b"", True)


class _Extent:
    """calamine keeps a sheet as one rectangle, however few of its cells are filled."""

    def __init__(self) -> None:
        self.details = Details()
        self.line = self.column = self._width = self._height = 0

    def reach(self, line: int, width: int) -> None:
        if width > self._width or line > self._height:
            self._width, self._height = max(self._width, width), max(self._height, line)
            if width > limits.MAX_COLUMNS:
                raise limits.too_wide(line)
            if self._width * self._height > limits.MAX_CELLS:
                raise limits.too_large()


class _XlsxCells(_Extent):
    def __init__(self, spellers: dict[str, Speller | None], stale: bool) -> None:
        super().__init__()
        self._spellers, self._stale = spellers, stale
        self._cell: _Attributes = {}
        self._tag = self._value = ""
        self._formula = self._filled = False

    def start(self, tag: str, attributes: _Attributes) -> None:
        self._tag = _local(tag)
        if self._tag == "c":
            self.finish()
            letters = attributes.get("r", "").rstrip("0123456789")
            self._cell, self.column = attributes, _column(letters) if letters else self.column + 1
            self.line = int(attributes["r"][len(letters) :]) if letters else self.line
        elif self._tag == "row":
            self.finish()
            self.line, self.column = int(attributes.get("r", self.line + 1)), -1
        elif self._tag in ("v", "is", "f"):
            self._filled = True
            self._formula |= self._tag == "f"

    def characters(self, text: str) -> None:
        if self._tag == "v" and not self._value:
            self._value = text.strip()[:40]

    def finish(self) -> None:
        """Take stock of the cell last begun."""
        if self._filled:
            self.reach(self.line, self.column + 1)
            kind, value = self._cell.get("t", "n"), self._value
            if kind == "e" and value:
                self.details.note(self.line, self.column, value)
            elif self._formula and kind != "str" and (not value or (value == "0" and self._stale)):
                self.details.note(self.line, self.column, UNCALCULATED)
            elif kind == "n" and (spell := self._spellers.get(self._cell.get("s") or "0")):
                self.details.note(self.line, self.column, spell)
        self._value, self._formula, self._filled = "", False, False


class _OdsCells(_Extent):
    def __init__(self, sheet: str) -> None:
        super().__init__()
        self._sheet, self._wanted, self._rows = sheet, False, 1

    def start(self, tag: str, attributes: _Attributes) -> None:
        if tag == "table:table":
            self._wanted, self.line, self._rows = attributes.get("table:name") == self._sheet, 0, 1
        elif tag == "table:table-row":
            self.line, self.column = self.line + self._rows, 0
            self._rows = int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            left = self.column
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:  # calamine reads every sheet of an ods at once.
                self.reach(self.line + self._rows - 1, self.column)
            if self._wanted:
                self._note(left, attributes)

    def _note(self, left: int, attributes: _Attributes) -> None:
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            self.details.merges.append(Merge(self.line, left, self.line + down - 1, left + across - 1))
        if attributes.get("calcext:value-type") == "error":
            self.details.note(self.line, left, "#VALUE!")
        elif "table:formula" in attributes and "office:value-type" not in attributes:
            self.details.note(self.line, left, UNCALCULATED)


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@lru_cache(maxsize=2048)
def _column(letters: str) -> int:
    """A is 0."""
    return sum((ord(each) - ord("A") + 1) * 26**at for at, each in enumerate(letters.upper()[:-5:-1])) - 1
