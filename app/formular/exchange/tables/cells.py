"""Reading one column's cells as a field's values. What can be read in two ways is refused with the fix."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import lru_cache, partial

from formular.errors import InputError
from formular.exchange.tables.dates import MONTH_NAME, is_day_first, read_date
from formular.exchange.tables.names import units_of
from formular.exchange.tables.words import is_dash, is_nothing, plain_words
from formular.exchange.tables.workbook_details import UNCALCULATED
from formular.rules.fields import Field, parse_value
from formular.rules.quantities import parse_stamp
from formular.rules.table import Table
from formular.text import Text, _, join

Reader = Callable[[str], str]
#: Answers that keep their meaning under a heading with a “no” in it.
TRUTH = {True: Text("true", "верно"), False: Text("false", "неверно")}
_NEGATION = re.compile(r"\b(нет|не|без|отсутств\w+|no(?! \d)|not|without|free)\b")
#: What Excel makes of a long stamped number, and of 12-5 when it saves CSV.
_SHORTENED = re.compile(r"\d[.,]\d+E\+\d\d")
_MADE_A_DATE = re.compile(rf"\d\d?[.-]{MONTH_NAME}|{MONTH_NAME}[.-]\d\d", re.IGNORECASE)
_ERROR = re.compile(
    "#((DIV/0|VALUE|REF|NUM|NULL|SPILL|ДЕЛ/0|ЗНАЧ|ССЫЛКА|ЧИСЛО|ПУСТО)!|(NAME|ИМЯ)[?]|N/A|Н/Д)"
)


def reader(field: Field, table: Table, name: str, texts: Collection[str], day_first: bool | None) -> Reader:
    """For the column of this name that holds `texts`. It gives "" for a blank, and raises InputError."""
    if field.numeric:
        read = _numbers(field, table, texts)
    elif field.kind == "date":
        read = _dates(field, texts, day_first)
    elif field.kind == "flag":
        read = _flags(field, name, texts)
    else:
        read = partial(_unconverted, key=field.key, table=table)

    @lru_cache(maxsize=4096)  # Most columns repeat a few values.
    def checked(cell: str) -> str:
        if not cell or _is_blank(field, cell):
            return ""
        _refuse_error(cell, field.key)
        text = read(cell)
        if text and field.kind != "date":  # Reading one has checked it.
            _check(field, text)
        return text

    return checked


def is_negative(heading: str) -> bool:
    """“No cracks”: a “no” under it may deny the cracks, or the heading."""
    return bool(_NEGATION.search(plain_words(heading.replace("№", ""))))


def _is_blank(field: Field, cell: str) -> bool:
    if field.kind == "text" and field.required:
        return False  # Any text may be a stamped number.
    return is_nothing(cell) and cell not in field.choices


def _check(field: Field, text: str) -> None:
    try:
        parse_value(field, text, field.key)
    except InputError:
        if field.kind != "choice":
            raise
        choices = join(field.choices.values(), ", ")
        reason = _("“{value}” is not one of: {choices}", value=text[:40], choices=choices)
        raise InputError(field.key, reason) from None


def _refuse_error(cell: str, key: str) -> None:
    if cell == UNCALCULATED:
        raise InputError(key, _("its formula has no saved value; open the file in Excel and save it"))
    if _ERROR.fullmatch(cell):
        raise InputError(key, _("“{value}” is an error of Excel's; correct or clear it", value=cell))


def _numbers(field: Field, table: Table, texts: Collection[str]) -> Reader:
    units = units_of(field)

    def bare(cell: str) -> str:
        for unit in units:
            if cell.endswith(unit) and (number := cell.removesuffix(unit).rstrip())[-1:].isdigit():
                return number
        return cell

    notation = table.notation([bare(text) for text in texts])

    def read(cell: str) -> str:
        if cell in table.dated or _MADE_A_DATE.fullmatch(cell):
            raise _made_a_date(cell, field.key)
        return "" if cell.casefold() == "нет" else notation.read(bare(cell), field.key)

    return read


def _dates(field: Field, texts: Collection[str], day_first: bool | None) -> Reader:
    shown = is_day_first(texts)

    def read(cell: str) -> str:
        if field.stamped:
            with suppress(InputError):
                return parse_stamp(field.key, cell).isoformat()
        return read_date(cell, field.key, day_first if shown is None else shown)

    return read


def _flags(field: Field, name: str, texts: Collection[str]) -> Reader:
    truths = {
        word(language): str(answer).lower() for answer, word in TRUTH.items() for language in ("ru", "en")
    }
    words, doubtful = {text.casefold() for text in texts}, set()
    if name != field.key and (is_negative(name) or is_negative(field.title.ru)):
        # Where “no” may mean sound, the “yes” beside it may mean cracked.
        doubtful |= {"нет", "no", "0", "да", "yes", "1", "+"} if words & {"нет", "no", "0"} else set()
        doubtful |= {"+"} if any(map(is_dash, words)) else set()

    def read(cell: str) -> str:
        if cell.casefold() in doubtful:
            reason = _(
                "“{value}” can be read both ways here; write “{true}” if “{title}” holds, "
                "and “{false}” if not",
                value=cell,
                title=field.title,
                true=TRUTH[True],
                false=TRUTH[False],
            )
            raise InputError(field.key, reason)
        return truths.get(cell.casefold(), cell)

    return read


def _unconverted(cell: str, key: str, table: Table) -> str:
    if cell in table.dated or _MADE_A_DATE.fullmatch(cell):
        raise _made_a_date(cell, key)
    if _SHORTENED.fullmatch(cell):
        raise InputError(
            key,
            _(
                "Excel has shortened a long number to “{value}”; format the column as text and type it again",
                value=cell[:40],
            ),
        )
    return cell


def _made_a_date(cell: str, key: str) -> InputError:
    reason = _(
        "Excel has made the date “{value}” of it; format the column as text and type it again", value=cell
    )
    return InputError(key, reason)
