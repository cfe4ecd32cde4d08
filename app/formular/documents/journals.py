"""Journals for a period. The PDF and the spreadsheet are written from the same lines."""

from dataclasses import dataclass
from pathlib import Path

from formular.documents import papers, results
from formular.documents.lines import Lines, Period
from formular.documents.papers import Book
from formular.documents.typesetting.paper import Paper
from formular.documents.typesetting.table import centred
from formular.exchange.tables.spreadsheets import write_table
from formular.text import BLANK, Language, _, join
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Author, Shop
from formular.workshop.progress import Progress, unwatched

#: On paper, a column with a greater share than this is set to the left.
_WORDY = 32


@dataclass(frozen=True)
class Journal:
    book: Book
    shop: Shop
    period: Period
    lines: Lines


def collect(depot: Depot, name: str, period: Period, progress: Progress = unwatched) -> Journal:
    """`name` is a key of `papers.books`."""
    kind, book = papers.books()[name]
    return Journal(book, depot.shop, period, papers.function(kind, book.function)(depot, period, progress))


def write_journal(path: Path, journal: Journal, language: Language) -> None:
    """As xlsx or CSV, by the file's name."""
    lines = journal.lines
    write_table(path, [each.heading for each in lines.columns], lines.rows, language, journal.book.title)


def journal_pdf(journal: Journal, language: Language) -> bytes:
    book, lines, period = journal.book, journal.lines, journal.period.describe()
    wide = sum(each.share for each in lines.columns) > 180
    paper = Paper(language, join([book.title, period], " "), landscape=wide)
    paper.letterhead(journal.shop)
    paper.title(book.title, join([papers.after_form(book.after), period], " · "))
    for part in dict.fromkeys(each.part for each in lines.columns if each.part) or [BLANK]:
        if part:
            paper.heading(part)
        chosen = {at: each for at, each in enumerate(lines.columns) if each.part in (BLANK, part)}
        counted = slice(not lines.numbered, None)  # A line has the same number in every part.
        rows = (
            [
                centred(number),
                *(row[at] if each.share > _WORDY else centred(row[at]) for at, each in chosen.items()),
            ][counted]
            for number, row in enumerate(lines.rows, 1)
        )
        shares = [10, *(each.share for each in chosen.values())]
        headings = [results.NUMBER, *(each.heading for each in chosen.values())]
        paper.table(shares[counted], headings[counted], rows, 6.8 if wide else 8)
    paper.need(30)  # The signatures must not stand alone on a page.
    for note in lines.notes:
        paper.note(note)
    if lines.numbered:
        paper.note(_("Lines in all: {count}.", count=len(lines.rows)))
    signers = lines.signers or [(_("Keeper of the journal"), Author())]
    paper.signatures((deed, person, None) for deed, person in signers)
    return paper.pdf()
