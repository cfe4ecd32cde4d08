"""A document on the screen, with Save and Print."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from shiboken6 import isValid

from formular.documents.settings import Medium
from formular.errors import InputError, Refusal
from formular.text import _
from formular.ui.common import files
from formular.ui.common.context import Context
from formular.ui.common.dialogs import Dialog
from formular.ui.common.i18n import tr
from formular.ui.common.tasks import Reader, run_task
from formular.ui.common.widgets import Member, button, column, label, notice, row
from formular.ui.paper.view import PageView
from formular.workshop.files import write_file
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress, unwatched

Maker = Callable[[Depot, Progress], bytes]


class Preview(Dialog):
    """The title is also the suggested name of the file. `options` stand in a row above the pages."""

    def __init__(
        self,
        context: Context,
        title: object,
        pdf: bytes = b"",
        medium: Medium = "documents",
        options: Sequence[Member] = (),
    ) -> None:
        super().__init__(context.window, title)
        self.context = context
        self.medium, self._maker = medium, Reader(context)
        self.view = PageView(context)
        self.view.setAccessibleName(self.windowTitle())
        self.message = notice()
        self._where = label(role="muted")
        self.save_button = button(tr("Save PDF…"), self.save, "primary")
        self.print_button = button(tr("Print…"), self.print)
        smaller, larger = button("−", self.view.zoom_out), button("+", self.view.zoom_in)
        fitted = button(tr("Fit width"), self.view.fit)
        smaller.setAccessibleName(tr("Zoom out"))
        larger.setAccessibleName(tr("Zoom in"))
        for each, keys in (
            (self.save_button, "Ctrl+S"),
            (self.print_button, "Ctrl+P"),
            (smaller, "Ctrl+-"),
            (larger, "Ctrl++"),
            (fitted, "Ctrl+0"),
        ):
            QShortcut(QKeySequence(keys), self).activated.connect(each.click)
            each.setToolTip(keys)
        close = button(tr("Close"), self.reject)
        actions = row(smaller, larger, fitted, self._where, 1, self.save_button, self.print_button, close)
        above = [row(*options)] if options else []
        self.setLayout(column(*above, (self.view, 1), self.message, actions, margin=10))
        self.view.moved.connect(self._tell_where)
        self.display(pdf)
        self.fit(1040, 1000)
        self.view.setFocus()

    def display(self, pdf: bytes) -> None:
        self.pdf = pdf
        self._awaited: Maker | None = None
        self.view.load(pdf)
        self.message.tell("")
        self.save_button.setEnabled(bool(pdf))
        self.print_button.setEnabled(bool(pdf))

    def remake(self, make: Maker, slow: bool = False) -> None:
        """The old pages go first, so that nothing can be printed that does not match the options."""
        self.display(b"")
        self._awaited = make
        if slow:
            cancelled = partial(self.message.tell, _("The document was not made: you cancelled it."), "warn")
            run_task(self.context, _("Preparing the document…"), make, partial(self._take, make), cancelled)
            return

        def attempt(depot: Depot) -> bytes | Refusal:
            try:
                return make(depot, unwatched)
            except Refusal as refusal:
                return refusal

        self._maker.read(attempt, partial(self._take, make))

    def _take(self, make: Maker, made: bytes | Refusal) -> None:
        """Work that was cancelled may still end, when the preview is closed or shows something else."""
        if not (isValid(self) and self._awaited is make):
            return
        if isinstance(made, Refusal):
            self.refuse(made)
        else:
            self.display(made)

    def refuse(self, refusal: Refusal) -> None:
        self.display(b"")
        self.message.tell(refusal.reason if isinstance(refusal, InputError) else refusal.message, "fail")

    def save(self) -> None:
        name = f"{self.windowTitle()}.pdf"
        if path := files.ask_save_path(self, tr("Save PDF…"), name, "PDF (*.pdf)"):
            try:
                write_file(path, self.pdf)
            except Refusal as refusal:
                self.message.tell(refusal.message, "fail")
            else:
                self.message.tell(_("Saved: {path}", path=path), "pass")

    def print(self) -> None:
        from formular.ui.paper.printing import ask_and_print

        if self.view.pages:
            ask_and_print(self.context, self, self.view.pages, self.windowTitle(), self.medium)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends an option's typing or presses the button in focus, and no other."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _tell_where(self) -> None:
        pages = self.view.pages
        place = tr("Page {page} of {pages}", page=self.view.page, pages=pages.count) if pages else ""
        self._where.setText(place and f"{self.view.zoom * 100:.0f} %  ·  {place}")
