"""`print`: write a document. What draws one is imported only when it is asked for."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from formular.cli.call import DONE, Call, Commands, add_command
from formular.documents import papers
from formular.errors import InputError
from formular.rules.quantities import parse_date, parse_number
from formular.text import Language, _, join

if TYPE_CHECKING:
    from formular.documents.settings import TagLayout
    from formular.rules.report import Report
    from formular.workshop.ledger.depot import Depot

#: Returns the PDF, or None where it has written another kind of file itself.
_Maker = Callable[[argparse.Namespace, "Depot", Language], bytes | None]


def register(commands: Commands) -> None:
    summary = "write a protocol, a passport, tags or another document"
    documents = commands.add_parser("print", help=summary, description=summary).add_subparsers(
        metavar="DOCUMENT", required=True
    )

    def add(name: str, make: _Maker, summary: str) -> argparse.ArgumentParser:
        parser = add_command(documents, name, partial(_write, make), summary)
        parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="the file to write")
        return parser

    inspection = "an inspection's id or its protocol's number"
    add("protocol", _protocol, "the protocol of an inspection").add_argument("id", help=inspection)
    add("defects", _defects, "the defect list of an inspection").add_argument("id", help=inspection)
    add("passport", _passport, "a component's passport").add_argument("code")
    for own in papers.by_kind().values():
        for name, form in own.forms.items():
            told = join([form.title, papers.after_form(form.after)], ", ").en
            add(name, partial(_form, name), told[0].lower() + told[1:]).add_argument(
                "code", help="a tag code, or an inspection's id or its protocol's number"
            )
    tag = add("tag", _tags, "tags with QR codes")
    tag.add_argument("code", nargs="+")
    tag.add_argument("--start", type=int, default=1, metavar="N", help="the first free place on a sheet")
    act = add("act", _act, "the act on periodic tests")
    act.add_argument("id", nargs="+", help=inspection)
    act.add_argument("--number", default="", help="the act's number")
    act.add_argument("--until", default="", metavar="MONTH", help="to when the results extend")
    blank = add("blank", _blank, "a checklist to fill in with a pen")
    blank.add_argument("checklist")
    blank.add_argument("--code", default="", help="the component, for its own steps and limits")
    journal = add("journal", _journal, "a journal for a period; .xlsx or .csv in --out makes a table")
    journal.add_argument("name", choices=list(papers.books()))
    journal.add_argument(
        "--from",
        dest="first",
        metavar="DATE",
        help="by default, the first of the last day's month; for a shift's report, the last day",
    )
    journal.add_argument("--to", dest="last", metavar="DATE", help="by default, today")
    journal.add_argument(
        "--shift", default="", metavar="HOURS", help="of a shift's report, such as 20:00-08:00"
    )
    test_page = add("test-page", _test_page, "a page with rulers")
    test_page.add_argument("--tags", action="store_true", help="for the tag printer")
    for parser in (tag, test_page):
        parser.add_argument("--size", metavar="WxH", help="of a tag in mm, such as 58x40")
        parser.add_argument(
            "--sheet", action=argparse.BooleanOptionalAction, help="on A4 sheets, not on a roll"
        )
        parser.add_argument("--gap", metavar="MM", help="between the tags of a sheet")


def write_report(call: Call, report: Report, path: Path) -> None:
    """For `calc --pdf`. It makes no database, but takes the shop and the language from one that exists."""
    from formular.documents.report import report_pdf
    from formular.workshop.files import write_file
    from formular.workshop.ledger.depot import local_now

    _refuse_database(call, path, "pdf")
    language: Language = call.arguments.lang or "ru"
    shop = None
    if call.has_database:
        with call.depot() as depot:
            language, shop = _language(call, depot), depot.shop
    write_file(path, report_pdf(report, language, shop, day=local_now().date()))


def _write(make: _Maker, call: Call) -> int:
    from formular.workshop.files import write_file

    path = call.arguments.out
    _refuse_database(call, path, "out")
    with call.depot() as depot:
        language = _language(call, depot)
        if pdf := make(call.arguments, depot, language):
            write_file(path, pdf)
    call.answer({"out": str(path), "language": language}, [_("Saved: {path}", path=path)])
    return DONE


def _refuse_database(call: Call, path: Path, key: str) -> None:
    if path.resolve() == call.database.resolve():
        raise InputError(key, _("this file is the database itself"))


def _language(call: Call, depot: Depot) -> Language:
    from formular.documents.settings import document_language

    return call.arguments.lang or document_language(depot)


def _protocol(given: argparse.Namespace, depot: Depot, language: Language) -> bytes:
    from formular.documents.protocol import protocol_pdf
    from formular.workshop.inspections.signing import protocol

    return protocol_pdf(protocol(depot, given.id), language)


def _defects(given: argparse.Namespace, depot: Depot, language: Language) -> bytes:
    from formular.documents.defects import defect_list_pdf
    from formular.workshop.inspections.signing import protocol

    return defect_list_pdf(protocol(depot, given.id), language)


def _act(given: argparse.Namespace, depot: Depot, language: Language) -> bytes:
    from formular.documents.act import act_pdf
    from formular.rules.fields import parse_text
    from formular.workshop.inspections.signing import protocol

    number, until = parse_text(given.number, "number"), parse_text(given.until, "until")
    return act_pdf([protocol(depot, id) for id in given.id], language, depot.today(), number, until)


def _passport(given: argparse.Namespace, depot: Depot, language: Language) -> bytes:
    from formular.documents.passport import passport_pdf
    from formular.workshop.inspections.inspection import rejudged

    return passport_pdf(rejudged(depot, given.code), depot.shop, language, depot.today())


def _form(name: str, given: argparse.Namespace, depot: Depot, language: Language) -> bytes:
    from formular.store import inspections
    from formular.workshop.inspections.inspection import rejudged
    from formular.workshop.ledger.codes import digits_of

    row = inspections.get(depot.db, digits_of(given.code)) or inspections.by_number(
        depot.db, given.code.strip()
    )
    code, record = (row.component, row.id) if row else (given.code, "")
    return papers.form_pdf(name, papers.Request(depot, rejudged(depot, code), language, record))


def _blank(given: argparse.Namespace, depot: Depot, language: Language) -> bytes:
    from formular.documents.blank import blank_pdf

    return blank_pdf(depot, given.checklist, language, given.code)


def _tags(given: argparse.Namespace, depot: Depot, language: Language) -> bytes:
    from formular.documents.tags import tags_pdf

    return tags_pdf(depot, given.code, language, _layout(given, depot), given.start)


def _test_page(given: argparse.Namespace, depot: Depot, language: Language) -> bytes:
    from formular.documents.ruler import ruler_pdf

    return ruler_pdf(language, _layout(given, depot) if given.tags or given.size or given.sheet else None)


def _journal(given: argparse.Namespace, depot: Depot, language: Language) -> bytes | None:
    from formular.documents import journals
    from formular.documents.lines import Period, parse_shift
    from formular.exchange.tables.spreadsheets import SUFFIXES

    _kind, book = papers.books()[given.name]
    if given.shift and not book.by_shift:
        raise InputError("shift", _("this journal is not kept by shifts"))
    last = parse_date("to", given.last) if given.last else depot.today()
    first = parse_date("from", given.first) if given.first else last if book.by_shift else last.replace(day=1)
    journal = journals.collect(depot, given.name, Period(first, last, parse_shift("shift", given.shift)))
    if given.out.suffix.lower() not in SUFFIXES:
        return journals.journal_pdf(journal, language)
    journals.write_journal(given.out, journal, language)
    return None


def _layout(given: argparse.Namespace, depot: Depot) -> TagLayout:
    """The workstation's, but for what the options say."""
    from formular.documents.settings import TagLayout, tag_layout

    stored = tag_layout(depot)
    sides = re.split("[xх×*]", given.size.lower()) if given.size else [stored.width, stored.height]
    if len(sides) != 2:
        raise InputError("size", _("write the width and the height, such as 58x40"))
    return TagLayout(
        float(parse_number("size", sides[0])),
        float(parse_number("size", sides[1])),
        stored.sheet if given.sheet is None else given.sheet,
        float(parse_number("gap", given.gap or stored.gap)),
    )
