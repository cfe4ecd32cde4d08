"""The stock of wheelsets, on paper and as a spreadsheet."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from formular.documents.typesetting.paper import Paper, or_dash
from formular.documents.typesetting.table import Cell, centred
from formular.exchange.tables.spreadsheets import write_table
from formular.text import Language, Text, _, join
from formular.workshop.ledger.record import Author, Shop
from formular.workshop.wagons.stock import SHELVES, Shelf, Tally

TITLE = _("Stock of wheelsets")
_HEAD = (_("Owner"), _("Axle type"), _("Rim, mm"), *SHELVES.values(), _("stock|In all"))


def stock_pdf(tallies: Sequence[Tally], shop: Shop, language: Language, day: date) -> bytes:
    when = _("as of {day}", day=day)
    paper = Paper(language, join([TITLE, when], " · "))
    paper.letterhead(shop)
    paper.title(TITLE, when)
    rows = [[or_dash(row[0]), *(centred(cell or "—") for cell in row[1:])] for row in map(_row, tallies)]
    total = _counts(sum((each.counts for each in tallies), Counter()))
    last = [Cell(_("stock|In all"), bold=True, span=3), *(Cell(count, True, "centre") for count in total)]
    paper.table([32, 12, 15, 12, 14, 14, 10], _HEAD, [*rows, last], 8)
    paper.note(
        _("Wheelsets under wagons are not counted. The rim is the thinner one, by the last signed record.")
    )
    paper.signatures([(_("list|Drawn up by"), Author(), day)])
    return paper.pdf()


def write_stock(path: Path, tallies: Sequence[Tally], language: Language) -> None:
    """As xlsx or CSV, by the file's name."""
    write_table(path, _HEAD, map(_row, tallies), language, TITLE)


def _row(tally: Tally) -> list[str | Text | int]:
    return [tally.sort.owner, tally.sort.axle_type, tally.sort.rims, *_counts(tally.counts)]


def _counts(counts: Counter[Shelf]) -> list[int]:
    return [*(counts[shelf] for shelf in SHELVES), counts.total()]
