"""A wheelset's number: the axle maker's code, the serial number and the year."""

import re
from collections.abc import Sequence

from formular.rules.numbering import Numbering
from formular.text import _

_GAP = r"[\s‐-―−/\\.,_-]+"
_PARTED = re.compile(rf"(?:№\s*)?([0-9]{{1,4}}){_GAP}([0-9]{{1,10}}){_GAP}((?:19|20)[0-9]{{2}}|[0-9]{{1,2}})")
#: Without gaps the maker's code must show its four digits: by a leading zero, or by the full length.
_RUN_TOGETHER = re.compile(r"(?=0|[0-9]{12}$)([0-9]{4})([0-9]{4,6})([0-9]{2})")


def _split(number: str) -> tuple[str, ...] | None:
    match = _PARTED.fullmatch(number.strip()) or _RUN_TOGETHER.fullmatch(number.strip())
    return match.groups() if match else None


def _join(parts: Sequence[str]) -> str:
    maker, serial, year = parts
    typed = "-".join(parts)
    return f"{maker:0>4}-{serial}-{year[-2:]:0>2}" if _PARTED.fullmatch(typed) else typed


def _spellings(parts: Sequence[str]) -> list[tuple[int, ...]]:
    maker, serial, year = map(int, parts)
    return [(maker, serial, century + year % 100) for century in (0, 1900, 2000)]


NUMBERING = Numbering(
    (_("number|maker's code"), _("number|serial number"), _("number|year")), _split, _join, _spellings
)
