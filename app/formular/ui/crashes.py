"""An unexpected error is logged and shown, and the program goes on."""

import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication, QMessageBox

from formular import __version__
from formular.errors import Refusal
from formular.store.database import Damaged
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import message_box


class CrashReporter:
    """A `sys.excepthook`. Every change is one transaction, so an error leaves nothing half-written."""

    def __init__(self, log: Path, on_damage: Callable[[Damaged], object]) -> None:
        self._log, self._on_damage = log, on_damage
        self._box: QMessageBox | None = None

    def install(self) -> None:
        sys.excepthook = self

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        import logging
        from logging.handlers import RotatingFileHandler

        details = "".join(traceback.format_exception(kind, error, trace))
        with suppress(OSError):
            handler = RotatingFileHandler(self._log, maxBytes=1 << 20, backupCount=2, encoding="utf-8")
            handler.setFormatter(logging.Formatter(f"%(asctime)s Formular {__version__}\n%(message)s"))
            handler.handle(logging.makeLogRecord({"msg": details}))
            handler.close()
        if isinstance(error, Damaged):
            self._on_damage(error)
        elif self._box is None:  # An error in painting would otherwise open a box for each frame.
            words = tr(
                "Something went wrong, and the last action was not done. Everything entered before "
                "it is saved. The details are in {path}.",
                path=self._log,
            )
            self._box = message_box(
                QApplication.activeWindow(),
                error.message if isinstance(error, Refusal) else words,
                QMessageBox.Icon.Critical,
            )
            self._box.setDetailedText(details)
            self._box.finished.connect(self._closed)
            self._box.open()

    def _closed(self) -> None:
        self._box = None
