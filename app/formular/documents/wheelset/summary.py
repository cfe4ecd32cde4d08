"""The repairs that ended in a period, counted by how they ended and by their causes."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date

import msgspec

from formular.documents.lines import Column, Lines, Period, touched
from formular.documents.wheelset import words
from formular.exchange.tables.spreadsheets import Cell
from formular.rules.limits import cite
from formular.rules.repair import KINDS, Need, Reason
from formular.standards import catalog
from formular.text import Text, _, join
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Forwarded, Scrapped
from formular.workshop.ledger.record import Author
from formular.workshop.ledger.repairs import Repair
from formular.workshop.progress import Progress

_ENDS: dict[str, Text] = {**{str(kind): title for kind, title in KINDS.items()}, "sent": _("Sent away")}
_ALL, _TURNED = _("Wheelsets in all"), _("of them turned")
#: The reasons whose words hold a date or a figure of one wheelset.
_CLAUSES = {
    "12.5.1.4": _("The last medium repair is not known"),
    "12.5.1.7": _("The period or the mileage of medium repair is reached"),
    "12.5.1.18, 31.6.5.3": _("Over 24 months in store"),
    "": _("Ordered by the foreman"),
}


def lines(depot: Depot, period: Period, progress: Progress) -> Lines:
    totals = {_ALL: Counter[str](), _TURNED: Counter[str]()}
    causes = defaultdict[Text, Counter[str]](Counter)
    codes = touched(depot, words.KIND, period, Forwarded, Scrapped)
    for done, code in enumerate(codes):
        progress(done, len(codes))
        for repair in history.load(depot, code).repairs:
            day, end = _end(repair)
            if end and period.first <= day <= period.last:
                totals[_ALL][end] += 1
                totals[_TURNED][end] += bool(repair.release and repair.need.turning)
                for cause in set(_causes(repair.need)) or [_("No defect found")]:
                    causes[cause][end] += 1
    commonest = sorted(causes.items(), key=lambda each: (-each[1].total(), each[0].en))
    rows: list[list[Cell]] = [
        [title, *(counts[end] or None for end in _ENDS), counts.total()]
        for title, counts in (*totals.items(), *commonest)
    ]
    columns = [
        Column(_("column|Cause"), 70),
        *(Column(each, 18) for each in (*_ENDS.values(), _("column|Total"))),
    ]
    note = _(
        "Repairs by the repair document that ended in the period. A wheelset counts under each of its "
        "registered defect codes (23.4.4), and under each other reason that set the kind of repair."
    )
    return Lines(columns, rows, [note], [(words.FOREMAN, Author())], numbered=False)


def _end(repair: Repair) -> tuple[date, str]:
    """The day, and a key of `_ENDS` or a blank for a repair that has not ended so."""
    last = repair.end or repair.entries[-1]
    if isinstance(last.event, Scrapped) or repair.need.kind == "scrap":
        return last.at.date(), "scrap"
    sent = "sent" if isinstance(last.event, Forwarded) else ""
    return last.at.date(), repair.need.kind if repair.release else sent


def _causes(need: Need) -> Iterator[Text]:
    table = catalog.listed(words.KIND, "defects")
    for code in need.codes:
        yield join([code, msgspec.convert(table[code]["title"], Text)], " ")
    yield from (_name(each) for each in need.reasons if each.kind == need.kind and not each.code)


def _name(reason: Reason) -> Text:
    """Without what was measured, which follows a colon."""
    general = Text(*(each.partition(": ")[0] for each in (reason.text.en, reason.text.ru)))
    name = _CLAUSES.get(reason.clause) or general
    return join([name, reason.clause and join(["(", cite(reason.clause), ")"], "")], " ")
