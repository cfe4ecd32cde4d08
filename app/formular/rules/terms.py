"""Numbers that remember how they were computed, so a report's formula is its arithmetic."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass

from formular.text import significant

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


@dataclass(frozen=True)
class Term:
    value: float
    #: The expression in symbols, and again with the values put in.
    symbolic: str
    substituted: str
    rank: int = _ATOM

    def __float__(self) -> float:
        return self.value

    def __add__(self, other: "Operand") -> "Term":
        return _binary(self, " + ", other, operator.add, _SUM, _SUM, _SUM)

    def __radd__(self, other: float) -> "Term":
        return _term(other) + self

    def __sub__(self, other: "Operand") -> "Term":
        return _binary(self, " − ", other, operator.sub, _SUM, _SUM, _PRODUCT)

    def __rsub__(self, other: float) -> "Term":
        return _term(other) - self

    def __mul__(self, other: "Operand") -> "Term":
        return _binary(self, " · ", other, operator.mul, _PRODUCT, _PRODUCT, _PRODUCT)

    def __rmul__(self, other: float) -> "Term":
        return _term(other) * self

    def __truediv__(self, other: "Operand") -> "Term":
        return _binary(self, " / ", other, operator.truediv, _PRODUCT, _PRODUCT, _POWER)

    def __rtruediv__(self, other: float) -> "Term":
        return _term(other) / self

    def __pow__(self, other: "Operand") -> "Term":
        return _binary(self, "^", other, math.pow, _POWER, _ATOM, _ATOM)

    def __rpow__(self, other: float) -> "Term":
        return _term(other) ** self

    def __neg__(self) -> "Term":
        symbolic, substituted = self.bracketed(_PRODUCT)
        return Term(-self.value, f"(−{symbolic})", f"(−{substituted})")

    def bracketed(self, rank: int) -> tuple[str, str]:
        if self.rank >= rank:
            return self.symbolic, self.substituted
        return f"({self.symbolic})", f"({self.substituted})"


Operand = Term | float


def named(symbol: str, value: float) -> Term:
    """A quantity by its symbol. `K_min` prints with a subscript."""
    return Term(float(value), symbol, _digits(value, 5))


def function(name: str, compute: Callable[..., float], *operands: Operand) -> Term:
    terms = [_term(operand) for operand in operands]
    return Term(
        float(compute(*(term.value for term in terms))),
        f"{name}({'; '.join(term.symbolic for term in terms)})",
        f"{name}({'; '.join(term.substituted for term in terms)})",
    )


def sqrt(operand: Operand) -> Term:
    return function("√", math.sqrt, operand)


def _digits(value: float, digits: int) -> str:
    if not math.isfinite(value):
        raise OverflowError
    magnitude = abs(value)
    if magnitude >= 1e9 or 0 < magnitude < 1e-5:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"({float(mantissa):g}·10^({int(exponent)}))".replace("-", "−")
    text = f"{significant(magnitude, digits):f}"
    return f"(−{text})" if value < 0 else text


def _term(operand: Operand) -> Term:
    if isinstance(operand, Term):
        return operand
    return Term(float(operand), _digits(operand, 7), _digits(operand, 7))


def _binary(
    left: Term,
    sign: str,
    other: Operand,
    compute: Callable[[float, float], float],
    rank: int,
    left_rank: int,
    right_rank: int,
) -> Term:
    right = _term(other)
    symbolic, substituted = map(
        sign.join, zip(left.bracketed(left_rank), right.bracketed(right_rank), strict=True)
    )
    return Term(compute(left.value, right.value), symbolic, substituted, rank)


PI = named("π", math.pi)
