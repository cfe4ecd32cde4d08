"""Readings of the RD's checklists that can be right, but are more likely a slip."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial

from formular.rules.evidence import Evidence
from formular.rules.search import fold
from formular.standards.brake.passport import check_digit
from formular.standards.wheelset.number import NUMBERING
from formular.standards.wheelset.rd import periods
from formular.text import Text, _


def _wagon_number(typed: str, _evidence: Evidence) -> Text | None:
    if re.fullmatch(r"[0-9]{8}", typed) and int(typed[7]) != check_digit(typed[:7]):
        return _("{number} is no wagon's number: its check digit is wrong.", number=typed)
    return None


def _before_the_axle(typed: str, evidence: Evidence) -> Text | None:
    parts, day = NUMBERING.split(evidence.text("number")), date.fromisoformat(typed)
    made = parts and 2000 + int(parts[2]) % 100
    if made and day.year < made <= evidence.today.year:
        return _("{day} is before {year}, when the axle was made.", day=day, year=str(made))
    return None


def _under_the_record(fact: str, typed: str, evidence: Evidence) -> Text | None:
    if int(typed) < evidence.number(fact) and not periods.repaired_elsewhere(evidence):
        return _(
            "{value} is less than the {known} on record since the same medium repair.",
            value=int(typed),
            known=evidence.number(fact),
        )
    return None


def _the_other_wheel(typed: str, evidence: Evidence) -> Text | None:
    other = evidence.text(f"fitted_wheel_{'left' if evidence.side == 'right' else 'right'}")
    return _("Both wheels have the number {number}.", number=typed) if fold(typed) == fold(other) else None


DOUBTS: dict[str, Callable[[str, Evidence], Text | None]] = {
    "origin": _wagon_number,
    "medium_repair_on": _before_the_axle,
    "forming_on": _before_the_axle,
    "mileage_since_medium_km": partial(_under_the_record, "mileage_on_record"),
    "turnings_since_medium": partial(_under_the_record, "turnings_on_record"),
    "fitted_wheel": _the_other_wheel,
}
