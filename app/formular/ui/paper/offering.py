"""Which papers the window offers."""

from functools import partial

from formular.documents import papers
from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Action
from formular.ui.paper.showing import show_blank, show_form, show_passport, show_tags
from formular.workshop.ledger.component import Component
from formular.workshop.norms import checklists


def forms_of(
    context: Context, part: Component, record: str = "", *, leading: bool
) -> list[tuple[object, Action]]:
    """Its kind's own forms that the part, or that record's repair, has: the main one, or the others."""
    return [
        (form.title, partial(show_form, context, name, part.code, record))
        for name, form in papers.forms_of(part, record).items()
        if form.leads == leading
    ]


def papers_of(context: Context, part: Component) -> list[tuple[object, Action]]:
    """The items of a part's Print menu."""
    return [
        *forms_of(context, part, leading=True),
        (tr("Tag"), partial(show_tags, context, [part.code])),
        (tr("Passport"), partial(show_passport, context, part.code)),
        *forms_of(context, part, leading=False),
        *(
            (_("Blank: {title}", title=each.title), partial(show_blank, context, each.key, part.code))
            for each in checklists.offered(context.depot, part)
        ),
    ]
