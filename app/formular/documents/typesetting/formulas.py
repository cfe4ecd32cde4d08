"""The plain notation of formulas: `_` starts a subscript and `^` a power."""

import re
from collections.abc import Iterator
from typing import NamedTuple

#: A symbol has one or two letters; in a longer word an underscore is only itself.
_SIGN = re.compile(r"(?<=\S)(?<![^\W\d_]{3})_|(?<=\S)\^")
#: A comma or a point belongs to an index only between two of its letters or figures.
_INDEX = re.compile(r"[−-]?[^\W_]+(?:[.,][^\W_]+)*")
_SMALLER, _RISES = 0.74, {"_": -0.22, "^": 0.42}


class Run(NamedTuple):
    text: str
    #: Both in font sizes.
    scale: float = 1
    rise: float = 0


def runs(formula: str, scale: float = 1, rise: float = 0) -> Iterator[Run]:
    """Brackets straight after a sign say how far it reaches."""
    done = 0
    for sign in _SIGN.finditer(formula):
        inner, end = _script(formula, sign.end())
        if inner and sign.start() >= done:
            yield Run(formula[done : sign.start()], scale, rise)
            yield from runs(inner, scale * _SMALLER, rise + scale * _RISES[sign[0]])
            done = end
    yield Run(formula[done:], scale, rise)


def glued(formula: str) -> str:
    """With no place inside a script at which a line could break."""
    for sign in _SIGN.finditer(formula):
        start, end = sign.end(), _script(formula, sign.end())[1]
        formula = formula[:start] + formula[start:end].replace(" ", "\u00a0") + formula[end:]
    return formula


def _script(formula: str, start: int) -> tuple[str, int]:
    if formula[start : start + 1] == "(":
        depth = 0
        for at in range(start, len(formula)):
            depth += {"(": 1, ")": -1}.get(formula[at], 0)
            if not depth:
                return formula[start + 1 : at], at + 1
    found = _INDEX.match(formula, start)
    return (found[0], found.end()) if found else ("", start)
