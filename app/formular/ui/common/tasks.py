"""Long work off the UI thread, with progress and Cancel."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import Qt, QThread, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog

from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import label, refusals_shown
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Cancelled, Progress

_T = TypeVar("_T")


class Task(QThread):
    """Runs `work` on a connection of its own. `done` then gets the result on the UI thread."""

    #: On the UI thread, before the result is delivered.
    ended = Signal()

    def __init__(
        self, context: Context, work: Callable[[Depot, Progress], Any], done: Callable[[Any], object]
    ) -> None:
        super().__init__(context)
        self.progress = (0, 0)
        self._context, self._work, self._done = context, work, done
        self._result: Any = None
        self._error: BaseException | None = None
        self.finished.connect(self._deliver)

    def run(self) -> None:
        try:
            with self._context.depot.reopen() as depot:
                self._result = self._work(depot, self._report)
        except BaseException as error:
            self._error = error

    def _report(self, done: int, total: int) -> None:
        self.progress = (done, total)
        if self.isInterruptionRequested():
            raise Cancelled

    def _deliver(self) -> None:
        self.ended.emit()
        self.deleteLater()
        with refusals_shown(self._context.window):
            if self._error is None:
                self._done(self._result)
            elif not isinstance(self._error, Cancelled):
                raise self._error


def run_task(
    context: Context, title: object, work: Callable[[Depot, Progress], _T], done: Callable[[_T], object]
) -> Task:
    """Run a task behind a modal progress dialog. `work` must not touch widgets or `context.depot`."""
    dialog = QProgressDialog("", tr("Cancel"), 0, 0, context.window)
    dialog.setLabel(label(title))
    dialog.setWindowTitle(say(title))
    dialog.setMinimumWidth(420)
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.setAutoReset(False)

    def show_progress() -> None:
        dialog.setMaximum(task.progress[1])
        dialog.setValue(task.progress[0])

    def finish() -> None:
        ticker.stop()
        dialog.hide()
        dialog.deleteLater()

    task = Task(context, work, done)
    ticker = QTimer(dialog, interval=100)
    ticker.timeout.connect(show_progress)
    task.ended.connect(finish)
    dialog.canceled.connect(task.requestInterruption)
    dialog.show()
    ticker.start()
    task.start()
    return task


def stop_tasks(context: Context) -> None:
    for task in context.findChildren(Task):
        task.requestInterruption()
        task.wait()
