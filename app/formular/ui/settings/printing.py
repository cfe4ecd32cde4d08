"""Printers and tags."""

from formular.ui.common.context import Context, Page
from formular.ui.common.widgets import column, scrolled
from formular.ui.paper import PrintingSettings


class PrintingPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.setLayout(column(scrolled(PrintingSettings(context))))
