"""The imbalance that clearances allow at a support (annex Б), against table 1 or the drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from msgspec import Struct

from formular.rules.evidence import Evidence, SavedRun
from formular.rules.report import Mark, Plot, Series
from formular.rules.terms import Term, function, named, sqrt
from formular.rules.working import Working, at_most
from formular.standards.cardan import imbalance_norm
from formular.standards.cardan.fits import Fit, fits, toleranced
from formular.standards.cardan.sizes import needed, size
from formular.text import BLANK, Text, _, significant


class Inputs(Struct, frozen=True, kw_only=True):
    support_mass_kg: float
    axial_clearance_mm: float
    bearing_bore_mm: float
    trunnion_diameter_mm: float
    length_compensator: bool | None = None
    spline_bore_mm: float | None = None
    spline_shaft_mm: float | None = None
    max_speed_rpm: float | None = None
    tube_length_mm: float | None = None
    drawing_limit_gcm: float | None = None
    #: Deviations by `SIZE_upper_mm` and `SIZE_lower_mm`.
    tolerances: dict[str, float] = {}


@dataclass(frozen=True)
class _Build:
    """One choice of sizes within the tolerances."""

    title: Text
    #: Starts the keys of its results.
    prefix: str
    axial_clearance_mm: float
    bearing: Fit
    splines: Fit | None


def run(inputs: Inputs, working: Working) -> None:
    given, tightest, loosest = _builds(inputs, working)
    working.remark(
        _(
            "Annex Б works in centimetres and grams: millimetres are divided by 10, kilograms "
            "multiplied by 1000. Table 1 takes the mass in kilograms."
        )
    )
    mass = working.formula(
        "", _("Mass on the support in grams"), "m", 1000 * named("M", inputs.support_mass_kg), "g"
    )
    least = greatest = _imbalance(given, mass, working)
    if any(inputs.tolerances.values()):
        least, greatest = _imbalance(tightest, mass, working), _imbalance(loosest, mass, working)
    else:
        working.remark(_("No tolerances are given, so these sizes are judged as they are."))
    working.results |= {"min_imbalance_gcm": least, "max_imbalance_gcm": greatest}
    _judge(inputs, greatest, working)
    if inputs.max_speed_rpm is not None and inputs.drawing_limit_gcm is None and not _is_short(inputs):
        working.plot(_plot(inputs.support_mass_kg, inputs.max_speed_rpm, least, greatest))


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    """The most loaded support, and from the latest run what a passport does not hold."""
    earlier = [each.inputs for each in runs if each.name == "cardan-imbalance"]
    latest = earlier[-1] if earlier else {}
    given: dict[str, Any] = {key: latest[key] for key in ("tolerances", "drawing_limit_gcm") if key in latest}
    between = int(passport.number("intermediate_supports")) if passport.has("intermediate_supports") else 3
    supports = (f"support_mass_{side}_kg" for side in ("front", "rear", *range(1, between + 1)))
    if weighed := list(filter(passport.has, supports)):
        given["support_mass_kg"] = passport.text(max(weighed, key=passport.number))
    if passport.has("construction") and passport.text("construction") == "rod":
        given["tube_length_mm"] = "0"
    return given


def _builds(inputs: Inputs, working: Working) -> list[_Build]:
    """With the sizes as given, at their tightest and at their loosest."""
    tolerances = inputs.tolerances
    axial = toleranced("axial_clearance", inputs.axial_clearance_mm, tolerances)
    bearing = fits(
        "bearing_bore_mm",
        toleranced("bearing_bore", inputs.bearing_bore_mm, tolerances),
        toleranced("trunnion_diameter", inputs.trunnion_diameter_mm, tolerances),
    )
    splines: Sequence[Fit | None] = (None, None, None)
    has_sizes = inputs.spline_bore_mm is not None or inputs.spline_shaft_mm is not None
    if inputs.length_compensator or (inputs.length_compensator is None and has_sizes):
        splines = fits(
            "spline_bore_mm",
            toleranced("spline_bore", needed("spline_bore_mm", inputs.spline_bore_mm), tolerances),
            toleranced("spline_shaft", needed("spline_shaft_mm", inputs.spline_shaft_mm), tolerances),
        )
    elif any(deviation for key, deviation in tolerances.items() if key.startswith("spline")):
        working.dispute(
            "tolerances", "Б.2", _("The splines have tolerances, but no sizes are used for them.")
        )
    elif inputs.length_compensator is None:
        working.warn(
            _(
                "No splines are given, so the shaft is taken to have no length compensator. One "
                "would add to the imbalance."
            )
        )
    return [
        _Build(_("With the sizes as given"), "", axial.given, bearing.given, splines[0]),
        _Build(
            _("Least imbalance: smallest bores and H, largest shafts"),
            "min_",
            axial.least,
            bearing.tightest,
            splines[1],
        ),
        _Build(
            _("Greatest imbalance: largest bores and H, smallest shafts"),
            "max_",
            axial.greatest,
            bearing.loosest,
            splines[2],
        ),
    ]


def _imbalance(build: _Build, mass: Term, working: Working) -> float:
    working.chapter(build.title)
    play = size("H", build.axial_clearance_mm) + _clearance("D_п", "D_к", build.bearing, working)
    offset = working.formula(
        "(Б.3)",
        _("Offset of the axis in the joint"),
        "e_1",
        sqrt(2) / 2 * play,
        "cm",
        f"{build.prefix}joint_offset_cm",
    )
    number = "(Б.1)"
    if build.splines:
        number = "(Б.2)"
        play = _clearance("D_в", "D_ш", build.splines, working)
        offset += working.formula(
            "(Б.4)",
            _("Offset of the axis in the splines"),
            "e_2",
            play / 2,
            "cm",
            f"{build.prefix}spline_offset_cm",
        )
    else:
        working.remark(_("Without a length compensator the splines add no offset."))
    return working.formula(
        number, _("Imbalance at the support"), "D", mass * offset, "g·cm", f"{build.prefix}imbalance_gcm"
    ).value


def _clearance(bore: str, shaft: str, fit: Fit, working: Working) -> Term:
    difference = size(bore, fit.bore) - size(shaft, fit.shaft)
    if not fit.interferes:
        return difference
    working.warn(_("Within its tolerances a fit can have interference; that is counted as no clearance."))
    return function("max", max, 0, difference)


def _judge(inputs: Inputs, greatest: float, working: Working) -> None:
    working.chapter(_("Allowed imbalance"))
    by_table, by_drawing = _allowed_by_table(inputs, working), inputs.drawing_limit_gcm
    allowed, note = by_table, BLANK
    if by_drawing is not None:
        allowed = working.formula("4.3", _("Allowed by the drawing"), "D_КД", by_drawing, "g·cm").value
        note = _("the limit is the drawing's")
    elif _is_short(inputs):
        note = _("for a short shaft enter the drawing's limit")
    elif by_table is None:
        note = _("enter the speed or the drawing's limit")
    bounds = None if allowed is None else at_most(allowed)
    outcomes = [
        working.criterion("imbalance", _("Greatest imbalance"), greatest, bounds, "4.3", "g·cm", note=note)
    ]
    if allowed is not None:
        working.results["allowed_imbalance_gcm"] = allowed
    title = _("Greatest imbalance against table 1")
    if by_drawing is not None and inputs.tube_length_mm is not None and not _is_short(inputs):
        bounds = None if by_table is None else at_most(by_table)
        note = (
            _("table 1 binds a shaft with so long a tube, and needs its speed") if by_table is None else BLANK
        )
        outcomes.append(
            working.criterion("table_imbalance", title, greatest, bounds, "4.3", "g·cm", note=note)
        )
    elif by_drawing is not None and by_table is not None and by_drawing > by_table:
        working.warn(
            _(
                "The drawing allows more than table 1, which only a short shaft may do. Enter the "
                "tube's length."
            )
        )
        if not at_most(by_table).holds(significant(greatest, 12)):
            note = _("the tube's length decides whether table 1 applies")
            working.criterion("table_imbalance", title, None, at_most(by_table), "4.3", "g·cm", note=note)
    if any(outcome.status == "fail" for outcome in outcomes):
        working.conclusion = _("Reduce the clearances in the joints or the splines.")


def _allowed_by_table(inputs: Inputs, working: Working) -> float | None:
    if _is_short(inputs):
        working.remark(_("This is a short shaft: by note 1, table 1 does not apply to it."))
        return None
    if inputs.max_speed_rpm is None:
        return None
    if inputs.tube_length_mm is None and inputs.drawing_limit_gcm is None:
        working.remark(
            _("The tube's length is not given; the shaft is taken not to be a short one (table 1, note 1).")
        )
    figure = float(imbalance_norm.specific_imbalance(inputs.max_speed_rpm))
    title = _("Specific imbalance of table 1 at {speed} rpm", speed=inputs.max_speed_rpm)
    specific = working.formula("4.3", title, "u", figure, "g·cm/kg", "specific_imbalance_gcm_per_kg")
    return working.formula(
        "4.3", _("Allowed by table 1"), "D_доп", specific * named("M", inputs.support_mass_kg), "g·cm"
    ).value


def _is_short(inputs: Inputs) -> bool:
    return inputs.tube_length_mm is not None and not imbalance_norm.covers(inputs.tube_length_mm)


def _plot(mass_kg: float, speed_rpm: float, least: float, greatest: float) -> Plot:
    """Table 1's steps for this mass, which show up to what speed the shaft would do."""
    edges = [0.0, *map(float, imbalance_norm.speed_edges())]
    edges.append(1.25 * max(edges[-1], speed_rpm))
    speeds = tuple(edge for band in pairwise(edges) for edge in band)
    allowed = [mass_kg * float(imbalance_norm.specific_imbalance(edge)) for edge in edges[1:]]
    across = (0.0, edges[-1])
    series = [
        Series(
            _("Allowed by table 1"), speeds, tuple(each for each in allowed for _end in range(2)), "limit"
        ),
        Series(_("Greatest imbalance"), across, (greatest, greatest)),
    ]
    if least < greatest:
        series.append(Series(_("Least imbalance"), across, (least, least)))
    return Plot(
        title=_("Imbalance against table 1"),
        x_label=_("Shaft speed, rpm"),
        y_label=_("Imbalance, g·cm"),
        series=tuple(series),
        marks=(Mark(_("This shaft"), speed_rpm, greatest),),
    )
