"""A place for a plot, which says what to do while it has none."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget

from formular.rules.report import Plot
from formular.ui.common.i18n import say, tr
from formular.ui.common.importing import import_in_pieces
from formular.ui.common.turns import in_turns
from formular.ui.common.widgets import label

if TYPE_CHECKING:
    from formular.ui.common.plots import PlotView


class Chart(QStackedWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self.message = label(role="muted", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(self.message)
        self.view: PlotView | None = None
        self._dated = False

    def tell(self, text: object) -> None:
        self.plot = None
        self.message.setText(say(text))
        self.setCurrentWidget(self.message)

    def draw(self, plot: Plot, dated: bool = False) -> None:
        """On a dated plot, x is the day's ordinal."""
        if not self.view:
            self.tell(tr("Reading…"))
        self.plot, self._dated = plot, dated
        in_turns(self, _LOADING, self._make_view, partial(self._draw, plot))

    def _draw(self, plot: Plot) -> None:
        if plot is not self.plot or self.view is None:
            return
        self.view.draw(plot)
        self.setCurrentWidget(self.view)
        xs = [x for series in plot.series for x in series.x]
        if self._dated and max(xs) - min(xs) < 6:
            self.view.canvas.setXRange(min(xs) - 3, max(xs) + 3)

    def _make_view(self) -> None:
        if self.view:
            return
        from formular.ui.common.plots import PlotView

        view = self.view = PlotView()
        axis = view.canvas.getAxis("bottom")
        numbers = axis.tickStrings
        axis.tickStrings = lambda values, *scale: _dates(values) if self._dated else numbers(values, *scale)
        self.addWidget(view)


def _load() -> Iterator[None]:
    """Of pyqtgraph. Its first module names every class of Qt, which PySide only then makes."""
    for each in ("Core", "Gui", "Widgets", "OpenGL", "OpenGLWidgets"):
        module = import_module(f"PySide6.Qt{each}")
        for name in dir(module):
            getattr(module, name, None)
            yield
    yield from import_in_pieces("pyqtgraph")


#: One for all charts: each goes on where a closed one left off.
_LOADING = _load()


def _dates(ordinals: Sequence[float]) -> list[str]:
    return [
        say(date.fromordinal(int(each))) if each % 1 == 0 and 1 <= each <= date.max.toordinal() else ""
        for each in ordinals
    ]
