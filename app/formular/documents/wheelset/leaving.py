"""The papers of a wheelset that leaves the shop: the forwarding list (after ВУ-50) and the act of scrapping
(after ВУ-89)."""

from collections.abc import Sequence
from dataclasses import replace

from formular.documents import measured, repair_words, results
from formular.documents.lines import Period, entries
from formular.documents.papers import Request, after_form
from formular.documents.passport_parts import name_of
from formular.documents.repair_words import SIDES
from formular.documents.typesetting.paper import GAP, Paper, Row, approval, or_dash
from formular.documents.typesetting.table import Cell, centred
from formular.documents.wheelset import words
from formular.documents.wheelset.papers import PAPERS
from formular.rules.search import fold
from formular.text import Text, _, join
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Entry, Forwarded
from formular.workshop.ledger.record import Author

_SIZES = {
    "tread_diameter": _("register|Diameter"),
    "rim_thickness": _("register|Rim"),
    "flange_thickness": _("register|Flange"),
}


def forwarding_pdf(request: Request) -> bytes:
    """Of all the wheelsets that went with this one: to the same shop on the same day."""
    form, own = PAPERS.forms["forwarding"], request.part.standing(Forwarded)[-1]
    day, place = own.at.date(), own.event.place
    codes = dict.fromkeys(each.subject for each in entries(request.depot, Period(day, day), Forwarded))
    sent = []
    for done, code in enumerate(codes):
        request.progress(done, len(codes))
        part = history.load(request.depot, code)
        same = (
            each
            for each in part.standing(Forwarded)
            if each.at.date() == day and fold(each.event.place) == fold(place)
        )
        sent += [(part, each) for each in same if part.kind == words.KIND][-1:]
    sent.sort(key=lambda each: each[0].number)
    to = _("To {place}, {day}", place=place, day=day)
    paper = Paper(request.language, join([form.title, to], " · "), landscape=True)
    paper.letterhead(request.depot.shop)
    paper.title(join([form.title, _("No. {number}", number=GAP)], " "), after_form(form.after), to)
    head = [
        results.NUMBER,
        words.NUMBER.heading,
        _("Repair needed, and the defect"),
        words.TYPE,
        words.OWNER,
        *words.MARKS,
        *_SIZES.values(),
        _("Note"),
    ]
    rows = ([centred(number), *_sent_row(*each)] for number, each in enumerate(sent, 1))
    paper.table([8, 27, 44, 14, 24, 23, 22, 22, 22, 18, 18, 30], head, rows, 7.2)
    paper.note(_("Sizes are the last measured, in mm: right / left. Defect codes are of table Б.1."))
    paper.text(_("Wheelsets in all: {count}.", count=len(sent)))
    senders = dict.fromkeys(entry.by for _part, entry in sent)
    paper.signatures([*((_("Sent by"), each, day) for each in senders), (_("Received by"), Author(), None)])
    return paper.pdf()


def _sent_row(part: Component, entry: Entry[Forwarded]) -> Row:
    """The wheelset as it was when it left."""
    ids = [each.id for each in part.entries]
    before = [each for each in part.entries[: ids.index(entry.id)] if each.id not in part.annulments]
    then = replace(part, entries=before, day=entry.at.date())
    condition = repair_words.with_codes(then.repair.need) if then.repair else then.fitness.title
    return [
        centred(part.number),
        condition,
        centred(words.stated(part, "axle_type")),
        words.stated(then, "owner"),
        *map(centred, words.marks(then).values()),
        *(centred(join((or_dash(each) for each in _last_sizes(then, stem)), " / ")) for stem in _SIZES),
        entry.event.note,
    ]


def _last_sizes(part: Component, stem: str) -> list[object]:
    keys = [f"{stem}_{side}" for side in SIDES]
    return [measured.size(measured.latest(part.records, key), key) for key in keys]


def scrapping_pdf(request: Request) -> bytes:
    """RD 28.1. The commission and the act's number are left for a pen."""
    form, part, scrapped = PAPERS.forms["scrapping"], request.part, words.scrapping(request.part)
    assert scrapped is not None
    day, reasons = scrapped
    paper = Paper(request.language, join([form.title, name_of(part)], " · "), code=part.code)
    paper.letterhead(request.depot.shop, approval(Author(), None))
    paper.title(join([form.title, _("No. {number}", number=GAP)], " "), after_form(form.after), name_of(part))
    facts = [
        (_("Axle and bearings"), words.stated(part, "axle_type", "bearing_type")),
        (words.OWNER, words.stated(part, "owner")),
        *words.marks(part).items(),
        (_("Date of withdrawal"), day),
    ]
    paper.facts((title, or_dash(value)) for title, value in facts)
    paper.space(2)
    marks = ("wheel_number_{}", "wheel_maker_{}", "wheel_year_{}")
    wheels = [words.stated(part, *(key.format(side) for key in marks)) for side in SIDES]
    rows: list[tuple[Text, Sequence[object]]] = [
        (_("Wheel: number, maker, year"), wheels),
        *((_("{size}, mm", size=title), _last_sizes(part, stem)) for stem, title in _SIZES.items()),
    ]
    head = ["", repair_words.RIGHT, repair_words.LEFT]
    paper.table(
        [38, 31, 31], head, ([title, *(centred(or_dash(it)) for it in row)] for title, row in rows), 8
    )
    paper.heading(_("Reason for withdrawal"))
    paper.text(join(reasons, "\n"))
    paper.space(2)
    paper.boxed(_("The wheelset may not be used, and is to be struck off the inventory"))
    paper.space(2)
    paper.facts([(_("Parts fit for further use"), Cell(lines=3))])
    paper.signatures(
        [(_("Head of the commission"), Author(), None), *[(_("paper|Member"), Author(), None)] * 2]
    )
    return paper.pdf()
