"""The columns of a list of components."""

from datetime import date, datetime
from decimal import Decimal
from functools import partial

from formular.rules.quantities import trimmed
from formular.standards import catalog
from formular.store.components import SIZES, Listed, Order
from formular.text import Text, _, join
from formular.ui.common.i18n import tr
from formular.ui.common.tables import Column
from formular.ui.common.theme import TONES, Tone
from formular.workshop.ledger import codes
from formular.workshop.ledger.fitness import STATES


def columns(kind: str, mixed: bool, today: date) -> list[tuple[Order | None, Column[Listed]]]:
    """Each with what it sorts by. The sizes and the term are this kind's; a `mixed` list has others too."""
    overview = catalog.overview(kind)
    own: list[tuple[Order | None, Column[Listed]]] = [
        (order, Column(size.name, partial(_size, kind, at), 82, partial(_origin, at)))
        for at, (order, size) in enumerate(zip(SIZES, overview.listed, strict=False))
    ]
    if overview.type:
        own.append(("type", Column(tr("Type"), lambda each: each.glance.type, 62)))
    if overview.term:
        own.append(
            ("term", Column(overview.term_name, partial(_term, kind), 112, partial(_lateness, kind, today)))
        )
    roomy = not own
    return [
        ("number", Column(tr("Number"), lambda each: each.row.number, 140)),
        (
            "kind",
            Column(
                tr("Kind"), lambda each: catalog.passport_form(each.row.kind).title, 118, hidden=not mixed
            ),
        ),
        ("state", Column(tr("State"), _state, 0, lambda each: TONES[each.row.state])),
        *own,
        ("owner", Column(tr("Owner"), lambda each: each.glance.owner, 120)),
        ("place", Column(tr("Wagon"), lambda each: each.row.place, 86)),
        ("changed", Column(tr("Changed"), lambda each: datetime.fromisoformat(each.row.changed).date(), 94)),
        ("drawing", Column(tr("Drawing"), lambda each: each.row.drawing, 150, hidden=not roomy)),
        (None, Column(tr("Tag code"), lambda each: codes.grouped(each.row.code), 165, hidden=not roomy)),
        *[(None, Column(tr("From a journal, unsigned"), partial(_imported, kind), hidden=True))]
        * bool(overview.sizes),
    ]


def _state(each: Listed) -> Text:
    routes = filter(None, (catalog.checklist_head(key).route for key in each.waits))
    names = [route.name for route in sorted(routes, key=lambda route: route.order)]
    return _("Awaits: {names}", names=join(names, ", ")) if names else STATES[each.row.state]


def _size(kind: str, at: int, each: Listed) -> Decimal | None:
    size = each.glance.sizes[at]
    return trimmed(Decimal(repr(size))) if size is not None and each.row.kind == kind else None


def _origin(at: int, each: Listed) -> Tone:
    return "muted" if each.glance.imported >> at & 1 else ""


def _imported(kind: str, each: Listed) -> Text:
    return join(
        (size.name for at, size in enumerate(catalog.overview(kind).listed) if _origin(at, each)), ", "
    )


def _term(kind: str, each: Listed) -> date | None:
    return date.fromisoformat(each.glance.term) if each.glance.term and each.row.kind == kind else None


def _lateness(kind: str, today: date, each: Listed) -> Tone:
    return "fail" if (_term(kind, each) or date.max) <= today else ""
