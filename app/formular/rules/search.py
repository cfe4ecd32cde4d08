"""Comparing stamped numbers the way people read them."""

import re

_DIGITS = re.compile("0*([0-9]+)")
_IN_PARTS = re.compile(r"[0-9\W_]+")
_LATIN_TWINS = str.maketrans("авеёкмнорстух", "abeekmhopctyx")


def fold(text: str) -> str:
    """Blind to case, punctuation, spaces, ё, and letters that look alike in Latin and Cyrillic."""
    return "".join(filter(str.isalnum, text.casefold().translate(_LATIN_TWINS)))


def natural(text: str) -> str:
    """A key that sorts 2 before 10: each run of digits loses its leading zeros and gets its length."""
    return _DIGITS.sub(lambda digits: f"{len(digits[1]):02}{digits[1]}", text)


def digit_groups(text: str) -> list[str]:
    """Of text like 0029-0045, all or some of a number in parts: the parts without leading zeros."""
    groups = _DIGITS.findall(text) if _IN_PARTS.fullmatch(text) else []
    # Zeros at the end may be the beginning of a part that is still being typed.
    return groups[:-1] if groups[1:] == ["0"] else groups
