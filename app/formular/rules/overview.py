"""What a foreman looks for first in a part of one kind: its overview.toml."""

from decimal import Decimal

from formular.rules.fields import Definition
from formular.text import Text, join

#: So many of a kind's sizes, from the first, are columns of the register.
LISTED = 3


class Size(Definition, frozen=True, kw_only=True):
    #: The key of a step, or the key that twins share.
    key: str
    #: A word or two.
    name: Text
    #: The twins' sides.
    sides: tuple[str, ...] = ()

    @property
    def steps(self) -> list[str]:
        return [f"{self.key}_{side}" for side in self.sides] or [self.key]


class Overview(Definition, frozen=True, kw_only=True, rename={"sizes": "size"}):
    #: A file of drawings/. Its element with a step's key for an id is where that size is written.
    drawing: str = ""
    sizes: tuple[Size, ...] = ()
    #: The key of the passport's field that gives its type.
    type: str = ""
    #: The key of the deadline that the register lists, and its column's name.
    term: str = ""
    term_name: Text | None = None
    #: The stock is counted in bands of the first size that are so wide. 0 does not count it.
    band: int = 0
    stock_title: Text | None = None
    #: Once fit, its next step is to be mounted.
    mountable: bool = True

    @property
    def listed(self) -> tuple[Size, ...]:
        return self.sizes[:LISTED]

    def band_of(self, size: float | None) -> int | None:
        """Where its band begins."""
        return None if size is None else int(size // self.band) * self.band

    def describe_band(self, start: int) -> Text:
        return join([start, start + self.band - Decimal("0.1")], "–")
