"""A table of plain text that runs over any number of pages.

reportlab's own table wraps text only through markup and measures itself again on every page. This one takes
text as it was typed, measures it once, and can break a row that is taller than a page.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Literal, NamedTuple

from reportlab.platypus.flowables import Flowable

from formular.documents.typesetting.formulas import Run, glued, runs
from formular.documents.typesetting.lettering import BOLD, LEADING, REGULAR, widest_word, width_of, wrap
from formular.text import Language, spell

Align = Literal["left", "centre", "right"]
_SHIFT: dict[Align, float] = {"left": 0, "centre": 0.5, "right": 1}
PAD_X, PAD_Y = 2.6, 1.9
#: A row of more lines than this may be broken between pages.
_UNBROKEN_LINES = 14
#: A column is widened for a word up to this many points long.
_WHOLE_WORD = 105


@dataclass(frozen=True)
class Cell:
    #: Anything that `spell` can write.
    value: object = ""
    bold: bool = False
    align: Align = "left"
    #: How many columns it covers.
    span: int = 1
    shaded: bool = False
    #: The least height in lines, to leave room for a pen.
    lines: int = 1
    #: It is in the notation of formulas. Never for a user's own words.
    symbols: bool = False


class _Box(NamedTuple):
    cell: Cell
    left: float
    width: float
    lines: list[str]


@dataclass(frozen=True)
class _Row:
    boxes: list[_Box]
    lines: int

    def part(self, start: int, end: int) -> "_Row":
        return _Row([box._replace(lines=box.lines[start:end]) for box in self.boxes], end - start)

    @property
    def is_heading(self) -> bool:
        return self.boxes[0].cell.shaded and self.boxes[0].cell.span > 1


@dataclass(eq=False, repr=False)
class Table(Flowable):
    #: Repeated on every page.
    head: list[_Row]
    rows: list[_Row]
    size: float
    ruled: bool

    def __post_init__(self) -> None:
        super().__init__()

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.height = sum(map(self._height, (*self.head, *self.rows)))
        return aW, self.height

    def split(self, aW: float, aH: float) -> list[Flowable]:
        room, count = aH - sum(map(self._height, self.head)), 0
        while count < len(self.rows) and self._height(self.rows[count]) <= room:
            room -= self._height(self.rows[count])
            count += 1
        first, rest = self.rows[:count], self.rows[count:]
        fitting = int((room - 2 * PAD_Y) / (self.size * LEADING))
        if rest and rest[0].lines > _UNBROKEN_LINES and fitting > 1:
            first.append(rest[0].part(0, fitting))
            rest[0] = rest[0].part(fitting, rest[0].lines)
        elif first and rest and first[-1].is_heading:
            rest.insert(0, first.pop())
        return [replace(self, rows=rows) for rows in (first, rest) if rows] if first else []

    def draw(self) -> None:
        canvas, top = self.canv, self.height
        canvas.setLineWidth(0.4)
        canvas.setFillGray(0.91)
        text, font = canvas.beginText(), ("", 0.0)
        text.setFillGray(0)
        for row in (*self.head, *self.rows):
            height = self._height(row)
            for box in row.boxes:
                if self.ruled:
                    frame = f"{box.left:.2f} {top - height:.2f} {box.width:.2f} {height:.2f} re"
                    canvas.addLiteral(f"{frame} {'B' if box.cell.shaded else 'S'}")
                for x, depth, size, words in self._placed(box):
                    if font != (_font(box.cell), size):
                        font = _font(box.cell), size
                        text.setFont(*font)
                    text.setTextOrigin(x, top - depth)
                    text.textLine(words)
            top -= height
        canvas.drawText(text)

    def _placed(self, box: _Box) -> Iterator[tuple[float, float, float, str]]:
        """Each piece of text: its left edge, its baseline below the row's top, and its size."""
        inset = PAD_X * self.ruled
        for number, line in enumerate(box.lines):
            pieces = [run for run in runs(line) if run.text] if box.cell.symbols else [Run(line)]
            widths = [width_of(run.text, _font(box.cell), self.size * run.scale) for run in pieces]
            x = box.left + inset + (box.width - 2 * inset - sum(widths)) * _SHIFT[box.cell.align]
            for run, width in zip(pieces, widths, strict=True):
                yield (
                    x,
                    PAD_Y + self.size * (0.93 + number * LEADING - run.rise),
                    self.size * run.scale,
                    run.text,
                )
                x += width

    def _height(self, row: _Row) -> float:
        return row.lines * self.size * LEADING + 2 * PAD_Y


def set_table(
    widths: Sequence[float],
    head: Sequence[Sequence[object]],
    rows: Sequence[Sequence[object]],
    language: Language,
    size: float,
    ruled: bool,
) -> Table:
    """Widths are in points. A value that is not a Cell is set plain, to the left."""
    edges = [0.0, *accumulate(_widened(widths, [*head, *rows], language, size))]

    def set_row(values: Sequence[object]) -> _Row:
        boxes, column = [], 0
        for value in values:
            cell = as_cell(value)
            left, width = edges[column], edges[column + cell.span] - edges[column]
            words = spell(cell.value, language)
            lines = wrap(glued(words) if cell.symbols else words, _font(cell), size, width - 2 * PAD_X)
            boxes.append(_Box(cell, left, width, lines))
            column += cell.span
        return _Row(boxes, max(max(len(box.lines), box.cell.lines) for box in boxes))

    return Table(list(map(set_row, head)), list(map(set_row, rows)), size, ruled)


def _widened(
    widths: Sequence[float], rows: Sequence[Sequence[object]], language: Language, size: float
) -> list[float]:
    """A column that would cut a word or a number takes what it lacks from those with room to spare."""
    needs = [0.0] * len(widths)
    for row in rows:
        column = 0
        for cell in map(as_cell, row):
            if cell.span == 1:
                word = widest_word(spell(cell.value, language), _font(cell), size)
                needs[column] = max(needs[column], min(word, _WHOLE_WORD) + 2 * PAD_X + 0.1)
            column += cell.span
    spare = [width - need for width, need in zip(widths, needs, strict=True)]
    lacking, free = -sum(each for each in spare if each < 0), sum(each for each in spare if each > 0)
    if not 0 < lacking < free:
        return list(widths)
    return [need + max(each, 0) * (1 - lacking / free) for need, each in zip(needs, spare, strict=True)]


def as_cell(value: object) -> Cell:
    return value if isinstance(value, Cell) else Cell(value)


def centred(value: object, bold: bool = False) -> Cell:
    return Cell(value, bold, "centre")


def _font(cell: Cell) -> str:
    return BOLD if cell.bold else REGULAR
