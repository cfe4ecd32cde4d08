"""The rows of a journal that are not data: column numbers, sections, totals, signatures, the header again."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise, zip_longest

from formular.errors import Refusal
from formular.exchange.tables.dates import MONTH_NAME, is_date
from formular.exchange.tables.grid import Grid
from formular.exchange.tables.headers import filled
from formular.exchange.tables.table_limits import Line
from formular.exchange.tables.words import is_nothing, is_value, plain_words
from formular.rules.table import at_line
from formular.text import Text, _

_TOTALS = re.compile(
    r"(общий )?итого?\b|всего\b|(в )?средне[ем]\b|((grand |sub)?totals?|average)(\W*$|:| \d| for\b| in\b)",
    re.IGNORECASE,
)
_SIGNATURE = re.compile(
    r"\(?((ст\.|старший|сменный|главный|зам\.) ?)?"
    r"(мастер|бригадир|начальник|при[её]мщик|инженер|технолог|контрол[её]р|оператор|дефектоскопист|исполнитель"
    r"|ответственный|подпис[ьи]|составил|проверил|принял|сдал|выполнил|утверждаю|м\. ?п"
    r"|signed|signature|foreman|inspector|operator|(checked|approved|prepared) by)а?(?![\w-])",
    re.IGNORECASE,
)
_PERIOD = re.compile(
    rf"(за )?({MONTH_NAME}\.?,?( месяц)?[ -]*(\d{{4}})?|(\d|[iv]+)[ -й]*(квартал|кв\.|полугодие) ?(\d{{4}})?"
    r"|\d{4}(?= ?г))( ?г\.?| года?)?:?",
    re.IGNORECASE,
)
_WORD = re.compile(r"\W*[^\W\d_]{3,}(?![\w-])")
#: So many rows of nothing but numbers are a recorder's, and words after them are its footer.
_RECORD_ROWS = 20
_MOST_FOOTER_ROWS = 20


class Asides:
    def __init__(self, grid: Grid, header: Sequence[Line], body: Sequence[Line]) -> None:
        self._grid = grid
        self._header = [_squeezed(grid.spread(line, cells, len(cells))) for line, cells in header]
        self._header += [_squeezed(cells) for _line, cells in header]
        # Where the header is repeated without its merged cells, a lower row holds only what is its own.
        for (_line, upper), (_next, lower) in pairwise(header):
            self._header.append(
                _squeezed([cell for above, cell in zip_longest(upper, lower) if cell != above])
            )
        self._numbering = body[0][1] if header and body and _numbers_columns(body[:2]) else None
        sample = [cells for _line, cells in body[:200]]
        #: A row with one cell stands out only among fuller ones.
        self._full = 2 * sum(len(filled(cells)) > 1 for cells in sample) > len(sample)
        self._wide = any(len(filled(cells)) > 1 for cells in sample)
        #: The columns whose cells mostly begin with a digit.
        self._figures = {
            at
            for at in range(max(map(len, sample), default=0))
            if 2 * sum("".join(cells[at : at + 1])[:1].isdigit() for cells in sample) >= len(sample)
        }
        self._footer = _footer_line(body)

    def why(self, line: int, cells: tuple[str, ...]) -> Text | None:
        """Why the row is left out; None for data."""
        if cells == self._numbering:
            return _("the numbers of the columns")
        if cells[0][:1].isdigit() and cells[1:2] and cells[1][:1].isdigit():
            return None
        words = filled(cells)
        if self._repeats_header(line, cells):
            return _("the header again")
        if _TOTALS.match(words[1] if words[1:] and is_date(words[0]) else words[0]) and not any(
            map(_is_stamp, words)
        ):
            return _("a row of totals")
        if _is_signature(words):
            return _("a signature")
        if self._footer and line >= self._footer:
            return _("a note under the table")
        if len(words) == 1 and self._is_heading(line, cells.index(words[0]), words[0]):
            return _("a heading or a note")
        return None

    def _repeats_header(self, line: int, cells: tuple[str, ...]) -> bool:
        if any(is_value(cell) and len(cell) > 1 for cell in cells):
            return False
        names = _squeezed(cells)
        if names not in self._header and any(sorted(names) == sorted(row) for row in self._header):
            reason = _("the header is repeated with its columns in another order; split the table here")
            raise Refusal(at_line(line, reason))
        return names in self._header

    def _is_heading(self, line: int, column: int, text: str) -> bool:
        if _PERIOD.fullmatch(text) or any(
            right > left + 1 for left, right in self._grid.across.get(line, ())
        ):
            return True
        prose = _WORD.match(text) and (" " in text or column in self._figures) and not is_nothing(text)
        return bool(self._full and prose) or (self._wide and is_date(text))


def _is_stamp(cell: str) -> bool:
    """A number in parts belongs to one thing, so its row is no total, whatever remark it begins with."""
    return bool(re.fullmatch(r"\d+([-–/ ]+\d+){2}", cell)) and not is_value(cell)


def _squeezed(cells: Sequence[str]) -> list[str]:
    return [plain_words(cell) for cell in cells if cell]


def _numbers_columns(lines: Sequence[Line]) -> bool:
    """1, 2, 3… under the header. Too few, or with gaps and letters, they must stand over other things."""
    cells, below = lines[0][1], lines[-1][1]
    marks = [mark.rstrip(".") for mark, _same in groupby(filled(cells))]
    if len(marks) > 2 and marks == [str(each + 1) for each in range(len(marks))]:
        return True
    numbers = [int(mark) for mark in marks if re.fullmatch("[0-9]{1,2}", mark)]
    short = all(re.fullmatch("[0-9]{1,2}|[АБВ]", mark) for mark in marks)
    unlike = any(
        cell and under and (is_date(under) or not is_value(under)) and not is_nothing(under)
        for cell, under in zip(cells, below, strict=False)
    )
    return short and unlike and numbers[:2] == [1, 2] and numbers == sorted(set(numbers))


def _is_signature(words: Sequence[str]) -> bool:
    if len(words) > 5 or any(word[0].isdigit() and not is_date(word) for word in words):
        return False
    return bool(_SIGNATURE.match(words[0])) or (
        any("___" in word for word in words) and not re.search(r"\d", words[0].split()[0])
    )


def _footer_line(body: Sequence[Line]) -> int:
    """Where words begin at the end of a long run of numbers; 0 if they do not."""
    end = len(body)
    while end > max(0, len(body) - _MOST_FOOTER_ROWS) and _is_words(filled(body[end - 1][1])[0]):
        end -= 1
    run = body[max(0, end - _RECORD_ROWS) : end]
    numbers = len(run) == _RECORD_ROWS and all(is_value(cell) for _line, row in run for cell in filled(row))
    return body[end][0] if numbers and end < len(body) else 0


def _is_words(cell: str) -> bool:
    return bool(re.match(r"\W*[^\W\d_]{3}|[#*=/;-]{2}|#", cell)) and not re.match(
        r"nan|inf|#[A-Z/0]+[!?]", cell, re.I
    )
