"""Opens the dialog of an import, a merge or a withdrawal."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from formular.ui.common import files
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr

if TYPE_CHECKING:
    from formular.exchange.lists import What
    from formular.ui.transfer.importing import ImportDialog
from formular.ui.transfer.actions import BUNDLES


def start_import(context: Context, what: "What") -> "ImportDialog":
    from formular.ui.transfer.importing import ImportDialog

    dialog = ImportDialog(context, what)
    dialog.open()
    return dialog


def show_imports(context: Context) -> None:
    from formular.ui.transfer.withdrawing import ImportsDialog

    ImportsDialog(context).open()


def withdraw_passports(context: Context, codes: Sequence[str]) -> None:
    from formular.ui.transfer.withdrawing import ask_about_passports

    ask_about_passports(context, codes)


def start_merge(context: Context) -> None:
    from formular.ui.transfer.review import MergeDialog

    if path := files.ask_open_path(context.window, tr("Merge a bundle"), f"{BUNDLES};;* (*)"):
        MergeDialog(context, path).open()
