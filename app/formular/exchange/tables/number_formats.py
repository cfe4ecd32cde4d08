"""A workbook's numbers as text: with the zeros that their format shows, but never rounded to it."""

import re
from collections.abc import Callable
from decimal import Decimal

#: The built-in formats of xlsx that add something to a number.
BUILT_IN = {"2": "0.00", "4": "0.00", "9": "0%", "10": "0.00%", "39": "0.00", "40": "0.00"}
#: Significant digits that Excel keeps.
DIGITS = 15
#: A date before this year is taken for a small number, a year or a size, in a cell formatted for dates.
FIRST_YEAR = 1910
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general', re.IGNORECASE)
_MASK = re.compile(r"0[0 /-]*0")

Speller = Callable[[float], str]


def general(number: float) -> str:
    text = f"{number:.{DIGITS}g}"
    return f"{Decimal(text):f}" if "e-" in text else text.upper()


def speller(code: str) -> Speller | None:
    """What turns a number of this format into text, where `general` would not do."""
    bare = _LITERAL.sub("", code).partition(";")[0].lower()
    if "%" in bare:
        return lambda number: f"{Decimal(general(number)).scaleb(2):f}%"
    if _MASK.fullmatch(mask := re.sub(r'["\\]', "", code.partition(";")[0])):
        return lambda number: _masked(general(number), mask)
    if "e" not in bare and (places := re.search(r"\.(0+)", bare)):
        return lambda number: _padded(general(number), len(places[1]))
    return None


def _padded(number: str, places: int) -> str:
    whole, _point, fraction = number.partition(".")
    return f"{whole}.{fraction.ljust(places, '0')}" if number[-1].isdigit() and "E" not in number else number


def _masked(number: str, mask: str) -> str:
    """123 in the format 00000 is 00123; 2900451224 in 0000-000000-00 is 0029-004512-24."""
    if not number.isdecimal():
        return number
    count = mask.count("0")
    digits = iter(number[-count:].zfill(count))
    return number[:-count] + "".join(next(digits) if sign == "0" else sign for sign in mask)
