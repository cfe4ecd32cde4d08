"""The diagram as a step of an inspection, and the pressings that a wheelset's history holds."""

from collections.abc import Sequence
from contextlib import suppress
from hashlib import sha256
from itertools import takewhile
from typing import Any

from msgspec import to_builtins

from formular.errors import InputError
from formular.rules.conditions import Attributes, Unknown, Value
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.limits import UNBOUNDED, Bounds, Figure
from formular.rules.report import Report
from formular.standards.wheelset import fits
from formular.standards.wheelset.press_fit.inputs import Inputs, Pressing
from formular.standards.wheelset.press_limits import ENGAGEMENT
from formular.text import _

NAME = "press-fit"
WHEELS, DISCS = ("left", "right"), ("1", "2", "3", "4")
FINGERPRINT = 12
_STEPS = {
    "wheel": {"final_force": "final_force_{}", "engagement_length": "engagement_length_{}"},
    "disc": {"final_force": "disc_force_{}", "engagement_length": "disc_engagement_{}"},
}
_ATTRIBUTES = {
    "wheel": ("design_speed_kmh", "seat_diameter_mm", "bore_rz_um", "alternative_fit", "engagement_limit"),
    "disc": ("design_speed_kmh", "disc_seat_diameter_mm", "disc_force_limit"),
}


def count_represses(inputs: Inputs) -> tuple[bool, int]:
    """Whether this is a re-press, and which one since a mating surface was last machined."""
    if inputs.side and _part(inputs.side) != inputs.part:
        raise InputError("side", _("a wheel is left or right, and a disc has a number"))
    if not inputs.side and any(each.side for each in inputs.pressings):
        raise InputError("side", _("Which wheel or disc is this? Its earlier pressings must be counted."))
    own = sha256(inputs.curve.content).hexdigest()[:FINGERPRINT]
    machined, earlier = inputs.machined, []
    for pressing in (each for each in inputs.pressings if each.side in ("", inputs.side)):
        if pressing.fingerprint == own:
            machined |= pressing.machined
            break
        earlier.append(pressing.machined)
    repress = inputs.repress or bool(earlier)
    if machined:
        return repress, 0
    return repress, earlier[::-1].index(True) + 1 if any(earlier) else max(len(earlier), int(repress))


def facts(runs: Sequence[SavedRun]) -> Attributes:
    """The joints that the saved diagrams show to have been pressed more than once."""
    sides = (side for side in (*WHEELS, *DISCS) if len(_recorded(runs, side)) > 1)
    return {f"recorded_{_repress_key(side)}": True for side in sides}


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    pressings = [each for side in (*WHEELS, *DISCS) for each in _pressings(passport, runs, side)]
    return {"pressings": to_builtins(pressings)} if pressings else {}


def step_inputs(evidence: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    side, part = evidence.side, _part(evidence.side)
    given: dict[str, Any] = {key: evidence.value(key) for key in _ATTRIBUTES[part] if evidence.has(key)}
    given |= {"part": part, "side": side, "repress": _is_flagged(evidence, side)}
    if pressings := _pressings(evidence, runs, side):
        given["pressings"] = to_builtins(pressings)
    return given


def step_readings(evidence: Evidence, report: Report) -> dict[str, Value]:
    """The force and the length, and for the shape step every failure that those two steps will not show."""
    readings: dict[str, Value] = {}
    others = {each.key: each for each in report.criteria}
    for key, step in _STEPS[_part(evidence.side)].items():
        outcome = others[key]
        if outcome.value is None or outcome.status == "missing":
            continue
        bounds = _step_bounds(evidence, key)
        rounded = (each.rounded(outcome.value, 1) for each in (outcome.bounds, bounds))
        value = min(rounded, key=lambda each: int(each.as_tuple().exponent))
        readings[step.format(evidence.side)] = f"{value:f}"
        if not bounds.holds(value):
            del others[key]
    statuses = {each.status for each in others.values()}
    if "fail" in statuses or not statuses & {"missing", "no-limit"}:
        readings[evidence.of[0].replace("{side}", evidence.side)] = "fail" not in statuses
    return readings


def _step_bounds(evidence: Evidence, key: str) -> Bounds:
    """The checklist's own limit, which differs from the report's where the inputs were edited."""
    disc = _part(evidence.side) == "disc"
    with suppress(Unknown):
        if key == "engagement_length":
            figure = evidence.attributes.get("engagement_limit")
            if not disc and isinstance(figure, Figure) and evidence.number("design_speed_kmh") >= 160:
                return figure.bounds
            return Bounds(min=ENGAGEMENT[_part(evidence.side)])
        if disc and evidence.has("disc_force_limit"):
            return fits.documented_disc_force(evidence) or UNBOUNDED
        return (fits.disc_force if disc else fits.wheel_force)(evidence) or UNBOUNDED
    return UNBOUNDED


def _part(side: str) -> str:
    return "disc" if side in DISCS else "wheel"


def _repress_key(side: str) -> str:
    return f"repress_disc_{side}" if side in DISCS else f"repress_{side}"


def _is_flagged(passport: Evidence, side: str) -> bool:
    return passport.attributes.get(_repress_key(side)) is True


def _pressings(passport: Evidence, runs: Sequence[SavedRun], side: str) -> list[Pressing]:
    return _recorded(runs, side) or [Pressing(side=side)] * _is_flagged(passport, side)


def _recorded(runs: Sequence[SavedRun], side: str) -> list[Pressing]:
    """One pressing for each file, oldest first, after any that the first file says went before it."""
    own = [run for run in runs if run.name == NAME and run.inputs.get("side") == side]
    by_file: dict[str, Pressing] = {}
    for run in own:
        file = run.inputs["curve"]
        by_file[file["sha256"]] = Pressing(
            side=side,
            file=file["name"],
            fingerprint=file["sha256"][:FINGERPRINT],
            machined=run.inputs.get("machined") is True,
        )
    # Once there is a second file, the passport's flag speaks of that one, even if the first is read again.
    first_file = takewhile(lambda run: run.inputs["curve"]["sha256"] == next(iter(by_file)), own)
    unrecorded = any(run.inputs.get("repress") or run.results.get("repress") for run in first_file)
    return [Pressing(side=side)] * unrecorded + list(by_file.values())
