"""The small building blocks of every screen."""

from formular.ui.common.widgets.controls import Choice, button, literal, menu_button
from formular.ui.common.widgets.flow import Flow
from formular.ui.common.widgets.labels import Badge, ElidedLabel, label, notice, scripted, symbol_label
from formular.ui.common.widgets.layouts import Member, Stack, column, holder, row, scrolled
from formular.ui.common.widgets.messages import Action, guarded, message_box, refusals_shown

__all__ = [
    "Action",
    "Badge",
    "Choice",
    "ElidedLabel",
    "Flow",
    "Member",
    "Stack",
    "button",
    "column",
    "guarded",
    "holder",
    "label",
    "literal",
    "menu_button",
    "message_box",
    "notice",
    "refusals_shown",
    "row",
    "scripted",
    "scrolled",
    "symbol_label",
]
