"""The on-screen timer of a timed step."""

from decimal import Decimal

from PySide6.QtCore import QElapsedTimer, Qt, QTimer, Signal
from PySide6.QtWidgets import QPushButton

from formular.ui.common.i18n import say, tr


class Stopwatch(QPushButton):
    #: Seconds, to a tenth.
    stopped = Signal(Decimal)

    def __init__(self) -> None:
        super().__init__()
        self.clock = QElapsedTimer()
        self._ticker = QTimer(self, interval=100)
        self._ticker.timeout.connect(self._show)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.clicked.connect(self.toggle_running)
        self._show()

    def toggle_running(self) -> None:
        if self._ticker.isActive():
            self.stopped.emit(self._seconds())
            self.reset()
        else:
            self.clock.start()
            self._ticker.start()
            self._show()

    def reset(self) -> None:
        self._ticker.stop()
        self._show()

    def _seconds(self) -> Decimal:
        return (Decimal(self.clock.elapsed()) / 1000).quantize(Decimal("0.1"))

    def _show(self) -> None:
        running = self._ticker.isActive()
        self.setText(
            tr("■ Stop: {seconds} s", seconds=say(self._seconds()))
            if running
            else tr("▶ Start the stopwatch ( / )")
        )
