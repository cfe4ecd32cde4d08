"""Opens the dialog of an import or a merge."""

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


def start_merge(context: Context) -> None:
    from formular.ui.transfer.review import MergeDialog

    if path := files.ask_open_path(context.window, tr("Merge a bundle"), f"{BUNDLES};;* (*)"):
        MergeDialog(context, path).open()
