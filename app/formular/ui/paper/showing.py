"""Opens each document's preview. What draws a document is imported when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from formular.documents import papers, settings
from formular.documents.settings import Medium
from formular.rules.report import Report
from formular.text import Language, _, join
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Member, label
from formular.ui.paper.controls import Line
from formular.workshop.inspections import signing
from formular.workshop.inspections.inspection import rejudged
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.norms import checklists

if TYPE_CHECKING:
    from formular.ui.paper.preview import Preview


def show_protocol(context: Context, inspection_id: str) -> Preview:
    from formular.documents.protocol import protocol_pdf, title_of

    protocol = signing.protocol(context.depot, inspection_id)
    title = join([title_of(protocol.record), protocol.record.number, protocol.record.component_number], " ")
    return _make(context, title, lambda _depot, language: protocol_pdf(protocol, language))


def show_defect_list(context: Context, inspection_id: str) -> Preview:
    from formular.documents.defects import TITLE, defect_list_pdf

    protocol = signing.protocol(context.depot, inspection_id)
    title = join([TITLE, protocol.record.component_number], " ")
    return _make(context, title, lambda _depot, language: defect_list_pdf(protocol, language))


def show_act(context: Context, inspection_ids: Sequence[str]) -> Preview:
    from formular.documents.act import TITLE, act_pdf

    protocols = [signing.protocol(context.depot, id) for id in inspection_ids]
    number = Line(tr("Act No."))
    until = Line(tr("Covers output until (month, year)"))

    def pdf() -> bytes:
        return act_pdf(
            protocols, context.document_language, context.depot.today(), number.text(), until.text()
        )

    options: list[Member] = [
        each for line in (number, until) for each in (label(line.accessibleName()), line)
    ]
    preview = _open(context, TITLE, pdf(), options=[*options, 1])
    for line in (number, until):
        line.textChanged.connect(lambda: preview.display(pdf()))
    return preview


def show_blank(context: Context, checklist_key: str, code: str = "") -> Preview:
    from formular.documents.blank import blank_pdf

    title = checklists.title(context.depot, checklist_key)
    return _make(context, title, lambda depot, language: blank_pdf(depot, checklist_key, language, code))


def show_passport(context: Context, code: str) -> Preview:
    from formular.documents.passport import passport_pdf

    return _make(
        context,
        join([_("paper|Passport"), history.load(context.depot, code).number], " "),
        lambda depot, language: passport_pdf(rejudged(depot, code), depot.shop, language, depot.today()),
    )


def show_form(context: Context, name: str, code: str, record: str = "") -> Preview:
    """One of the forms of the part's kind. `record` picks the repair."""
    part, language = rejudged(context.depot, code), context.document_language
    form = papers.of(part.kind).forms[name]
    preview = _open(context, join([form.title, part.number], " "), b"")
    preview.remake(
        lambda depot, progress: papers.form_pdf(
            name, papers.Request(depot, part, language, record, progress)
        ),
        slow=True,
    )
    return preview


def show_tags(context: Context, codes: Sequence[str]) -> Preview:
    from formular.ui.paper.tags import TagPreview

    preview = TagPreview(context, codes)
    preview.open()
    preview.refresh()
    return preview


def show_report(context: Context, report: Report, code: str = "") -> Preview:
    from formular.documents.report import report_pdf

    depot = context.depot
    component = history.load(depot, code) if code else None
    pdf = report_pdf(report, context.document_language, depot.shop, component, depot.today())
    return _open(context, join([report.title, component and component.number], " "), pdf)


def show_journal(context: Context, name: str) -> Preview:
    from formular.ui.paper.journals import JournalPreview

    preview = JournalPreview(context, name)
    preview.open()
    preview.refresh()
    return preview


def show_test_page(context: Context, medium: Medium) -> Preview:
    from formular.documents.ruler import ruler_pdf

    layout = settings.tag_layout(context.depot) if medium == "tags" else None
    return _open(context, _("Test page"), ruler_pdf(context.document_language, layout), medium)


def _make(context: Context, title: object, make: Callable[[Depot, Language], bytes]) -> Preview:
    """The preview opens at once, and the document is made off the UI thread."""
    preview, language = _open(context, title, b""), context.document_language
    preview.remake(lambda depot, _progress: make(depot, language))
    return preview


def _open(
    context: Context, title: object, pdf: bytes, medium: Medium = "documents", options: Sequence[Member] = ()
) -> Preview:
    from formular.ui.paper.preview import Preview

    preview = Preview(context, title, pdf, medium, options)
    preview.open()
    return preview
