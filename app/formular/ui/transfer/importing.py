"""Importing a table: the file, how its columns are read, and what each row would do."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSignalBlocker

from formular.errors import Refusal
from formular.exchange import lists
from formular.exchange.lists.listing import Listing
from formular.exchange.tables.reading import ChoiceNeeded, read_source
from formular.rules import table as tables
from formular.text import Text, _, join
from formular.ui.common import files
from formular.ui.common.context import Context
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.widgets import Choice, button, column, label, notice, row
from formular.ui.transfer import actions
from formular.ui.transfer.review import ReviewDialog
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress

_SKIPPED = _("not imported")
_ASKED = {"encoding": _("Choose the encoding"), "sheet": _("Choose the sheet")}


class ImportDialog(ReviewDialog):
    def __init__(self, context: Context, what: lists.What) -> None:
        title = join([_("noun|Import"), actions.LISTS[what]], ": ")
        super().__init__(context, title, lines=True)
        self._what = what
        self._path: Path | None = None
        self._table: tables.Table | None = None
        self._listing: Listing | None = None
        #: Field keys by column.
        self.mapping: dict[int, str] = {}
        #: The reader's argument that `self.option` gives.
        self._asked = ""

        scopes = lists.scopes(context.depot, what)
        prompt = tr("Choose the kind of component") if what == "passports" else tr("Choose the checklist")
        self.scope = Choice([("", prompt), *scopes.items()] if scopes else [])
        self.scope.on_change(self._match)
        self.option = Choice().fitted()
        self.option.on_change(self._read)
        self.columns = Table[int](
            context,
            [
                Column(tr("Column of the file"), self._column_name),
                Column(tr("Read as"), self._field_name, tone=lambda at: "" if at in self.mapping else "warn"),
            ],
        )
        self.columns.on_move(self._show_column)
        self.field = Choice()
        self.field.on_change(self._remap)
        self._sample = label("", "small")
        self._sample.setMinimumWidth(1)
        self._skipped = notice()
        self._name = label("", "strong")
        self._name.setMinimumWidth(1)
        self._again = button(tr("Read again"), self._read)
        choose = button(tr("Choose a file…"), self.choose_file)
        template = button(f"{tr('Template')}…", self._save_template)
        self.items.empty = tr(
            "Choose an xlsx or CSV file, or start from the template. Nothing is stored until "
            "you have seen what each row does."
        )
        top = row(choose, self._again, (self._name, 2), self.option, (self.scope, 3), template)
        mapping = column(
            (self.columns, 1),
            self._sample,
            row(label(tr("Read as")), (self.field, 1)),
            self._skipped,
            spacing=6,
        )
        self.setLayout(
            column(
                label(title, "heading"),
                top,
                (row((mapping, 1), (self.items, 2), spacing=12), 1),
                self.footer(),
                margin=16,
            )
        )
        self.scope.setVisible(bool(scopes))
        self.option.hide()
        self._again.hide()
        self.show_plan(None)
        self._show_column()
        self.fit(1240, 680)
        choose.setFocus()

    def choose_file(self) -> None:
        if path := files.ask_open_path(self, self.windowTitle(), files.TABLES):
            self._path, self._asked = path, ""
            self._name.setText(path.name)
            self.option.hide()
            self._again.show()
            self.items.empty = ""
            self._read()

    def work_again(self) -> None:
        listing, path, table, mapping = self._listing, self._path, self._table, dict(self.mapping)
        self.columns.show_rows(range(len(table.header)) if table else [], keep_place=True)
        skipped = len(table.header) - len(mapping) if table and listing else 0
        self._skipped.tell(_("Columns not imported: {count}", count=skipped) if skipped else "", "warn")
        if listing and path and table:
            self.work_out(
                lambda depot, progress: listing.plan(depot, path.name, table, mapping, progress),
                self.show_plan,
            )
        elif table:
            self.abandon()
            self.show_plan(None)
            self.state.tell(self.scope.itemText(0), "warn")

    def _read(self) -> None:
        """A header that is as it was keeps the columns as the user has set them."""
        if not (path := self._path):
            return
        what, old, mapping = self._what, self._table, self.mapping
        options = {self._asked: self.option.value} if self._asked else {}

        def read(depot: Depot, _progress: Progress) -> tuple[tables.Table, list[str]]:
            table = read_source(path, **options).table
            return table, lists.likely_scopes(depot, what, table.header)

        def done(result: tuple[tables.Table, list[str]]) -> None:
            self._table, likely = result
            if old and old.header == self._table.header:
                self.mapping = mapping
                self.work_again()
            elif len(likely) == 1 and likely[0] != self.scope.value:
                self.scope.choose(likely[0])
            else:
                self._match()

        self._table, self.mapping = None, {}
        self.work_again()
        self.work_out(read, done, self._ask)

    def _ask(self, refusal: Refusal) -> None:
        if isinstance(refusal, ChoiceNeeded):
            self._asked = refusal.option
            self.option.offer([(None, _ASKED[refusal.option]), *((each, each) for each in refusal.choices)])
            self.option.show()
            self.option.setFocus()
            self.state.tell(refusal.message, "warn")

    def _match(self) -> None:
        header = self._table.header if self._table else ()
        self._listing = self._chosen(header)
        self.mapping = self._listing.match(header) if self._listing else {}
        fields = self._listing.fields if self._listing else ()
        self.field.offer([("", _SKIPPED), *((field.key, field.caption) for field in fields)])
        self.work_again()

    def _chosen(self, header: Sequence[str] = ()) -> Listing | None:
        if self.scope.value == "":
            return None
        return lists.listing(self.context.depot, self._what, self.scope.value or "", header)

    def _remap(self) -> None:
        """A field is read from one column only, so it leaves the column that had it."""
        if (at := self.columns.current()) is not None:
            key = self.field.value
            self.mapping = {
                place: each for place, each in self.mapping.items() if place != at and each != key
            }
            self.mapping |= {at: key} if key else {}
            self.work_again()

    def _show_column(self) -> None:
        at = self.columns.current()
        cells = (each[at] for each in self._table.rows) if self._table and at is not None else ()
        first = next(filter(None, cells), "")
        self._sample.setText(say(first and _("For example: {value}", value=" ".join(first[:50].split()))))
        self.field.setEnabled(at is not None and self._listing is not None)
        with QSignalBlocker(self.field):
            self.field.choose("" if at is None else self.mapping.get(at))

    def _column_name(self, at: int) -> Text | str:
        return (self._table and self._table.header[at]) or _("No. {number}", number=at + 1)

    def _field_name(self, at: int) -> Text:
        return (
            self._listing.by_key[self.mapping[at]].caption
            if self._listing and at in self.mapping
            else _SKIPPED
        )

    def _save_template(self) -> None:
        if listing := self._chosen():
            actions.save_template(self.context, listing)
        else:
            self.state.tell(self.scope.itemText(0), "warn")
            self.scope.showPopup()
