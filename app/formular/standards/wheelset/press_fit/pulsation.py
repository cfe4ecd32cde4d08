"""A pump's pulsation: too quick for the stroke to show its shape, but steady from row to row."""

import numpy as np

from formular.standards.wheelset.press_fit.recorder_file import Floats

#: Slower waves, both in rows and in mm, are shapes of the curve.
LONGEST_ROWS, LONGEST_MM = 8, 1.5
#: It is measured over this many periods, and never over fewer rows than that.
PERIODS, FEWEST_ROWS = 10, 41


def pulsation(force: Floats, row_mm: float) -> tuple[Floats, float] | None:
    """The strongest quick tone at each row, and its greatest amplitude, if it is most of the unrest."""
    changes = np.diff(force, prepend=force[0])
    if force.size < 3 * FEWEST_ROWS or np.mean(changes < 0) < 0.05:
        return None
    # A jump or a drop is one large change, and must stay in the curve.
    changes = np.clip(changes, *np.quantile(changes, (0.02, 0.98)))
    longest = min(max(LONGEST_ROWS, LONGEST_MM / row_mm), force.size / (2 * PERIODS))
    changes -= _smoothed(changes, max(FEWEST_ROWS, round(4 * longest)))
    rates = np.fft.rfftfreq(4 * force.size)
    power = np.abs(np.fft.rfft(changes, 4 * force.size))
    rate = float(rates[power.argmax()])
    if rate < 1 / longest:
        return None
    # Least squares of a sine and a cosine about each row follow a pump that drifts.
    phase, width = 2 * np.pi * rate * np.arange(force.size), max(FEWEST_ROWS, round(PERIODS / rate))
    cos, sin = np.cos(phase), np.sin(phase)
    cc, ss, cs, yc, ys = (
        _smoothed(each, width) for each in (cos * cos, sin * sin, cos * sin, changes * cos, changes * sin)
    )
    cc, ss = cc + 1e-3, ss + 1e-3  # At half the rate of the rows, one of the two is not there.
    a, b = (yc * ss - ys * cs) / (cc * ss - cs**2), (ys * cc - yc * cs) / (cc * ss - cs**2)
    if np.var(changes - a * cos - b * sin) > 0.5 * np.var(changes):
        return None
    sizes = np.hypot(a, b)
    if np.quantile(sizes, 0.2) < 0.3 * np.median(sizes):
        return None  # A pump works all the way; this is the joint's own ripple.
    turn = 2 * np.pi * rate
    tone = (a - 1j * b) * (cos + 1j * sin) / (1 - np.cos(turn) + 1j * np.sin(turn))
    return tone.real, float(np.quantile(np.abs(tone.real), 0.99))


def _smoothed(values: Floats, width: int) -> Floats:
    """The running mean, over what there is at the ends."""
    sums, rows = np.append(0, np.cumsum(values)), np.arange(values.size)
    first, stop = np.maximum(rows - width // 2, 0), np.minimum(rows + width // 2 + 1, values.size)
    return np.asarray((sums[stop] - sums[first]) / (stop - first))
