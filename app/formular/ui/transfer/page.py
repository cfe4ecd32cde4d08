"""The tab of Settings with every way in and out."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from formular.text import Text, _
from formular.ui.common.context import Context, Page
from formular.ui.common.i18n import say, tr
from formular.ui.common.widgets import Action, button, column, holder, label, menu_button, row, scrolled
from formular.ui.transfer import actions, opening

if TYPE_CHECKING:
    from formular.exchange.lists import What
    from formular.exchange.lists.listing import Listing

_HINTS = {
    "passports": _("A row for each component. An empty cell never blanks a field."),
    "history": _("Journals as they are kept. Past measurements go under their own dates."),
    "readings": _("A row for each inspection. They come in as drafts, to be signed here."),
    "instruments": _("With their certificates. The metrologist approves an import."),
    "limits": _("The template lists the checks without a figure. The metrologist approves an import."),
}


class TransferPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        tables = _card(
            [
                (
                    title,
                    _HINTS[what],
                    [
                        button(tr("Import…"), partial(opening.start_import, context, what)),
                        self._list_button(tr("transfer|Export"), what, actions.export_list),
                        self._list_button(tr("Template"), what, actions.save_template),
                    ],
                )
                for what, title in actions.LISTS.items()
            ]
        )
        merge = tr("Merge…")
        bundles = _card(
            [
                (
                    _("Components with their history"),
                    _(
                        "Passports, signed protocols and files. To send a few, select them in Components. "
                        "An inspector approves a merge."
                    ),
                    [
                        button(merge, partial(opening.start_merge, context)),
                        button(tr("Export all…"), self._export_all),
                    ],
                ),
                (
                    _("Limits and checklists"),
                    _("The depot's own, with every version. The metrologist approves a merge."),
                    [
                        button(merge, partial(opening.start_merge, context)),
                        button(tr("Export all…"), partial(actions.export_rules, context)),
                    ],
                ),
            ]
        )
        imports = button(f"{tr('Imported journals')}…", partial(opening.show_imports, context))
        sheet = column(
            row(label(tr("Tables: Excel and CSV"), "heading"), 1, imports),
            tables,
            label(tr("Bundles for another workstation"), "heading"),
            bundles,
            1,
            spacing=10,
        )
        self.setLayout(column(scrolled(holder(sheet))))

    def _list_button(self, text: str, what: "What", act: "Callable[[Context, Listing], None]") -> QPushButton:
        def run(scope: str = "") -> None:
            from formular.exchange import lists

            act(self.context, lists.listing(self.depot, what, scope))

        def items() -> Iterator[tuple[Text, Action]]:
            from formular.exchange import lists

            return ((title, partial(run, scope)) for scope, title in lists.scopes(self.depot, what).items())

        return (
            menu_button(text, items)
            if what in ("passports", "history", "readings")
            else button(f"{text}…", run)
        )

    def _export_all(self) -> None:
        from formular.exchange.bundles.packing import every_code

        actions.export_bundle(self.context, every_code(self.depot))


def _card(rows: list[tuple[Text, Text, list[QPushButton]]]) -> QWidget:
    grid = QGridLayout()
    grid.setContentsMargins(14, 12, 14, 12)
    grid.setVerticalSpacing(14)
    grid.setColumnStretch(0, 1)
    for at, (title, hint, buttons) in enumerate(rows):
        grid.addLayout(column(label(title, "strong"), label(hint, "muted", wrap=True), spacing=2), at, 0)
        for place, each in enumerate(buttons, 1):
            each.setMinimumWidth(135)
            each.setAccessibleDescription(say(title))
            grid.addWidget(each, at, place)
    return holder(grid, "card")
