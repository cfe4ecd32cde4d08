"""What every screen is given: the depot, and ways to reach the other screens."""

from collections.abc import Callable, Iterable
from typing import ParamSpec

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from formular.documents.settings import document_language
from formular.text import Language
from formular.ui.common.i18n import say
from formular.ui.common.theme import Tone
from formular.workshop.ledger.codes import target_of
from formular.workshop.ledger.depot import Depot

_P = ParamSpec("_P")


class Context(QObject):
    #: The data has changed: the screen in view reads it again.
    changed = Signal()
    #: A place (see `go`) and its arguments.
    asked = Signal(str, tuple)
    #: The screen that was in view before this one is wanted again.
    returned = Signal()
    notified = Signal(str, str)
    #: The automatic backup was made, or has failed.
    backed_up = Signal()
    #: The window must be built anew: the language has changed or the database was replaced.
    restarted = Signal()

    def __init__(self, depot: Depot, window: QWidget) -> None:
        super().__init__(window)
        self.depot = depot
        self.window = window
        self._moves = 0

    @property
    def document_language(self) -> Language:
        return document_language(self.depot)

    def go(self, place: str, *arguments: str) -> None:
        """Open a place of `ui.places.PLACES`; its page's `open` receives the arguments."""
        self.asked.emit(place, arguments)

    def note_move(self) -> None:
        """The user has pressed a key or gone to a screen."""
        self._moves += 1

    def unless_moved(self, action: Callable[_P, object]) -> Callable[_P, None]:
        """For what a late answer does to the focus or the screen: it is dropped if the user has gone on."""
        then = self._whereabouts()

        def act(*arguments: _P.args, **named: _P.kwargs) -> None:
            if self._whereabouts() == then:
                action(*arguments, **named)

        return act

    def _whereabouts(self) -> object:
        return self._moves, self.window.focusWidget(), QApplication.activeModalWidget()

    def notify(self, text: object, tone: Tone = "pass") -> None:
        """A line at the foot of the window, which goes by itself."""
        self.notified.emit(say(text), tone)


def concerns(subjects: set[str], codes: Iterable[str]) -> bool:
    """Whether news bears on these parts: it is about one of them, or about a limit or the like."""
    return not subjects.isdisjoint(codes) or not all(map(target_of, subjects))


class Page(QWidget):
    """A screen of the main window."""

    #: It only shows, and reads quickly, so it can follow what other workstations do.
    live = False

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context = context

    @property
    def depot(self) -> Depot:
        return self.context.depot

    def open(self, *arguments: str) -> None:
        """Called each time it comes into view."""
        self.refresh()

    def refresh(self) -> None:
        """Read the data again."""

    def refresh_in_view(self) -> None:
        if self.isVisible():
            self.refresh()

    def take_news(self, subjects: set[str]) -> None:
        """Entries about these have come from other workstations. Nothing being typed may be disturbed."""
        if self.live:
            self.refresh()

    def takes_scan(self, code: str) -> bool:
        """A screen may use a scanned code itself. Otherwise the window opens what the code names."""
        return False
