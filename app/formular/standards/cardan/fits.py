"""The sizes that make the clearances of annex Б, as given and at both ends of their tolerances."""

from typing import NamedTuple

from formular.errors import InputError
from formular.text import _


class Size(NamedTuple):
    """In millimetres."""

    given: float
    least: float
    greatest: float


class Fit(NamedTuple):
    """A bore and the part within it, in millimetres."""

    bore: float
    shaft: float

    @property
    def interferes(self) -> bool:
        return self.bore < self.shaft


class Fits(NamedTuple):
    given: Fit
    tightest: Fit
    loosest: Fit


def toleranced(name: str, given_mm: float, tolerances: dict[str, float]) -> Size:
    lower_key = f"{name}_lower_mm"
    lower, upper = tolerances.get(lower_key, 0), tolerances.get(f"{name}_upper_mm", 0)
    if lower > upper:
        raise InputError(
            f"tolerances.{lower_key}", _("the lower deviation is above the upper; a blank one is 0")
        )
    # Rounded, so that equal sizes stay equal in binary.
    size = Size(*(round(given_mm + deviation, 9) for deviation in (0, lower, upper)))
    if size.least < 0:
        raise InputError(f"tolerances.{lower_key}", _("this deviation makes the size negative"))
    return size


def fits(bore_key: str, bore: Size, shaft: Size) -> Fits:
    found = Fits(
        Fit(bore.given, shaft.given), Fit(bore.least, shaft.greatest), Fit(bore.greatest, shaft.least)
    )
    if found.loosest.interferes:
        raise InputError(
            bore_key, _("the bore is narrower than the part within it; annex Б is for fits with clearance")
        )
    return found
