"""Paper in the window: previews, saving and printing. reportlab and PDFium load on first use."""

from formular.ui.paper.offering import forms_of, papers_of
from formular.ui.paper.settings import PrintingSettings
from formular.ui.paper.showing import (
    show_act,
    show_blank,
    show_defect_list,
    show_form,
    show_journal,
    show_passport,
    show_protocol,
    show_report,
    show_tags,
)

__all__ = [
    "PrintingSettings",
    "forms_of",
    "papers_of",
    "show_act",
    "show_blank",
    "show_defect_list",
    "show_form",
    "show_journal",
    "show_passport",
    "show_protocol",
    "show_report",
    "show_tags",
]
