"""The printing part of the Settings page. Each change is stored as it is made."""

from PySide6.QtWidgets import QGridLayout, QWidget

from formular.documents import settings
from formular.documents.settings import Medium, Printer
from formular.ui.common.context import Context
from formular.ui.common.i18n import LANGUAGE_NAMES, tr
from formular.ui.common.widgets import Choice, button, column, guarded, label, row
from formular.ui.paper.controls import LayoutBox, Number
from formular.ui.paper.showing import show_test_page

_MOST_OFFSET = 30


class PrinterBox(QWidget):
    def __init__(self, context: Context, medium: Medium) -> None:
        super().__init__()
        self._context, self._medium = context, medium
        self.name = Choice()
        self.name.setAccessibleName(tr("Printer"))
        span = (-_MOST_OFFSET, _MOST_OFFSET)
        self.right = Number(tr("Shift right, mm"), span, 0)
        self.down = Number(tr("Shift down, mm"), span, 0)
        self.test_button = button(tr("Test page"), lambda: show_test_page(context, medium))
        shifts = [
            each for number in (self.right, self.down) for each in (label(number.accessibleName()), number)
        ]
        self.setLayout(column(self.name, row(*shifts, self.test_button, 1)))
        self.name.on_change(self._store)
        for number in (self.right, self.down):
            number.valueChanged.connect(guarded(self, self._store))

    def showEvent(self, event: object) -> None:
        """Asking the system for its printers can be slow, so it waits until they are to be seen."""
        from PySide6.QtPrintSupport import QPrinterInfo

        stored = settings.printer(self._context.depot, self._medium)
        names = dict.fromkeys(filter(None, [*QPrinterInfo.availablePrinterNames(), stored.name]))
        default = ("", tr("The system's default"))
        self.name.offer([default, *((name, name) for name in names)], stored.name)
        for number, value in ((self.right, stored.right), (self.down, stored.down)):
            number.blockSignals(True)
            number.setValue(value)
            number.blockSignals(False)

    def _store(self) -> None:
        chosen = Printer(self.name.value or "", self.right.value(), self.down.value())
        settings.set_printer(self._context.depot, self._medium, chosen)


class PrintingSettings(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        depot = context.depot
        self.language = Choice(LANGUAGE_NAMES.items(), context.document_language).fitted()
        self.language.on_change(lambda: context.depot.set_setting(settings.LANGUAGE, self.language.value))
        self.documents = PrinterBox(context, "documents")
        self.tags = PrinterBox(context, "tags")
        self.tag_layout = LayoutBox(settings.tag_layout(depot))
        self.tag_layout.changed.connect(
            guarded(self, lambda: context.depot.set_setting(settings.TAGS, self.tag_layout.value))
        )
        grid = QGridLayout()
        grid.setSpacing(14)
        grid.setColumnStretch(1, 1)
        for line, (name, editor) in enumerate(
            (
                (tr("Language of documents"), row(self.language, 1)),
                (tr("Printer for documents"), row(self.documents)),
                (tr("Printer for tags"), row(self.tags)),
                (tr("Size of a tag"), row(self.tag_layout, 1)),
            )
        ):
            grid.addLayout(column(label(name), 1, margin=5), line, 0)
            grid.addLayout(editor, line, 1)
        hint = tr(
            "Print the test page and measure it with a ruler. If its frame is off centre, shift it here."
        )
        self.setLayout(column(grid, label(hint, "muted", wrap=True), 1))
