"""Importing a table: the file, how its columns are read, and what each row would do."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QLineEdit

from formular.errors import Refusal
from formular.exchange import lists
from formular.exchange.lists.importing import Import
from formular.exchange.lists.listing import Listing
from formular.exchange.lists.source import Choices, Column, Source, parse_header_lines
from formular.exchange.plan import Plan
from formular.exchange.tables.reading import ChoiceNeeded
from formular.text import _, join
from formular.ui.common import files
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Choice, button, column, guarded, label, row
from formular.ui.transfer import actions
from formular.ui.transfer.mapping import ColumnMapping
from formular.ui.transfer.review import ReviewDialog
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

_ASKED = {"encoding": _("Choose the encoding"), "sheet": _("Choose the sheet")}
_DATE_ORDERS = {
    None: _("Choose how to read 01/02/2024"),
    True: _("Day first: 1 February"),
    False: _("Month first: 2 January"),
}


class ImportDialog(ReviewDialog):
    def __init__(self, context: Context, what: lists.What) -> None:
        title = join([_("noun|Import"), actions.LISTS[what]], ": ")
        super().__init__(context, title, lines=True)
        self._what = what
        self._path: Path | None = None
        self._source: Source | None = None
        self._listing: Listing | None = None
        #: The reader's argument that `self.option` gives.
        self._asked = ""

        scopes = lists.scopes(context.depot, what)
        prompt = tr("Choose the checklist") if what == "readings" else tr("Choose the kind of component")
        self.scope = Choice([("", prompt), *scopes.items()] if scopes else [])
        self.scope.on_change(self._match)
        self.option = Choice().fitted()
        self.option.on_change(self._read)
        self.mapping = ColumnMapping(context, self.work_again)
        self.header = QLineEdit()
        self.header.setAccessibleName(tr("Header rows"))
        self.header.setFixedWidth(70)
        self.header.editingFinished.connect(guarded(self, self._header_typed))
        self.dates = Choice(_DATE_ORDERS.items()).fitted()
        self.dates.on_change(self.work_again)
        self.skip_bad = QCheckBox(tr("Leave out rows with errors"))
        self.skip_bad.toggled.connect(guarded(self, self.work_again))
        self.remember = QCheckBox(tr("Keep the columns for next time"))
        self.remember.setChecked(True)
        self.accepted.connect(guarded(self, self._remember))
        self._name = label("", "strong")
        self._name.setMinimumWidth(1)
        self._again = button(tr("Read again"), self._read)
        choose = button(tr("Choose a file…"), self.choose_file)
        template = button(f"{tr('Template')}…", self._save_template)
        self.items.empty = tr(
            "Choose a journal or a list as it is kept, in Excel or CSV, or start from the template. "
            "Nothing is stored until you have seen what each row does."
        )
        self.setLayout(
            column(
                label(title, "heading"),
                row(choose, self._again, (self._name, 2), self.option, (self.scope, 3), template),
                row(
                    label(tr("Header rows")),
                    self.header,
                    self.remember,
                    1,
                    self.dates,
                    self.skip_bad,
                    spacing=12,
                ),
                (row((self.mapping, 2), (self.items, 3), spacing=12), 1),
                self.footer(),
                margin=16,
            )
        )
        self.scope.setVisible(bool(scopes))
        for hidden in (self.option, self._again, self.dates):
            hidden.hide()
        self.show_plan(None)
        self.fit(1320, 700)
        choose.setFocus()

    def choose_file(self) -> None:
        if path := files.ask_open_path(self, self.windowTitle(), files.TABLES):
            self._path, self._asked = path, ""
            self._name.setText(path.name)
            self.header.clear()
            with QSignalBlocker(self.dates):  # The answer was about another file.
                self.dates.choose(None)
            self.option.hide()
            self._again.show()
            self.items.empty = ""
            self._read()

    def work_again(self) -> None:
        listing, source = self._listing, self._source
        if not (listing and source):
            self.abandon()
            self.show_plan(None)
            self.mapping.show_columns([], {})
            self.state.tell(self.scope.itemText(0) if source else "", "warn")
            return
        choices = Choices(dict(self.mapping.chosen), self.skip_bad.isChecked(), self.dates.value)

        def work(depot: Depot, progress: Progress) -> tuple[list[Column], Plan | Refusal]:
            importing = Import(listing, source, choices)
            try:
                return importing.columns, importing.plan(depot, progress)
            except Refusal as refusal:  # The columns are still shown, since they are the way to mend it.
                return importing.columns, refusal

        def done(result: tuple[list[Column], Plan | Refusal]) -> None:
            columns, plan = result
            self.mapping.show_columns(columns, listing.names.uses)
            if isinstance(plan, Refusal):
                self.state.tell(plan.message, "fail")
            else:
                self.show_plan(plan)
                if plan.counts["error"] and self.dates.isVisibleTo(self) and self.dates.value is None:
                    self.state.tell(_DATE_ORDERS[None], "warn")
                    self.dates.setFocus()

        self.work_out(work, done, self._ask)

    def _read(self) -> None:
        """A header that is as it was keeps the columns as the user has set them."""
        if not (path := self._path):
            return
        what, old, typed = self._what, self._source, self.header.text()
        options = {self._asked: self.option.value} if self._asked else {}

        def read(depot: Depot, _progress: Progress) -> tuple[Source, list[str], bool]:
            source = Source.read(path, header_lines=parse_header_lines(typed) if typed else None, **options)
            return source, lists.likely_scopes(depot, what, source.labels), source.has_unclear_dates

        def done(result: tuple[Source, list[str], bool]) -> None:
            self._source, likely, unclear = result
            self.dates.setVisible(unclear)
            found = self._source.tables[0].header_lines or [0]
            self.header.setPlaceholderText("-".join(map(str, sorted({found[0], found[-1]}))))
            scope = self.scope.value
            if not (old and old.labels == self._source.labels):
                kept, self.mapping.chosen = self._source.remembered(self.context.depot, what)
                scope = kept or (likely[0] if len(likely) == 1 else scope)
            if scope == self.scope.value:
                self._match()
            else:
                self.scope.choose(scope)

        self._source = None
        self.work_again()
        self.work_out(read, done, self._ask)

    def _header_typed(self) -> None:
        if self.header.isModified():
            self.header.setModified(False)
            self._read()

    def _ask(self, refusal: Refusal) -> None:
        if isinstance(refusal, ChoiceNeeded):
            self._asked = refusal.option
            self.option.offer([(None, _ASKED[refusal.option]), *((each, each) for each in refusal.choices)])
            self.option.show()
            self.option.setFocus()
            self.state.tell(refusal.message, "warn")

    def _match(self) -> None:
        self._listing = self._chosen(self._source.labels if self._source else ())
        self.work_again()

    def _chosen(self, header: Sequence[str] = ()) -> Listing | None:
        if self.scope.value == "":
            return None
        return lists.listing(self.context.depot, self._what, self.scope.value or "", header)

    def _remember(self) -> None:
        if self._source and self.remember.isChecked():
            self._source.remember(self.context.depot, self._what, self.scope.value or "", self.mapping.chosen)

    def _save_template(self) -> None:
        if listing := self._chosen():
            actions.save_template(self.context, listing)
        else:
            self.state.tell(self.scope.itemText(0), "warn")
            self.scope.showPopup()
