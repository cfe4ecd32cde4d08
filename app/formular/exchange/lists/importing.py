"""The plan of a table's import: which sheets, columns and rows are read, and why the others are not."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain

from formular.errors import Refusal
from formular.exchange.lists.listing import KEPT_ROWS, Listing, watched
from formular.exchange.lists.source import Choices, Column, Source, columns_of
from formular.exchange.plan import Item, Plan
from formular.exchange.tables.columns import Row, Rows
from formular.exchange.tables.dates import lacks_day
from formular.exchange.tables.reading import which_sheet
from formular.rules.table import Table
from formular.text import Text, _, join
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress, unwatched

_NOTHING = _("it holds nothing in the columns that are read")
_FIRST_DAY = _("A date without its day is taken as the first of the month.")


class Import:
    def __init__(self, listing: Listing, source: Source, choices: Choices) -> None:
        if not listing.takes_every_sheet and len({table.header for table in source.tables}) > 1:
            raise which_sheet(source.name, list(source.tables))
        self._listing, self._source, self._choices = listing, source, choices
        self._sheets = [
            (table, columns_of(table, listing.names, choices.columns, listing.takes_every_sheet))
            for table in source.tables
        ]

    @cached_property
    def columns(self) -> list[Column]:
        """Of the sheets that fit or, if none does, of all. Those of one label are listed once."""
        sheets = [each for each in self._sheets if not self._misfit(*each)] or self._sheets
        listed: dict[str, Column] = {}
        for column in chain.from_iterable(columns for _table, columns in sheets):
            if column.label not in listed or (column.example and not listed[column.label].example):
                listed[column.label] = column
        return list(listed.values())

    def plan(self, depot: Depot, progress: Progress = unwatched) -> Plan:
        """The sheets are read as one table."""
        listing, several = self._listing, len(self._sheets) > 1
        rows, aside = _Sound(), list[Item]()
        if all(misfits := [self._misfit(*each) for each in self._sheets]):
            raise Refusal(next(filter(None, misfits)))
        for (table, columns), misfit in zip(self._sheets, misfits, strict=True):
            sheet = table.sheet if several else ""
            if misfit:
                aside.append(Item("skipped", _("The whole sheet"), misfit, sheet=sheet))
                continue
            aside += (
                Item("skipped", text, why, line=line, sheet=sheet) for line, text, why in table.left_out
            )
            mapping = {at: column.use for at, column in enumerate(columns) if column.use}
            read = Rows(listing.names, table, mapping, self._choices.day_first, sheet)
            aside += self._sift(table, read, rows, progress)
        order = {table.sheet: at for at, (table, _columns) in enumerate(self._sheets)}
        months = set(self._lacking_days(several))

        def survey(depot: Depot, progress: Progress) -> list[Item]:
            found = chain(aside, listing.survey(depot, rows, self._source, progress))
            items = [self._finished(item, (item.sheet, item.line) in months) for item in found]
            items.sort(key=lambda item: item.line)
            items.sort(key=lambda item: order.get(item.sheet, 0))
            return items

        title = _("Import of {name} ({list})", name=self._source.name, list=listing.title)
        return Plan(depot, title, survey, listing.role, progress)

    def _misfit(self, table: Table, columns: Sequence[Column]) -> Text | None:
        keys = {key.partition("#")[0] for column in columns for key in column.use.split("/") if key}
        if not table.rows:
            return _("The table has no rows under its header.")
        return (
            self._listing.lacking(keys)
            if keys
            else _("No column is recognised. Say which field each one holds.")
        )

    def _sift(self, table: Table, read: Rows, sound: "_Sound", progress: Progress) -> Iterator[Item]:
        """Add the rows that can be read to `sound`, and tell of the others."""
        for at, row in enumerate(watched(read, progress)):
            if row.errors:
                yield self._listing.bad(row, row.errors)
            elif row.values:
                sound.add(read, at, row)
            else:
                text = " ".join(filter(None, table.rows[at]))[:80]
                yield Item("skipped", text, _NOTHING, line=row.line, sheet=row.sheet)

    def _lacking_days(self, several: bool) -> Iterator[tuple[str, int]]:
        for table, columns in self._sheets:
            for at, column in enumerate(columns):
                if (field := self._listing.by_key.get(column.use)) and field.kind == "date":
                    months = set(filter(lacks_day, {row[at] for row in table.rows}))
                    pairs = zip(table.lines, table.rows, strict=True) if months else ()
                    yield from ((table.sheet * several, line) for line, row in pairs if row[at] in months)

    def _finished(self, item: Item, lacks_day: bool) -> Item:
        if item.status == "error" and self._choices.skip_bad:
            return replace(item, status="skipped")
        if lacks_day and item.status in ("new", "changed"):
            return replace(item, warning=join([item.warning, _FIRST_DAY], " "))
        return item


class _Sound(Sequence[Row]):
    """The rows without a bad cell, of all the sheets. Past the first few, only their places are kept."""

    def __init__(self) -> None:
        self._sheets: list[Rows] = []
        self._places = array("L")
        self._first: list[Row] = []

    def add(self, sheet: Rows, at: int, row: Row) -> None:
        if len(self._first) < KEPT_ROWS:
            self._first.append(row)
        self._sheets.append(sheet)
        self._places.append(at)

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, at: int) -> Row:  # type: ignore[override]
        return self._first[at] if at < len(self._first) else self._sheets[at][self._places[at]]
