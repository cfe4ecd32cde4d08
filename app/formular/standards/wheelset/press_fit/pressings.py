"""The diagram as a step of an inspection, and the pressings that a wheelset's history holds."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from hashlib import sha256
from itertools import takewhile
from typing import Any

from msgspec import to_builtins
from msgspec.structs import replace

from formular.errors import InputError
from formular.rules.conditions import Attributes, Unknown, Value
from formular.rules.evidence import Evidence, Handwork, SavedRun
from formular.rules.limits import UNBOUNDED, Bounds, Figure
from formular.rules.report import Report
from formular.standards.wheelset import fits
from formular.standards.wheelset.press_fit.inputs import Inputs, Pressing
from formular.standards.wheelset.press_limits import ENGAGEMENT, REPRESSES
from formular.text import _

NAME = "press-fit"
WHEELS, DISCS = ("left", "right"), ("1", "2", "3", "4")
FINGERPRINT = 12
_STEPS = {
    "wheel": {"final_force": "final_force_{}", "engagement_length": "engagement_length_{}"},
    "disc": {"final_force": "disc_force_{}", "engagement_length": "disc_engagement_{}"},
}
_DIAGRAMS = {"wheel": "press_diagram_{}", "disc": "disc_diagram_{}"}
_ATTRIBUTES = {
    "wheel": ("design_speed_kmh", "seat_diameter_mm", "bore_rz_um", "alternative_fit", "engagement_limit"),
    "disc": ("design_speed_kmh", "disc_seat_diameter_mm", "disc_force_limit"),
}


@dataclass(frozen=True)
class Past:
    """What went before a pressing."""

    repress: bool
    #: Which re-press this is since a mating surface was last machined.
    represses: int
    #: Whether one of those pressings swung sharply.
    swung: bool


def past_of(inputs: Inputs) -> Past:
    if inputs.side and _part(inputs.side) != inputs.part:
        raise InputError("side", _("a wheel is left or right, and a disc has a number"))
    if not inputs.side and any(each.side for each in inputs.pressings):
        raise InputError("side", _("Which wheel or disc is this? Its earlier pressings must be counted."))
    own = sha256(inputs.curve.content).hexdigest()[:FINGERPRINT]
    here = [each for each in inputs.pressings if each.side in ("", inputs.side)]
    earlier = list(takewhile(lambda each: each.fingerprint != own, here))
    saved = here[len(earlier)] if len(here) > len(earlier) else Pressing()
    this = Pressing(machined=inputs.machined or saved.machined, new_pair=inputs.new_pair or saved.new_pair)
    return _past([*(earlier or [Pressing()] * inputs.repress), this], inputs.repress)


def _past(pressings: Sequence[Pressing], flagged: bool = False) -> Past:
    """Of the last of these. Another wheel or axle end makes a first pressing (the RD's 17.16, note 2)."""
    pair = _since(pressings, lambda each: each.new_pair)
    unmachined = _since(pair, lambda each: each.machined)[:-1]
    return Past(flagged or len(pair) > 1, len(unmachined), any(each.sharp_swings for each in unmachined))


def _since(pressings: Sequence[Pressing], begins: Callable[[Pressing], bool]) -> Sequence[Pressing]:
    return pressings[max((at for at, each in enumerate(pressings) if begins(each)), default=0) :]


def facts(runs: Sequence[SavedRun]) -> Attributes:
    """What the saved diagrams say of each joint, for a pressing that is typed by hand."""
    found: Attributes = {}
    for side in (*WHEELS, *DISCS):
        if not (pressings := _recorded(runs, side)):
            continue
        past = _past(pressings)
        last = next(
            run
            for run in reversed(_runs_of(runs, side))
            if run.inputs["curve"]["sha256"].startswith(pressings[-1].fingerprint)
        )
        if past.repress:
            found[f"recorded_{_repress_key(side)}"] = True
        if last.verdict == "fail":
            found[f"rejected_force_{side}"] = str(last.results["final_force_kn"])
            swung = last.inputs.get("document") == "rd" and (past.swung or pressings[-1].sharp_swings)
            if (swung or past.represses >= REPRESSES) and not last.inputs.get("turned_since"):
                found[f"presses_spent_{side}"] = True
    return found


def by_hand(runs: list[SavedRun], work: Handwork) -> list[SavedRun]:
    """A signed failure of a typed pressing counts as a failed diagram does, until the joint passes.

    With no file to say `machined` or `new_pair`, a recorded turning or replacement says it. The repair
    document's route asks about earlier pressings itself.
    """
    if work.remedy == "replace" or work.purpose == "operation":
        return [run for run in runs if not run.inputs.get("typed")]
    if work.remedy == "turn":
        turned = {"turned_since": True}
        return [replace(run, inputs=run.inputs | turned) if run.inputs.get("typed") else run for run in runs]
    for side in (*WHEELS, *DISCS):
        steps = [each.format(side) for each in (_DIAGRAMS[_part(side)], *_STEPS[_part(side)].values())]
        if any(step in work.failed and step in work.typed for step in steps):
            runs = [*runs, *_typed_failure(_runs_of(runs, side), work, side, work.typed.get(steps[1]))]
        elif not work.failed and steps[0] in work.typed:
            runs = [run for run in runs if not (run.inputs.get("typed") and run.inputs["side"] == side)]
    return runs


def _typed_failure(own: list[SavedRun], work: Handwork, side: str, force: Value | None) -> list[SavedRun]:
    """Nothing, if it only writes down the diagram that failed last."""
    last = own[-1] if own else SavedRun(NAME, {}, {}, "")
    if last.verdict == "fail" and not last.inputs.get("typed"):
        read = Decimal(str(last.results["final_force_kn"]))
        if force is None or abs(Decimal(force) - read) <= fits.SAME_FORCE:
            return []
    inputs = {
        "typed": True,
        "side": side,
        "curve": {"name": "", "sha256": work.id},
        "repress": work.attributes.get(_repress_key(side)) is True,
        "machined": last.inputs.get("turned_since", False),
    }
    return [SavedRun(NAME, inputs, {"final_force_kn": force or 0}, "fail")]


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    pressings = [each for side in (*WHEELS, *DISCS) for each in _pressings(passport, runs, side)]
    return {"pressings": to_builtins(pressings)} if pressings else {}


def step_inputs(evidence: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    side, part = evidence.side, _part(evidence.side)
    given: dict[str, Any] = {key: evidence.value(key) for key in _ATTRIBUTES[part] if evidence.has(key)}
    if part == "wheel" and evidence.has("wheel_seat_{side}"):
        given["seat_diameter_mm"] = f"{fits.wheel_seat(evidence):f}"
    given["document"] = evidence.text("document") if evidence.has("document") else "gost"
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
        if evidence.attributes.get("document") == "rd":
            force = key == "final_force"
            return (fits.rd_final_force(evidence) or UNBOUNDED) if force else Bounds(min=ENGAGEMENT["wheel"])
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


def _runs_of(runs: Sequence[SavedRun], side: str) -> list[SavedRun]:
    return [run for run in runs if run.name == NAME and run.inputs.get("side") == side]


def _recorded(runs: Sequence[SavedRun], side: str) -> list[Pressing]:
    """One pressing for each file, oldest first, after any that the first file says went before it."""
    own = _runs_of(runs, side)
    by_file: dict[str, Pressing] = {}
    for run in own:
        file = run.inputs["curve"]
        by_file[file["sha256"]] = Pressing(
            side=side,
            file=file["name"],
            fingerprint=file["sha256"][:FINGERPRINT],
            machined=run.inputs.get("machined") is True,
            new_pair=run.inputs.get("new_pair") is True,
            sharp_swings=bool(run.results.get("sharp_swings_count")),
        )
    # Once there is a second file, the passport's flag speaks of that one, even if the first is read again.
    first_file = takewhile(lambda run: run.inputs["curve"]["sha256"] == next(iter(by_file)), own)
    unrecorded = any(run.inputs.get("repress") or run.results.get("repress") for run in first_file)
    return [Pressing(side=side)] * unrecorded + list(by_file.values())
