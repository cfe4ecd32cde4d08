"""The button that begins a passport."""

from functools import partial
from typing import Literal

from PySide6.QtWidgets import QPushButton

from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Action, menu_button


def new_passport_button(context: Context, role: Literal["", "primary"] = "primary") -> QPushButton:
    def begin(kind: str) -> None:
        from formular.ui.passports.passport_dialog import PassportDialog

        PassportDialog(context, kind).open()

    def kinds() -> list[tuple[object, Action]]:
        from formular.standards import catalog

        return [(catalog.passport_form(kind).title, partial(begin, kind)) for kind in catalog.kinds()]

    return menu_button(tr("New passport"), kinds, role)
