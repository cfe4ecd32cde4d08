"""Collects cyclic garbage on the UI thread alone.

Left to itself, Python collects on whichever thread allocates, and would destroy Qt's objects there.
"""

import gc

from PySide6.QtCore import QObject, QTimer

from formular.ui.common.tasks import Task

_EVERY_MS = 100
#: While tasks run, the older generations wait so many times as long.
_PUT_OFF = 50


def collect_on_this_thread(owner: QObject) -> None:
    gc.disable()
    timer = QTimer(owner, interval=_EVERY_MS)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    """The oldest generation that is due. What a task is working on is not garbage yet, and slow to walk."""
    factors = (1, _PUT_OFF, _PUT_OFF) if Task.running else (1, 1, 1)
    ages = enumerate(zip(gc.get_count(), gc.get_threshold(), factors, strict=True))
    if due := [age for age, (count, threshold, factor) in ages if count > threshold * factor]:
        gc.collect(due[-1])
