"""Collects cyclic garbage on the UI thread alone.

Left to itself, Python collects on whichever thread allocates, and would destroy Qt's objects there.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_EVERY_MS = 250


def collect_on_this_thread(owner: QObject) -> None:
    gc.disable()
    timer = QTimer(owner, interval=_EVERY_MS)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    """The oldest generation that is due, as Python would have it."""
    pairs = list(zip(gc.get_count(), gc.get_threshold(), strict=True))
    if due := [age for age, (count, threshold) in enumerate(pairs) if count > threshold]:
        gc.collect(due[-1])
