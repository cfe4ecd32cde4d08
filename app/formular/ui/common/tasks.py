"""Work off the UI thread: what a screen reads, and long jobs with progress and Cancel."""

from collections.abc import Callable
from time import monotonic
from typing import Any, ClassVar, TypeVar

from PySide6.QtCore import Qt, QThread, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog

from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.turns import drop_turns
from formular.ui.common.widgets import Action, guarded, label, refusals_shown
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Cancelled, Progress

#: One event waits so long for its answers, so that a quick one is shown without a flicker.
PATIENCE_MS = 20
#: SQLite takes a few milliseconds for so many steps.
_STEPS_A_LOOK = 100_000
_T = TypeVar("_T")
_Work = Callable[[Depot, Progress], _T]


class Task(QThread):
    """Runs `work` on a connection of its own. `done` then gets the result on the UI thread."""

    #: On the UI thread, before the result is delivered.
    ended = Signal()
    #: Those at work, for which the garbage collector holds back. It cannot wait for an endless one.
    running: ClassVar[set[int]] = set()
    endless = False
    #: How long the event in hand has waited for answers, in ms.
    _waited: ClassVar[int] = 0

    def __init__(self, context: Context, work: _Work[Any], done: Callable[[Any], object]) -> None:
        super().__init__(context)
        self.progress = (0, 0)
        self._context, self._work, self._done = context, work, done
        self._result: Any = None
        self._error: BaseException | None = None
        self._delivered = False
        self.finished.connect(self._deliver)

    def start_and_wait(self) -> bool:
        """True if it ended within `PATIENCE_MS`: then `done` was called, or its error is raised here."""
        self.start()
        began = monotonic()
        ended = self.wait(max(0, PATIENCE_MS - Task._waited))
        Task._waited += round((monotonic() - began) * 1000)
        QTimer.singleShot(0, Task._regain_patience)
        if ended:
            self._hand_over()
        return ended

    @staticmethod
    def _regain_patience() -> None:
        Task._waited = 0

    def run(self) -> None:
        if not self.endless:
            self.running.add(id(self))
        try:
            with self._context.depot.reopen() as depot:
                self._prepare(depot)
                self._result = self._work(depot, self._report)
        except BaseException as error:
            self._error = error
        self.running.discard(id(self))

    def _prepare(self, depot: Depot) -> None:
        """On the task's thread, before the work."""

    def _report(self, done: int, total: int) -> None:
        self.progress = (done, total)
        if self.isInterruptionRequested():
            raise Cancelled

    def _deliver(self) -> None:
        with refusals_shown(self._context.window):
            self._hand_over()

    def _hand_over(self) -> None:
        if self._delivered:
            return
        self._delivered = True
        self.ended.emit()
        self.deleteLater()
        if self._error is None:
            self._done(self._result)
        elif not isinstance(self._error, Cancelled):
            raise self._error


class _Reading(Task):
    """Stops in the middle of a query too, and once stopped has nothing to tell."""

    stopped = False

    def requestInterruption(self) -> None:
        self.stopped = True
        super().requestInterruption()

    def _prepare(self, depot: Depot) -> None:
        depot.db.connection.set_progress_handler(lambda: self.stopped, _STEPS_A_LOOK)

    def _hand_over(self) -> None:
        if self.stopped:
            self._error = Cancelled()
        super()._hand_over()


class Reader:
    """Reads for one view. Only the last request is answered, and the one before it is stopped."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._task: Task | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    def read(self, work: Callable[[Depot], _T], show: Callable[[_T], object]) -> bool:
        """True if it is shown by now. `work` must not touch widgets or `context.depot`, nor import Qt."""
        self.stop()
        task = self._task = _Reading(self._context, lambda depot, _progress: work(depot), show)
        task.ended.connect(lambda: self._forget(task))
        return task.start_and_wait()

    def stop(self) -> None:
        if self._task:
            self._task.requestInterruption()
        self._task = None

    def _forget(self, task: Task) -> None:
        if self._task is task:
            self._task = None


def stoppable(_done: int, _total: int) -> None:
    """The progress of long work in a `Reader`."""
    if QThread.currentThread().isInterruptionRequested():
        raise Cancelled


def run_task(
    context: Context, title: object, work: _Work[_T], done: Callable[[_T], object], cancelled: Action = bool
) -> Task:
    """Run a task behind a modal progress dialog. `work` must not touch widgets or `context.depot`."""
    task = Task(context, work, done)
    _watch(context, title, task, cancelled)
    task.start()
    return task


def run_brief_task(
    context: Context, title: object, work: _Work[_T], done: Callable[[_T], object], cancelled: Action = bool
) -> None:
    """As `run_task`, for work that is long only in a large depot: the dialog comes if it is needed."""
    task = Task(context, work, done)
    if not task.start_and_wait():
        _watch(context, title, task, cancelled)


def _watch(context: Context, title: object, task: Task, cancelled: Action) -> None:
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

    ticker = QTimer(dialog, interval=100)
    ticker.timeout.connect(show_progress)
    task.ended.connect(finish)
    dialog.canceled.connect(task.requestInterruption)
    dialog.canceled.connect(guarded(dialog, cancelled))
    dialog.show()
    ticker.start()


def is_reading(context: Context) -> bool:
    return any(each.isRunning() for each in context.findChildren(_Reading))


def stop_tasks(context: Context) -> None:
    drop_turns(context)
    tasks = context.findChildren(Task)
    for task in tasks:
        task.requestInterruption()
    for task in tasks:
        task.wait()
