"""The codes in QR tags: digits only, so that a scanner types them under any keyboard layout.

The first digit says what the code names, the last is a Luhn check digit, and the rest are random, so that
workstations need not agree on them. Both lengths exceed the longest reading.
"""

import re
import secrets
from typing import Literal

Target = Literal["component", "inspection"]
_SHAPES: dict[Target, tuple[str, int]] = {"component": ("1", 16), "inspection": ("2", 20)}
LENGTHS = tuple(length for _prefix, length in _SHAPES.values())


def new_code(target: Target) -> str:
    prefix, length = _SHAPES[target]
    body = prefix + str(secrets.randbelow(10 ** (length - 2))).zfill(length - 2)
    return body + _check_digit(body)


def digits_of(typed: str) -> str:
    """A code as typed from paper, without its spaces or dashes."""
    return re.sub(r"[\s-]", "", typed)


def target_of(code: str) -> Target | None:
    """What a well-formed code names."""
    if code.isascii() and code.isdigit() and code[-1] == _check_digit(code[:-1]):
        for target, shape in _SHAPES.items():
            if shape == (code[0], len(code)):
                return target
    return None


def grouped(code: str) -> str:
    return " ".join(code[start : start + 4] for start in range(0, len(code), 4))


def _check_digit(body: str) -> str:
    doubled = (int(digit) * (2 - place % 2) for place, digit in enumerate(reversed(body)))
    return str(-sum(number // 10 + number % 10 for number in doubled) % 10)
