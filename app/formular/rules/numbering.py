"""Stamped numbers that are made of parts, and so have several spellings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from formular.text import Text


@dataclass(frozen=True)
class Numbering:
    #: The names of the parts, in the order in which they are written and sorted.
    parts: tuple[Text, ...]
    #: The parts as typed; None for text that is no such number.
    split: Callable[[str], tuple[str, ...] | None]
    #: The usual spelling.
    join: Callable[[Sequence[str]], str]
    #: What the parts may be written as, leading zeros apart. The first is the same for all spellings.
    spellings: Callable[[Sequence[str]], list[tuple[int, ...]]]
