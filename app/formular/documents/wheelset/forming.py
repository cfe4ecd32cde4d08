"""The technical passport of a wheelset formed here, with every diagram of that forming (RD 17.18–17.20)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from formular.documents import measured, record_words, repair_words, results
from formular.documents.papers import Request
from formular.documents.passport_parts import name_of
from formular.documents.repair_words import SIDES, family
from formular.documents.typesetting.paper import Paper, or_dash
from formular.documents.typesetting.plots import add_plot
from formular.documents.typesetting.table import Cell, centred
from formular.documents.wheelset import words
from formular.documents.wheelset.papers import PAPERS, PRESSING, repair_of
from formular.rules.report import Report
from formular.standards.wheelset.press_fit.pressings import NAME
from formular.text import BLANK, Text, _, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Calculated, Signed
from formular.workshop.ledger.record import Author, Record
from formular.workshop.ledger.repairs import Repair

_SIDES = {"right": _("Right wheel"), "left": _("Left wheel")}
_FORCE = _("Final pressing force, kN")
#: What 17.18 asks of a joint, by the step that is read or the check that is computed.
_WHEEL = {
    "fitted_wheel": _("Number of the wheel"),
    "fitted_maker": _("Code of the wheel's maker"),
    "fitted_year": _("Year of the wheel"),
    "fitted_heat": _("part|Heat No."),
    "fitted_steel": _("part|Steel grade"),
}
_JOINT = {
    "wheel_seat": _("size|Wheel seat diameter, mm"),
    "hub_bore": _("size|Wheel hub bore, mm"),
    "hub_length": _("Length of the hub, mm"),
    "interference": _("Interference, mm"),
    "final_force": _FORCE,
    "engagement_length": _("Engagement length, mm"),
}
_AT_RELEASE = {
    "tread_diameter": _("size|Tread diameter, mm"),
    "rim_thickness": _("Rim thickness, mm"),
    "flange_thickness": _("Flange thickness, mm"),
}


@dataclass(frozen=True)
class Pressing:
    side: str
    day: date
    #: None for a diagram that no signed record holds.
    record: Record | None
    #: None where the recorder's file was not loaded.
    report: Report | None

    @property
    def faults(self) -> list[Text]:
        """A signed record has the last word, since an inspector may overrule the analysis."""
        failed = [each for each in (self.report.criteria if self.report else ()) if each.status == "fail"]
        if self.record:
            own = [each for each in self.record.failures if each.key.endswith(f"_{self.side}")]
            told = {family(each.key) for each in own}
            failed = own and own + [each for each in failed if each.key not in told]
        return list(map(results.finding, failed))


def forming_pdf(request: Request) -> bytes:
    part, repair = request.part, repair_of(request.part, request.record, PRESSING)
    record = repair and words.last(repair, "pressing")
    assert repair and record
    title, pressings = PAPERS.forms["forming"].title, _pressings(part, repair)
    draft = BLANK if repair.release else record_words.WATERMARKS["open"]
    paper = Paper(request.language, join([title, name_of(part)], " · "), code=part.code, watermark=draft)
    paper.letterhead(record.shop)
    paper.title(title, name_of(part), record.document)
    if draft:
        paper.boxed(_("NOT released: this sheet is no proof of fitness"))
        paper.space(2)
    paper.facts((name, or_dash(value)) for name, value in _facts(part, record, repair.release))
    paper.space(2)
    rows = [(name, [_figure(record, key, side) for side in SIDES]) for key, name in (_WHEEL | _JOINT).items()]
    rows += [
        (name, [_figure(repair.release, key, side) for side in SIDES]) for key, name in _AT_RELEASE.items()
    ]
    head = ["", repair_words.RIGHT, repair_words.LEFT]
    paper.table([38, 31, 31], head, ([name, *(centred(or_dash(it)) for it in row)] for name, row in rows), 8)
    paper.space(1)
    rejected = sum(bool(each.faults) for each in pressings)
    counted = _(
        "Diagrams attached: {count}, of them rejected: {rejected}.", count=len(pressings), rejected=rejected
    )
    paper.text(join([counted, _("Keep the passport with them for 21 years at least (17.20).")], " "), 8)
    release = repair.release
    paper.signatures(
        [
            (_("Pressed by"), record.signer or Author(), words.day_of(record)),
            (
                words.RELEASED_BY,
                (release and release.signer) or Author(),
                words.day_of(release) if release else None,
            ),
        ]
    )
    for number, pressing in enumerate(pressings, 1):
        _add_diagram(paper, part, number, pressing)
    return paper.pdf()


def _facts(part: Component, record: Record, release: Record | None) -> Iterator[tuple[Text, object]]:
    yield _("Axle and bearings"), words.stated(release or record, "axle_type", "bearing_type")
    yield words.OWNER, words.stated(release or record, "owner", "owner_state_code")
    yield words.AXLE_MADE, words.stated(part, *words.MARKS[words.AXLE_MADE])
    yield _("Heat and steel of the axle"), words.stated(part, "axle_heat", "axle_steel")
    yield (
        _("Formed: date, shop"),
        (record.verdict == "pass" and words.stated(record, *words.MARKS[words.FORMED])) or "",
    )
    yield _("Wheels"), measured.said(record, "wheels")
    yield _("size|Back-to-back distance, mm"), measured.size(release or record, "back_to_back")


def _figure(record: Record | None, stem: str, side: str) -> object:
    key = f"{stem}_{side}"
    if record is None or stem in _WHEEL:
        return measured.said(record, key)
    return measured.figure(record, key)


def _pressings(part: Component, repair: Repair) -> list[Pressing]:
    """Oldest first. A file that was read twice is one pressing."""
    ids = [each.id for each in part.entries]
    span = part.entries[
        ids.index(repair.entries[0].id) : ids.index(repair.end.id) + 1 if repair.end else None
    ]
    runs: dict[str, Calculated] = {}
    found: dict[object, Pressing] = {}
    for entry in span:
        event, day = entry.event, entry.at.date()
        if isinstance(event, Calculated) and event.name == NAME and event.side in SIDES:
            runs[entry.id] = event
            if entry.id not in part.annulments and (event.side, event.blobs) not in found:
                found[event.side, event.blobs] = Pressing(event.side, day, None, event.report)
        elif (
            isinstance(event, Signed)
            and event.record.checklist == PRESSING
            and entry.id not in part.annulments
        ):
            for side in SIDES:
                steps = (
                    measured.step_of(event.record, f"{each}_{side}")
                    for each in ("press_diagram", "final_force")
                )
                if step := next(filter(None, steps), None):
                    reading = step.taken[0].reading
                    run = runs.get(reading.run)
                    key = side, run.blobs if run else reading.carried or entry.id
                    found[key] = Pressing(side, reading.measured, event.record, run.report if run else None)
    return list(found.values())


def _add_diagram(paper: Paper, part: Component, number: int, pressing: Pressing) -> None:
    record, report, side = pressing.record, pressing.report, pressing.side
    paper.new_page()
    paper.title(_("Diagram {number}", number=number), join([name_of(part), _SIDES[side]], ". "))
    if pressing.faults:
        paper.boxed(_("REJECT: {faults}", faults=join(pressing.faults)))
    elif record is None:
        paper.boxed(_("No signed protocol holds this diagram"))
    paper.space(1)
    figures = {name: _figure(record, key, side) for key, name in (_WHEEL | _JOINT).items()}
    if report and not record:
        figures[_FORCE] = report.results.get("final_force_kn")
    paper.pairs(
        [
            (_("Date of pressing"), pressing.day),
            (words.TYPE, words.stated(part, "axle_type")),
            (words.OWNER, words.stated(part, "owner", "owner_state_code")),
            *figures.items(),
            (words.PROTOCOL.heading, record and record.number),
        ]
    )
    step = measured.step_of(record, f"press_diagram_{side}")
    for overruled in record_words.overrulings(record, step) if record and step else ():
        paper.text(overruled, 8, bold=True)
    for plot in report.plots if report else ():
        add_plot(paper, plot)
    if report and (idle := report.results.get("idle_force_kn")):
        paper.note(_("The final force is the recorded one less the idle force, {force} kN.", force=idle))
    if report is None:
        paper.space(2)
        paper.table(
            [1], (), [[Cell(_("Attach the recorder's paper diagram here."), align="centre", lines=36)]]
        )
    paper.signatures(
        [(_("Pressed by"), (record and record.signer) or Author(), None), (words.FOREMAN, Author(), None)]
    )
