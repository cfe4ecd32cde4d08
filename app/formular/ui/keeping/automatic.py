"""The backup that nobody has to ask for."""

from collections.abc import Callable
from threading import Event

from PySide6.QtCore import QAbstractEventDispatcher

from formular.errors import Refusal
from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.tasks import Task
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress
from formular.workshop.safekeeping import backups
from formular.workshop.safekeeping.backup_folder import Backup

_NAME = "automatic-backup"
_LONGEST_PAUSE_S = 0.1


def back_up_if_due(context: Context) -> Task:
    """In the background, one at a time. A failure is told in a line, and stays on the Today screen."""
    running = context.findChild(Task, _NAME)
    if running and running.isRunning():
        return running

    def tell(result: Backup | Refusal | None) -> None:
        if isinstance(result, Refusal):
            context.notify(_("The last backup failed. {cause}", cause=result.message), "fail")
        if result:
            context.backed_up.emit()

    task = _Yielding(context, tell)
    task.setObjectName(_NAME)
    task.start()
    return task


class _Yielding(Task):
    """Stands still while the window handles an event: Python runs one thread at a time."""

    def __init__(self, context: Context, done: Callable[[Backup | Refusal | None], object]) -> None:
        super().__init__(context, _work, done)
        self._idle = Event()
        dispatcher = QAbstractEventDispatcher.instance()
        dispatcher.awake.connect(self._hold)
        dispatcher.aboutToBlock.connect(self._go_on)

    def _hold(self) -> None:
        self._idle.clear()

    def _go_on(self) -> None:
        self._idle.set()

    def _report(self, done: int, total: int) -> None:
        if not (self._idle.is_set() or self._idle.wait(_LONGEST_PAUSE_S)):
            self._go_on()
        super()._report(done, total)


def _work(depot: Depot, progress: Progress) -> Backup | Refusal | None:
    try:
        return backups.back_up(depot, progress) if backups.is_due(depot) else None
    except Refusal as refusal:
        return refusal
