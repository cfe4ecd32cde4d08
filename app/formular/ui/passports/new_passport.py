"""The button that begins a passport."""

from functools import partial
from typing import Literal

from PySide6.QtWidgets import QPushButton

from formular.standards import catalog
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import menu_button


def new_passport_button(context: Context, role: Literal["", "primary"] = "primary") -> QPushButton:
    def begin(kind: str) -> None:
        from formular.ui.passports.passport_dialog import PassportDialog

        PassportDialog(context, kind).open()

    return menu_button(
        tr("New passport"),
        lambda: [(catalog.passport_form(kind).title, partial(begin, kind)) for kind in catalog.kinds()],
        role,
    )
