"""Table 1: how the bar's diameter affects its fatigue strength."""

import math
from typing import Literal

from formular.errors import InputError
from formular.rules.terms import Operand, Term
from formular.text import _

#: By diameter in mm: the factor of formula 7, and that of formula 10.
TABLE_1 = {
    11: (1.146, 1.139),
    12: (1.137, 1.130),
    13: (1.128, 1.121),
    14: (1.120, 1.112),
    15: (1.112, 1.104),
    16: (1.105, 1.097),
    17: (1.098, 1.090),
    18: (1.091, 1.083),
    19: (1.085, 1.077),
    20: (1.079, 1.071),
    21: (1.073, 1.065),
    22: (1.067, 1.060),
    23: (1.062, 1.055),
    24: (1.057, 1.050),
    25: (1.052, 1.045),
    26: (1.047, 1.040),
    27: (1.042, 1.035),
    28: (1.038, 1.030),
    29: (1.034, 1.026),
    30: (1.030, 1.022),
    31: (1.026, 1.018),
    32: (1.022, 1.014),
    33: (1.018, 1.010),
    34: (1.014, 1.007),
    35: (1.011, 1.003),
    36: (1.007, 1.000),
    37: (1.004, 0.996),
    38: (1.000, 0.993),
    39: (0.997, 0.989),
    40: (0.993, 0.986),
    41: (0.990, 0.982),
    42: (0.986, 0.979),
    43: (0.983, 0.975),
    44: (0.979, 0.972),
    45: (0.976, 0.968),
    46: (0.972, 0.965),
    47: (0.969, 0.961),
    48: (0.966, 0.958),
    49: (0.963, 0.955),
    50: (0.960, 0.952),
    51: (0.958, 0.950),
    52: (0.956, 0.948),
}
THINNEST, THICKEST = min(TABLE_1), max(TABLE_1)


def size_factor(wire: Term, column: Literal[0, 1]) -> Operand:
    """The table's own figure at a whole diameter, else the interpolation between its neighbours."""
    if not THINNEST <= wire.value <= THICKEST:
        raise InputError(
            "wire_diameter_mm",
            _("table 1 covers bars of {low} to {high} mm only", low=THINNEST, high=THICKEST),
        )
    whole = math.floor(wire.value)
    below = TABLE_1[whole][column]
    if wire.value == whole:
        return below
    return below - round(below - TABLE_1[whole + 1][column], 3) * (wire - whole)
