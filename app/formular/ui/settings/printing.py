"""Printers and tags."""

from formular.ui.context import Context, Page
from formular.ui.paper import PrintingSettings
from formular.ui.widgets import column, scrolled


class PrintingPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.setLayout(column(scrolled(PrintingSettings(context))))
