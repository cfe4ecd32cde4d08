"""The wheel sheet: one repair on one page, with the sides in columns, right first (after form ВУ-51)."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from formular.documents import measured, record_words, repair_words, results
from formular.documents.papers import Request, after_form
from formular.documents.passport_parts import name_of
from formular.documents.repair_words import SIDES, family, unsided
from formular.documents.typesetting.paper import DASH, Paper, Row, on_one_page, or_dash
from formular.documents.typesetting.stamps import add_stamps
from formular.documents.typesetting.table import Cell, centred
from formular.documents.wheelset import words
from formular.documents.wheelset.papers import PAPERS, repair_of
from formular.rules.evidence import Evidence
from formular.rules.quantities import add_months
from formular.standards.wheelset.passport import press_warranty, storage_care
from formular.standards.wheelset.rd import periods
from formular.text import BLANK, Text, _, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Forwarded, Scrapped
from formular.workshop.ledger.record import Author, Record
from formular.workshop.ledger.repairs import Repair, routed

_FORM, _SIZE = PAPERS.forms["wheel-sheet"], 7.2
#: The readings that are named beside their operation: the part's, and those that each side has.
_TOLD = ("profile", "vibration", "dressing_done")
_NUMBERED = {
    _("Wheels"): ("fitted_wheel",),
    _("paper|Bearings"): ("rear_bearing", "front_bearing", "bearing_unit", "twin_bearing", "cassette"),
}


def sheet_pdf(request: Request) -> bytes:
    part, repair = request.part, repair_of(request.part, request.record)
    assert repair is not None
    identity = join([_FORM.title, name_of(part), repair.began], " · ")
    begin = partial(Paper, request.language, identity, code=part.code)
    return on_one_page(begin, partial(_fill, part, repair))


def _fill(part: Component, repair: Repair, paper: Paper) -> None:
    last, release = repair.records[-1], repair.release
    paper.masthead(last.shop, join([_FORM.title, part.number], " "), after_form(_FORM.after), last.document)
    paper.table([23, 27, 23, 27], (), _facts(part, repair), _SIZE)
    paper.space(1.5)
    paper.boxed(join([repair_words.with_codes(repair.need), _standing(repair)], "\n"))
    if release and repair is part.repairs[-1] and part.state != "fit":
        now = join([_("State today: {state}", state=part.fitness.title), part.fitness.explain()], ". ")
        paper.text(now, 8, bold=True)
    repair_words.add_reasons(paper, repair.need, _SIZE)
    paper.space(1.5)
    _add_sizes(paper, repair)
    paper.space(1.5)
    head = [_("column|Operation"), results.RESULT, words.DATE.heading, words.PROTOCOL.heading]
    paper.table([30, 64, 18, 23, 45], [*head, words.SIGNER.heading], _operations(repair), _SIZE)
    repair_words.add_waived(paper, repair.records)
    if release:
        paper.space(1)
        paper.text(repair_words.MARKS, 8, bold=True)
        add_stamps(paper, release.stamps)
        paper.table([23, 77], (), _terms(release, repair), _SIZE)
    released = release and (words.RELEASED_BY, release.signer or Author(), words.day_of(release))
    paper.signatures([released or (words.FOREMAN, Author(), None)])


def _facts(part: Component, repair: Repair) -> Iterator[Row]:
    arrival, last = repair.arrival, repair.records[-1]
    pairs: list[tuple[Text, object]] = [
        (_("register|Came in"), repair.began),
        (_("register|From, or wagon"), words.origin(arrival)),
        (_("Axle and bearings"), words.stated(last, "axle_type", "bearing_type")),
        (words.OWNER, words.stated(last, "owner")),
        *words.marks(part, repair).items(),
        (_("Run since it, km"), measured.said(arrival, "mileage_since_medium_km")),
    ]
    for one, two in zip(pairs[::2], pairs[1::2], strict=True):
        yield [Cell(one[0], shaded=True), or_dash(one[1]), Cell(two[0], shaded=True), or_dash(two[1])]


def _standing(repair: Repair) -> Text:
    end = repair.end
    if end and repair.release:
        return _("Released on {day}, protocol No. {number}", day=end.at.date(), number=repair.release.number)
    if end and isinstance(end.event, Forwarded):
        return _("NOT repaired: sent to {place} on {day}", place=end.event.place, day=end.at.date())
    if end and isinstance(end.event, Scrapped):
        return _("Scrapped on {day}: {reason}", day=end.at.date(), reason=end.event.reason)
    if repair.need.kind == "scrap":
        return _("It may not be repaired or used")
    return _("NOT released: this sheet is no proof of fitness")


def _add_sizes(paper: Paper, repair: Repair) -> None:
    """Every size of the arrival and the release. Until the release, its columns are left for a pen."""
    arrival, release = repair.arrival or repair.records[0], repair.release
    steps = [step for record in (arrival, release) if record for step in record.steps]
    sizes = {family(step.key): step for step in steps if step.unit == "mm" and step.taken}
    rows = []
    for stem, step in sizes.items():
        keys = [stem] if stem == step.key else [f"{stem}_{side}" for side in SIDES]
        cells = [_size(record, key, 2 // len(keys)) for record in (arrival, release) for key in keys]
        rows.append([unsided(step.key, step.title), *cells, centred(_norm(release, step.key))])
    above = ["", Cell(_("On arrival"), span=2), Cell(_("At release"), span=2), ""]
    sides = [repair_words.RIGHT, repair_words.LEFT]
    head = [_("Sizes, mm"), *sides, *sides, _("Norm at release")]
    paper.table([62, 22, 22, 22, 22, 30], head, rows, _SIZE, above)
    if any(cell.shaded for row in rows for cell in row if isinstance(cell, Cell)):
        paper.note(_("A shaded size is outside the limits in service."))


def _norm(release: Record | None, key: str) -> Text:
    """The limits that held the readings themselves, not their differences."""
    if not (release and (step := measured.step_of(release, key))):
        return BLANK
    judged = (each for each in release.outcomes if each.key in step.checks and not each.only_recorded)
    direct = (each for each in judged if each.key == key or record_words.shows_readings(each, step))
    return join(dict.fromkeys(each.bounds.describe() for each in direct))


def _size(record: Record | None, key: str, span: int) -> Cell:
    step = measured.step_of(record, key)
    if not (record and step):
        return Cell(record and DASH, align="centre", span=span)
    failed = bool(measured.failures(record, step))
    return Cell(measured.size(record, key), failed, "centre", span, shaded=failed)


def _operations(repair: Repair) -> Iterator[Row]:
    """Every signed record in its order, the failed ones too, and then what is still open."""
    names = {head.key: route.name for head, route in routed(words.KIND)}
    for record in repair.records:
        failed = record.verdict != "pass" and record.purpose != "intake"
        faults = join(map(results.finding, record.failures)) if failed else BLANK
        result = join([join([record.describe_result(), faults], ": "), *_told(record)], ". ")
        yield [
            names.get(record.checklist, record.title),
            Cell(result, failed),
            centred(words.day_of(record)),
            centred(record.number),
            repair_words.signer(record),
        ]
    for each in repair.route if not repair.end else ():
        if not each.signed:
            yield [each.route.name, Cell(_("operation|not done"), bold=True), "", "", ""]


def _told(record: Record) -> Iterator[Text]:
    """A reading that failed an operation is already named among its faults."""
    for key in _TOLD:
        step = measured.own_step(record, key)
        if step and (record.purpose == "intake" or not measured.failures(record, step)):
            yield join([step.title, step.taken[0].shown], ": ")
    for title, stems in _NUMBERED.items():
        numbers = {
            name: join((measured.said(record, f"{stem}_{side}") for stem in stems), ", ")
            for side, name in SIDES.items()
        }
        if any(numbers.values()):
            yield join([title, join(join(each, " ") for each in numbers.items())], ": ")


def _terms(release: Record, repair: Repair) -> Iterator[Row]:
    """By the passport as the release left it."""
    passport, kind = Evidence(release.attributes), repair.need.kind
    term = periods.period(passport)
    due: date | None = None
    if passport.has("last_full_examination_on"):
        due = term.ends(passport.day("last_full_examination_on"))
    run = (
        next(map(int, repair.readings().get("mileage_since_medium_km", ())), None) if kind == "current" else 0
    )
    if run is None:
        mileage = _("at {km} km since the last one", km=_km(term.km))
    else:
        mileage = _("after {km} km more", km=_km(term.km - run))
    next_one = _("By {day}, or {mileage} if that is sooner (12.5.1.7)", day=due or DASH, mileage=mileage)
    yield [Cell(_("Next medium repair"), shaded=True), Cell(next_one, bold=True)]
    yield [Cell(_("paper|Warranty"), shaded=True), join(_warranties(passport, kind), " ")]
    since = passport.day("stored_since")
    storage = _(
        "If it does not run: current repair after {current}, medium repair after {medium} (31.6.5). "
        "Turn the boxes 15–20 times every three months, first by {turn} (31.6.7).",
        current=add_months(since, periods.STORE_CURRENT),
        medium=add_months(since, periods.STORE_MEDIUM),
        turn=storage_care(passport).day,
    )
    yield [Cell(_("paper|Storage"), shaded=True), storage]


def _warranties(passport: Evidence, kind: str) -> Iterator[Text]:
    if kind == "current":
        yield _("The work done: until the next current or medium repair (32.1.3).")
        return
    if kind == "capital":
        yield _("The press fits: until {day} (32.1.1).", day=press_warranty(passport).day)
    yield _("The work done: until the next medium repair (32.1.2).")
    yield _(
        "The mounting of the boxes: until {day}, {km} km or the next medium repair (32.1.4).",
        day=passport.day("boxes_warranty_until"),
        km=_km(periods.box_warranty(passport).km),
    )


def _km(distance: int) -> str:
    return f"{distance:_}".replace("_", "\u00a0")
