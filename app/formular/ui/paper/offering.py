"""Which papers the window offers."""

from functools import partial

from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Action
from formular.ui.paper.showing import show_blank, show_passport, show_tags
from formular.workshop.ledger.component import Component
from formular.workshop.norms import checklists


def papers_of(context: Context, part: Component) -> list[tuple[object, Action]]:
    """The items of a part's Print menu."""
    return [
        (tr("Tag"), partial(show_tags, context, [part.code])),
        (tr("Passport"), partial(show_passport, context, part.code)),
        *(
            (_("Blank: {title}", title=each.title), partial(show_blank, context, each.key, part.code))
            for each in checklists.offered(context.depot, part)
        ),
    ]
