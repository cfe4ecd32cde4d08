"""A workbook's numbers as text: with the zeros that their format shows, but never rounded to it."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal

#: The built-in formats that matter here; those that only Excel's locale spells out are dates.
BUILT_IN = {
    "2": "0.00",
    "4": "0.00",
    "9": "0%",
    "10": "0.00%",
    "39": "0.00",
    "40": "0.00",
    **{str(code): "yyyy-mm-dd" for code in (*range(14, 18), 22, *range(27, 37), *range(50, 59))},
    **{str(code): "h:mm:ss" for code in (*range(18, 22), 45, 46, 47)},
}
#: Significant digits that Excel keeps.
DIGITS = 15
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_MASK = re.compile(r"0[0 /-]*0")


def speller(code: str, *, from_1904: bool) -> Callable[[str], str]:
    """What turns a stored number of this format into text. A bad one raises, as float() does."""
    bare = _LITERAL.sub("", code).partition(";")[0].lower()
    if re.search("[dy]", bare) or ("m" in bare and not re.search("[hs]", bare)):
        epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        return lambda stored: _moment(stored, epoch)
    if re.search("[hs]", bare):
        return _duration
    if "%" in bare:
        return lambda stored: f"{Decimal(_general(stored)).scaleb(2):f}%"
    if _MASK.fullmatch(mask := re.sub(r'["\\]', "", code.partition(";")[0])):
        return lambda stored: _masked(_general(stored), mask)
    if "e" not in bare and (places := re.search(r"\.(0+)", bare)):
        return lambda stored: _padded(_general(stored), len(places[1]))
    return _general


def _general(stored: str) -> str:
    text = f"{float(stored):.{DIGITS}g}"
    if "e-" in text:
        return f"{Decimal(text):f}"
    return text.upper()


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


def _moment(stored: str, epoch: datetime) -> str:
    days = float(stored)
    if epoch.year == 1899 and days < 60:
        days += 1  # Excel counts a 29 February 1900.
    return (epoch + timedelta(seconds=round(days * 86400))).isoformat(" ").removesuffix(" 00:00:00")


def _duration(stored: str) -> str:
    seconds, milliseconds = divmod(round(float(stored) * 86_400_000), 1000)
    fraction = f".{milliseconds:03}" if milliseconds else ""
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{fraction}"
