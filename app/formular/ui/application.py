"""Starts the program: one window on one database."""

import gc
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog

from formular.errors import Refusal
from formular.store.database import Damaged
from formular.text import Language, _
from formular.ui.common.collector import collect_on_this_thread
from formular.ui.common.i18n import language, set_language, tr
from formular.ui.common.tasks import stop_tasks
from formular.ui.common.theme import apply_theme
from formular.ui.common.widgets import message_box
from formular.ui.crashes import CrashReporter
from formular.ui.main_window import MainWindow
from formular.workshop import catching_up, people
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

#: Each call from Qt into Python waits so long for a task's thread to give way.
_SWITCH_S = 0.001
PREPARE_MS = 1000
FIRST_BACKUP_MS = 20_000
BACKUP_CHECK_MS = 3_600_000


def qt_application() -> QApplication:
    application = QApplication.instance() or QApplication(["formular"])
    assert isinstance(application, QApplication)
    if not application.styleSheet():
        application.setDesktopFileName("formular")
        apply_theme(application)
    return application


def run(path: Path, spoken: Language, *, forced: bool, sample: bool) -> int:
    """`spoken` is the system's language or, if `forced`, the one asked for."""
    application = qt_application()
    application.styleHints().colorSchemeChanged.connect(lambda: apply_theme(application))
    set_language(spoken)
    sys.setswitchinterval(_SWITCH_S)
    program = Program(path)
    collect_on_this_thread(program)
    CrashReporter(path.with_suffix(".log"), program.recover).install()
    try:
        if program.start(forced=forced, sample=sample):
            gc.freeze()  # What is loaded stays, so the collector need not walk it.
            return application.exec()
    except Refusal as refusal:
        message_box(None, refusal.message).exec()
        raise
    finally:
        program.stop()
    return 0


def _recover(path: Path, damage: Damaged, parent: MainWindow | None = None) -> bool:
    from formular.ui.keeping import recover

    return recover(path, damage, parent)


def _wait_for(title: str, work: Callable[[Progress], object]) -> None:
    """Long work before there is a window."""
    dialog = QProgressDialog(title, "", 0, 0, minimumDuration=0)
    dialog.setCancelButton(None)
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)  # Then setting its value draws it.

    def advance(done: int, total: int) -> None:
        dialog.setMaximum(total + 1)
        dialog.setValue(done)

    work(advance)
    dialog.close()


class Program(QObject):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path = path
        self.window: MainWindow | None = None
        self._lock = QLockFile(f"{path}.lock")
        self._lock.setStaleLockTime(0)  # Stale only when its process is gone.
        self._backups = QTimer(self, singleShot=True)
        self._backups.timeout.connect(self._back_up)
        self._recovering = False

    def start(self, *, forced: bool = False, sample: bool = False) -> bool:
        """False if the user gave up before there was a window."""
        depot = self._open_depot()
        if depot is None:
            return False
        if self._is_open_elsewhere():
            depot.close()
            raise Refusal(
                _(
                    "Formular is already open on this database. Switch to that window or, if there is none,"
                    " delete {path}.",
                    path=self._lock.fileName(),
                )
            )
        while True:
            if not forced:
                set_language(depot.setting("language", Language, language()))
            if not people.is_new_post(depot):
                break
            with depot:
                if not self._set_up(depot, sample):
                    return False
            depot = Depot(self.path)  # A backup may have taken its place.
        if catching_up.is_upgraded(depot):
            _wait_for(tr("Judging every part again after the upgrade…"), partial(catching_up.catch_up, depot))
        self._show(depot, "today")
        self._backups.start(FIRST_BACKUP_MS)
        return True

    def stop(self) -> None:
        self._backups.stop()
        if self.window:
            self.window.close()
            self.window.context.depot.close()
        self._lock.unlock()

    def recover(self, damage: Damaged) -> None:
        """The database turned out to be damaged while the window was open."""
        if self.window and not self._recovering:
            self._recovering = True
            try:
                stop_tasks(self.window.context)
                self.window.context.depot.close()
                _recover(self.path, damage, self.window)
                self.window.context.depot = Depot(self.path)
                self._rebuild()
            except Refusal:
                QApplication.quit()
            finally:
                self._recovering = False

    def _is_open_elsewhere(self) -> bool:
        """A running program holds its lock file open, so one that can be removed was left behind."""
        if self._lock.tryLock(0) or (self._lock.removeStaleLockFile() and self._lock.tryLock(0)):
            return False
        return self._lock.error() == QLockFile.LockError.LockFailedError

    def _open_depot(self) -> Depot | None:
        while True:
            try:
                depot = Depot(self.path)
                try:
                    people.everyone(depot)
                except Damaged:
                    depot.close()
                    raise
            except Damaged as damage:
                if not _recover(self.path, damage):
                    return None
            else:
                return depot

    def _set_up(self, depot: Depot, sample: bool) -> bool:
        if sample and not people.everyone(depot):
            from formular.workshop.sample import fill

            _wait_for(tr("Making the sample depot…"), lambda progress: fill(depot, progress, language()))
            return True
        from formular.ui.first_start import begin

        return begin(depot)

    def _show(self, depot: Depot, place: str) -> None:
        old, self.window = self.window, MainWindow(depot, place)
        self.window.context.restarted.connect(self._rebuild, Qt.ConnectionType.QueuedConnection)
        QTimer.singleShot(PREPARE_MS, self.window, self.window.prepare)
        if old:
            self.window.restoreGeometry(old.saveGeometry())
            self.window.show()
            if old.notice:
                self.window.context.notify(old.notice)
            old.close()
            old.deleteLater()
        else:
            self.window.showMaximized()

    def _rebuild(self) -> None:
        assert self.window
        depot, place = self.window.context.depot, self.window.place
        set_language(depot.setting("language", Language, language()))
        self._show(depot, place if place in ("settings", "keeping") else "today")

    def _back_up(self) -> None:
        self._backups.start(BACKUP_CHECK_MS)
        if self.window:
            from formular.ui.keeping import back_up_if_due

            back_up_if_due(self.window.context)
