"""What a cell is by the look of it: a value, a unit, a side of the wagon, a mark for nothing."""

import re
import unicodedata
from functools import cache

from formular.exchange.tables.dates import TIME, is_date
from formular.text import translations

#: As `plain_words` spells them.
SIDES = {
    "left": r"л|лев(?:[аоы][а-я]{1,2})?|слева|l|lh|left",
    "right": r"п|пр|прав(?:[аоы][а-я]{1,2})?|справа|r|rh|right",
}
_NUMBER_OR_TIME = re.compile(rf"[+−-]?[.,]?\d(?:[\d.,'’\s]*\d)?\.?(?:e[+-]?\d+)?|{TIME}", re.IGNORECASE)
_FOREIGN_UNITS = ("in", "kgf", "кгс", "ms", "мс", "bar", "бар", "cm", "см", "mi", "miles")
_DASHES = re.compile(r"[-‐‑‒–—―−_\s]+")
_NOT_GIVEN = re.compile(r"н[/.\s]\s?д\.?|нд|нет данных|не (изм|замер)[а-я]*\.?|n[/.]a\.?|no data", re.I)
_THOUSANDS = re.compile(r"^(тыс\w*[. ]|т\.|thousand )\s*(?=\w)")
_CYRILLIC_TWINS = str.maketrans("abcehkmoptxy", "авсенкмортху")


def is_value(cell: str) -> bool:
    """A number, a date or a time: something that names no column."""
    return len(cell) < 60 and bool(_NUMBER_OR_TIME.fullmatch(cell) or is_date(cell))


def is_unit(cell: str) -> bool:
    return _THOUSANDS.sub("", cell.strip("()[]").casefold()) in _units()


def sides_in(name: str) -> list[str]:
    """Those that it names, in its order."""
    words = plain_words(name).split()
    return [side for word in words for side, spelt in SIDES.items() if re.fullmatch(spelt, word)]


def is_dash(cell: str) -> bool:
    return bool(_DASHES.fullmatch(cell))


def is_nothing(cell: str) -> bool:
    """How a journal says that it has no value here."""
    return is_dash(cell) or bool(_NOT_GIVEN.fullmatch(cell))


def plain_words(name: str) -> str:
    """Blind to case, ё, spacing and punctuation, apart from the signs that tell units apart. № is “no”."""
    folded = unicodedata.normalize("NFKC", name.replace("№", " № ")).casefold().replace("ё", "е")
    words = re.findall(r"[^\W_]+|[%‰°/+<>≤≥×]", re.sub(r"\xad|(?<=[а-я])-\s*\n\s*", "", folded))
    return " ".join(word.translate(_CYRILLIC_TWINS) if re.search("[а-я]", word) else word for word in words)


@cache
def _units() -> frozenset[str]:
    known = {
        key.removeprefix("unit|"): name for key, name in translations().items() if key.startswith("unit|")
    }
    return frozenset(name.casefold() for name in (*known, *known.values(), *_FOREIGN_UNITS))
