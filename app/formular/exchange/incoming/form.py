"""Whether some bytes from elsewhere are an entry at all."""

import re
import zlib
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

import msgspec
from msgspec.structs import astuple

from formular.errors import Refusal
from formular.exchange.lists.instruments import ID
from formular.text import Text, _
from formular.workshop.files import MEGABYTE
from formular.workshop.ledger import codes
from formular.workshop.ledger import entries as e
from formular.workshop.ledger.depot import decode_entry

MAX_ENTRY_BYTES = 16 * MEGABYTE
MAX_NESTING = 32
#: The first microsecond of the year 2200.
_LAST_TICK = 7_258_118_400 * 10**6
#: Beyond the range of a float, which is the widest that a result can have.
_MAX_EXPONENT = 400
_HARMLESS = {str, Text, int, bool, type(None)}
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_SQUARE = bytes.maketrans(b"{}", b"[]")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


class Unsound(Refusal):
    """Its message is a reason only. The bundle or the hub says what follows from it."""


class Incoming(NamedTuple):
    entry: e.Entry[e.Body]
    #: As it was stored where it was written.
    content: bytes


def unpacked(packed: bytes) -> bytes:
    """An entry as a ledger stores it, but from a source that may send a bomb."""
    content = packed
    if not packed.startswith(b"{"):
        with suppress(zlib.error):
            content = zlib.decompressobj().decompress(packed, MAX_ENTRY_BYTES + 1)
    if len(content) > MAX_ENTRY_BYTES:
        raise Unsound(_("an entry is larger than {size} MB", size=MAX_ENTRY_BYTES // MEGABYTE))
    return content


def read_entry(content: bytes, number: int) -> Incoming:
    """Messages call it by its `number`."""
    check_nesting(content)
    try:
        entry = decode_entry(content)
    except (Refusal, ArithmeticError):
        reason = _(
            "entry {number} cannot be read; if a newer Formular made it, update this one", number=number
        )
        raise Unsound(reason) from None
    closes = isinstance(entry.event, e.Signed | e.Cancelled)
    well_named = codes.target_of(entry.id) == "inspection" if closes else ID.fullmatch(entry.id)
    if not (well_named and 0 < entry.tick < _LAST_TICK and content.startswith(b"{") and _is_sane(entry)):
        raise ill_stamped(number)
    return Incoming(entry, content)


def ill_stamped(number: int) -> Unsound:
    return Unsound(_("entry {number} has a bad id, time or figure", number=number))


def check_nesting(content: bytes) -> None:
    """Of JSON. Each pass takes out the innermost brackets."""
    brackets = _STRING.sub(b"", content).translate(_SQUARE, _NOT_BRACKETS)
    for _level in range(MAX_NESTING):
        brackets = brackets.replace(b"[]", b"")
    if brackets:
        raise Unsound(_("its data is broken or nested over {count} deep", count=MAX_NESTING))


def _is_sane(entry: e.Entry[e.Body]) -> bool:
    """Whether every figure in it is finite and every time has its zone. A record has thousands of values."""
    values: list[Any] = [entry]
    for value in values:
        kind = type(value)
        if kind in _HARMLESS:
            continue
        if kind is Decimal and not (value.is_finite() and abs(value.adjusted()) < _MAX_EXPONENT):
            return False
        if kind is datetime and not (value.tzinfo and 1970 <= value.year < 2200):
            return False
        if kind is tuple or kind is list:
            values += value
        elif kind is dict:
            values += value.values()
        elif isinstance(value, msgspec.Struct):
            values += astuple(value)
    return True
