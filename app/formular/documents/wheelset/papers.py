"""What is printed for a wheelset alone.

The repair document names its forms ВУ-… and does not show them. These hold what it asks of each.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from formular.documents.papers import Book, Form, Papers
from formular.text import Text, _

if TYPE_CHECKING:
    from formular.workshop.ledger.component import Component
    from formular.workshop.ledger.repairs import Repair

PRESSING = "freight-wheelset-pressing"


def repair_of(part: Component, record: str = "", with_checklist: str = "") -> Repair | None:
    """The repair that a record belongs to, else the latest; of those with such a checklist signed."""
    for repair in reversed(part.repairs):
        ids, checklists = zip(*((each.id, each.checklist) for each in repair.records), strict=True)
        if record in ("", *ids) and with_checklist in ("", *checklists):
            return repair
    return None


def _is_forwarded(part: Component, _record: str) -> bool:
    from formular.workshop.ledger.entries import Forwarded

    return bool(part.standing(Forwarded))


def _vu(number: int) -> Text:
    return _("VU-{number}", number=number)


PAPERS = Papers(
    passport="passport_sheets.add_passport",
    forms={
        "wheel-sheet": Form(
            _("Wheel sheet"),
            "sheet.sheet_pdf",
            exists=repair_of,
            lacking=_("No such repair is on record. A repair begins with a signed arrival."),
            after=_vu(51),
            leads=True,
        ),
        "forming": Form(
            _("Technical passport with the diagrams"),
            "forming.forming_pdf",
            exists=lambda part, record: repair_of(part, record, PRESSING),
            lacking=_("No pressing of its wheels is signed."),
        ),
        "forwarding": Form(
            _("Forwarding list"),
            "leaving.forwarding_pdf",
            exists=_is_forwarded,
            lacking=_("It has not been sent to another shop."),
            after=_vu(50),
        ),
        "scrapping": Form(
            _("Act of scrapping"),
            "leaving.scrapping_pdf",
            exists=lambda part, _record: part.fitness.has("scrapped"),
            lacking=_("It is not scrapped."),
            after=_vu(89),
        ),
    },
    journals={
        "wheelsets": Book(
            _("Wheelset register"),
            "register.lines",
            _("Each wheelset in and out, with its defect codes, sizes and the work done"),
            _vu(53),
        ),
        "mounting": Book(
            _("Journal of axle-box mounting"),
            "box_journals.mounting",
            _("Each box mounted: journal, rings, fits, bearings and clearances"),
            _vu(90),
        ),
        "bearings": Book(
            _("Journal of bearings examined"),
            "box_journals.bearings",
            _("Each bearing taken off, with its defect and condition"),
            _vu(91),
        ),
        "current-repair": Book(
            _("Journal of current repair"),
            "box_journals.current_repair",
            _("Each wheelset released from current repair: boxes, fastening and grease"),
            _vu(92),
        ),
        "bearing-repair": Book(
            _("Journal of repaired bearings"),
            "box_journals.bearing_repair",
            _("Each bearing of a mounting with repaired ones: its defect, rollers and clearances"),
            _vu(93),
        ),
        "ndt": Book(
            _("Journal of non-destructive testing"),
            "testing_journals.flaw_detection",
            _("Each test: methods and zones, flaw detector, tester and certificate"),
        ),
        "vibration": Book(
            _("Vibration report of the shift"),
            "testing_journals.vibration",
            _("Each incoming and final vibration test of a day or a shift"),
            by_shift=True,
        ),
        "summary": Book(
            _("Summary of wheelset repairs"),
            "summary.lines",
            _("The repairs that ended, counted by kind and by cause"),
        ),
    },
)
