"""The plan of a table's import: which sheets, columns and rows are read, and why the others are not."""

from array import array
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain

from formular.errors import Refusal
from formular.exchange.lists import shorthand
from formular.exchange.lists.listing import KEPT_ROWS, Listing, shared, watched
from formular.exchange.lists.source import Choices, Column, Source, columns_of
from formular.exchange.plan import Item, Plan
from formular.exchange.tables.columns import Row, Rows
from formular.exchange.tables.dates import is_date, lacks_day
from formular.exchange.tables.reading import which_sheet
from formular.exchange.tables.words import is_value
from formular.rules.table import Table
from formular.text import Text, _, join
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import Progress, unwatched

_NOTHING = _("it holds nothing in the columns that are read")
_FIRST_DAY = _("A date without its day is taken as the first of the month.")
_DATE_ABOVE = _("The date is taken from above.")
_BOTH_ROWS = _("The other side is taken from the next row.")
_UNREAD = _("It seems to hold measurements.")
#: What is said of some of a sheet's lines.
_Notes = dict[Text, Container[int]]


class Import:
    def __init__(self, listing: Listing, source: Source, choices: Choices) -> None:
        if not listing.takes_every_sheet and len({table.header for table in source.tables}) > 1:
            raise which_sheet(source.name, list(source.tables))
        self._listing, self._source, self._choices = listing, source, choices
        tables = source.tables
        if listing.takes_every_sheet:
            tables = [shorthand.with_headed_dates(table, listing.names) for table in tables]
        self._sheets = [
            (table, columns_of(table, listing.names, choices.columns, listing.takes_every_sheet))
            for table in tables
        ]

    @cached_property
    def columns(self) -> list[Column]:
        """Of the sheets that fit and those that should or, if none does, of all. One label is listed once."""
        sheets = [each for each in self._sheets if not self._misfit(*each)]
        for table, columns in self._sheets if sheets else ():
            if self._misfit(table, columns) and self._should_fit(table, columns):
                place = _("on sheet “{sheet}”", sheet=table.sheet)
                placed = [
                    each._replace(why=join([place, each.why], ": ")) for each in columns if each.doubtful
                ]
                sheets.append((table, placed))
        listed: dict[str, Column] = {}
        for column in chain.from_iterable(columns for _table, columns in sheets or self._sheets):
            if column.label not in listed or (column.example and not listed[column.label].example):
                listed[column.label] = column
        return list(listed.values())

    def plan(self, depot: Depot, progress: Progress = unwatched) -> Plan:
        """The sheets are read as one table."""
        listing, several = self._listing, len(self._sheets) > 1
        rows, aside = _Sound(), list[Item]()
        notes: dict[str, _Notes] = {}
        if all(misfits := [self._misfit(*each) for each in self._sheets]):
            raise Refusal(next(filter(None, misfits)))
        for (kept, columns), misfit in zip(self._sheets, misfits, strict=True):
            sheet = kept.sheet if several else ""
            if misfit:
                unread = self._should_fit(kept, columns)
                why = join([_UNREAD if unread else "", misfit], " ")
                aside.append(Item("error" if unread else "skipped", _("The whole sheet"), why, sheet=sheet))
                continue
            mapping = {at: column.use for at, column in enumerate(columns) if column.use}
            table, notes[sheet] = self._written_out(kept, columns, mapping)
            aside += (
                Item("skipped", text, why, line=line, sheet=sheet) for line, text, why in table.left_out
            )
            read = Rows(listing.names, table, mapping, self._choices.day_first, sheet)
            aside += self._sift(table, read, rows, progress)
        order = {table.sheet: at for at, (table, _columns) in enumerate(self._sheets)}

        def survey(depot: Depot, progress: Progress) -> list[Item]:
            found = chain(aside, listing.survey(depot, rows, self._source, progress))
            items = [self._finished(item, notes.get(item.sheet, {})) for item in found]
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

    def _should_fit(self, table: Table, columns: Sequence[Column]) -> bool:
        """A sheet of parts and their sizes, or of parts with no header, is not passed over unasked."""
        names = self._listing.names
        if self._choices.skip_bad or not table.rows:
            return False
        stamped = names.numbering and any(
            names.numbering.split(cell) and not is_value(cell) for cell in table.rows[0]
        )
        sized = any(
            names.both_sides(use) for each in columns for use in (each.use, *names.candidates(each.label))
        )
        dated = not any(table.header) and any(map(is_date, table.rows[0]))
        return bool(stamped or any(each.use.startswith("number") for each in columns)) and (sized or dated)

    def _written_out(
        self, table: Table, columns: Sequence[Column], mapping: Mapping[int, str]
    ) -> tuple[Table, _Notes]:
        notes = _Notes()
        for at, column in enumerate(columns):
            if column.tells_side:
                table, notes[_BOTH_ROWS] = shorthand.pair_sides(table, at, mapping)
        for at, use in mapping.items():
            if use == "date" and self._listing.takes_every_sheet:
                table, notes[_DATE_ABOVE] = shorthand.carry_dates(table, at)
        notes[_FIRST_DAY] = set(self._lacking_days(table, mapping))
        return table, notes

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

    def _lacking_days(self, table: Table, mapping: Mapping[int, str]) -> Iterator[int]:
        for at, use in mapping.items():
            if (field := self._listing.by_key.get(use)) and field.kind == "date":
                months = set(filter(lacks_day, {row[at] for row in table.rows}))
                pairs = zip(table.lines, table.rows, strict=True) if months else ()
                yield from (line for line, row in pairs if row[at] in months)

    def _finished(self, item: Item, notes: _Notes) -> Item:
        if item.status == "error" and self._choices.skip_bad:
            return replace(item, status="skipped")
        told = [note for note, lines in notes.items() if item.line in lines]
        if told and item.status in ("new", "changed"):
            return replace(item, warning=shared(join([item.warning, *told], " ")))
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
