"""What is stamped and painted at a release: section 26. The marks are Russian in every language."""

from collections.abc import Iterator

from formular.rules.evidence import Evidence
from formular.rules.quantities import as_stamped
from formular.rules.repair import Stamp
from formular.standards.wheelset.rd import periods
from formular.text import _

_MAKERS = {"skf": "К", "brenco": "К-1", "timken": "К-2", "harp": "СП", "spz": "СПС"}
_GREASES = {"buksol": "БУКСОЛ", "zum": "ЗУМ"}
#: Stands for the sign of a current repair. The RD shows that only in figures, which our copy lacks.
_CURRENT = "□"
_UNKNOWN = "?"


def stamps(evidence: Evidence) -> list[Stamp]:
    found = _current(evidence) if evidence.text("stage") == "current" else _medium(evidence)
    return [each for each in (*found, *_covers(evidence)) if each.lines]


def _said(evidence: Evidence, key: str) -> str:
    return evidence.text(key) if evidence.has(key) else _UNKNOWN


def _lines(*lines: str) -> tuple[str, ...]:
    return tuple(filter(None, lines))


def _in_boxes(evidence: Evidence) -> bool:
    return not (periods.bearings(evidence) == "tapered" and evidence.flag("under_adapter"))


def _has_washers(evidence: Evidence) -> bool:
    """An РУ1 axle has a nut instead."""
    return _said(evidence, "axle_type") != "РУ1"


def _bearing_mark(evidence: Evidence) -> str:
    if periods.bearings(evidence) == "cylindrical":
        return ""
    return _MAKERS.get(_said(evidence, "bearing_maker"), _UNKNOWN)


def _grease(evidence: Evidence) -> str:
    return _GREASES.get(_said(evidence, "grease"), "") if periods.bearings(evidence) == "cylindrical" else ""


def _turning_mark(evidence: Evidence) -> str:
    """There is no О3, though new bearings allow a third turning."""
    if not evidence.has("turnings_since_medium"):
        return f"О{_UNKNOWN}"
    return f"О{min(int(evidence.number('turnings_since_medium')) + 1, periods.MOST_TURNINGS)}"


def _current(evidence: Evidence) -> Iterator[Stamp]:
    cylindrical = periods.bearings(evidence) == "cylindrical"
    turning = _turning_mark(evidence) if cylindrical and periods.is_turned(evidence) else ""
    lines = _lines(
        f"{_CURRENT} {turning}".strip(),
        as_stamped(periods.repaired_on(evidence)),
        _said(evidence, "shop_code"),
    )
    if _in_boxes(evidence):
        yield Stamp(
            "tag",
            _("Right side: the tag under the upper right bolt. □ is the sign in figure 26.10"),
            lines,
            "26.7.1",
        )
    if _has_washers(evidence) and (cylindrical or not _in_boxes(evidence)):
        yield Stamp(
            "washer", _("Left side: the locking washer. □ is the sign in figure 26.11"), lines, "26.7.2"
        )


def _medium(evidence: Evidence) -> Iterator[Stamp]:
    shop, number = _said(evidence, "shop_code"), _said(evidence, "number")
    repaired = (as_stamped(periods.repaired_on(evidence)), shop)
    formed: tuple[str, ...] = ()
    if evidence.text("stage") == "capital":
        day = evidence.day("formed_on") if evidence.has("formed_on") else evidence.today
        formed = ("Ф", as_stamped(day), shop)
        place = _("Right side: the axle's end, with the control and acceptance stamps")
        yield Stamp("axle-end", place, formed, "26.5")
    yield Stamp("axle-end", _("Left side: the axle's end"), repaired, "26.6.1")
    if _in_boxes(evidence):
        state = _bearing_mark(evidence) or ("Н" if evidence.flag("new_bearings") else "Р")
        lines = (number, " ".join(repaired), f"{_said(evidence, 'owner_state_code')} {state}")
        yield Stamp("tag", _("Right side: the tag under the upper left bolt"), lines, "26.6.2, 24.4.6")
    if _has_washers(evidence):
        yield Stamp("washer", _("Left side: the locking washer"), repaired, "26.6.3")
        yield Stamp(
            "washer",
            _("Right side: the locking washer"),
            _lines(" ".join(formed[:2]), *formed[2:], number),
            "26.6.4",
        )
    yield Stamp("tag", _("Left side: the tag under the upper left bolt"), _lines(_grease(evidence)), "26.6.6")


def _covers(evidence: Evidence) -> Iterator[Stamp]:
    if _in_boxes(evidence):
        lines = _lines(_bearing_mark(evidence) or _grease(evidence))
        yield Stamp("cover", _("Both inspection covers, in white paint"), lines, "26.8")
