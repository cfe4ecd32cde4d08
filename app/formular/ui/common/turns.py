"""Work that must be on the UI thread, cut into steps so that the user's keys get in between."""

from collections import deque
from collections.abc import Iterator
from time import monotonic

from PySide6.QtCore import QObject, QTimer
from shiboken6 import isValid

from formular.ui.common.widgets import Action

#: A turn takes no further step after so long.
TURN_MS = 20
_Step = Action | Iterator[None]
_waiting: deque[tuple[QObject, _Step]] = deque()


def in_turns(owner: QObject, *steps: _Step) -> None:
    """After the event in hand, in order. They are dropped if the owner is deleted.

    An iterator is as many steps as it yields.
    """
    if not _waiting:
        QTimer.singleShot(0, _take)
    _waiting.extend((owner, step) for step in steps)


def drop_turns(owner: QObject) -> None:
    for each in [each for each in _waiting if each[0] is owner]:
        _waiting.remove(each)


def _take() -> None:
    until = monotonic() + TURN_MS / 1000
    try:
        while _waiting and monotonic() < until:
            owner, step = _waiting.popleft()
            if not isValid(owner):
                continue
            if not isinstance(step, Iterator):
                step()
            elif next(step, True) is None:
                _waiting.appendleft((owner, step))
    finally:
        if _waiting:
            QTimer.singleShot(1, _take)
