"""The way back when the database is damaged or new. It needs no depot, and so can ask for no PIN."""

from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QListWidget, QProgressBar, QWidget

from formular.errors import Refusal
from formular.store.replacement import released
from formular.text import _, join
from formular.ui.common import files
from formular.ui.common.dialogs import Dialog
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import button, column, label, notice, row
from formular.ui.keeping.page import BACKUP_FILES, consequences
from formular.workshop.ledger.record import Author
from formular.workshop.progress import Cancelled
from formular.workshop.safekeeping.backup_folder import KINDS, absence, folder_of, list_backups
from formular.workshop.safekeeping.scratch import discard

if TYPE_CHECKING:
    from formular.workshop.safekeeping.restoring import Restoration


def recover(path: Path, refusal: Refusal | None, parent: QWidget | None = None) -> bool:
    """Offer the backups, and wait. Whether one was restored. Without a refusal the database is an empty one.

    Stop background tasks first. After True a depot that was open on this thread is closed, and the caller
    opens a new one; after False it is still open.
    """
    return bool(RecoveryDialog(path, refusal, parent).exec())


class RecoveryDialog(Dialog):
    def __init__(self, path: Path, refusal: Refusal | None, parent: QWidget | None = None) -> None:
        title = tr("The database is damaged") if refusal else tr("Restore a backup")
        super().__init__(parent, title)
        self._path = path
        self._by = Author(name=tr("recovery after damage") if refusal else "")
        self._work: Future[Restoration] | None = None
        self._progress, self._giving_up = (0, 0), False
        self._ticker = QTimer(self, interval=50)
        self._ticker.timeout.connect(self._watch)
        self.backups = [each for each in list_backups(path) if each.kind != "replaced"]
        self.list = QListWidget()
        self.list.setSpacing(2)
        self.list.addItems(
            [say(join([each.made, KINDS[each.kind], each.path.name], " · ")) for each in self.backups]
        )
        self.list.setCurrentRow(
            next((at for at, each in enumerate(self.backups) if each.kind == "verified"), 0)
        )
        self.problem = notice()
        self.bar = QProgressBar(textVisible=False)
        self.restore_button = button(tr("backup|Restore"), self._restore_selected, "primary")
        self.file_button = button(tr("Restore from a file…"), self._restore_file)
        where = (
            _("Choose a backup. Folder: {path}", path=folder_of(path))
            if self.backups
            else absence(path)
            or _(
                "No backups were found in {path}. If there is one elsewhere, restore from its file.",
                path=folder_of(path),
            )
        )
        self.setLayout(
            column(
                label(title, "heading"),
                notice(refusal.message if refusal else "", "fail"),
                label(where, wrap=True),
                (self.list, 1),
                label(consequences() if refusal else "", "muted", wrap=True),
                self.problem,
                self.bar,
                row(self.file_button, 1, self.restore_button, button(tr("Cancel"), self.reject)),
                margin=16,
            )
        )
        self._set_busy(False)
        self.restore_button.setDefault(True)
        self.fit(800, 500)

    def restore(self, backup: Path) -> None:
        from formular.workshop.safekeeping import restoring

        self.problem.tell("")
        pool = ThreadPoolExecutor(1)
        self._work = pool.submit(restoring.prepare, self._path, backup, self._by, progress=self._report)
        pool.shutdown(wait=False)
        self._set_busy(True)
        self._ticker.start()

    def reject(self) -> None:
        self._ticker.stop()
        self._giving_up = True
        if self._work and not self._work.exception():
            discard(self._work.result().draft)
        super().reject()

    def _restore_selected(self) -> None:
        self.restore(self.backups[self.list.currentRow()].path)

    def _restore_file(self) -> None:
        if backup := files.ask_open_path(self, tr("Restore a backup"), BACKUP_FILES):
            self.restore(backup)

    def _report(self, done: int, total: int) -> None:
        """On the working thread."""
        self._progress = (done, total)
        if self._giving_up:
            raise Cancelled

    def _watch(self) -> None:
        self.bar.setMaximum(self._progress[1])
        self.bar.setValue(self._progress[0])
        if self._work is None or not self._work.done():
            return
        work, self._work = self._work, None
        self._ticker.stop()
        self._set_busy(False)
        try:
            restoration = work.result()
            with released(self._path):
                restoration.finish()
        except Refusal as refusal:
            self.problem.tell(refusal.message, "fail")
        else:
            self.accept()

    def _set_busy(self, busy: bool) -> None:
        self.bar.setVisible(busy)
        self.list.setEnabled(not busy)
        self.file_button.setEnabled(not busy)
        self.restore_button.setEnabled(not busy and bool(self.backups))
