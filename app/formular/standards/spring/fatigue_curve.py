"""`spring-fatigue-curve`: the Wöhler curve of a series of springs, judged by 9.5, 10.4 and 10.5."""

from collections.abc import Sequence
from typing import Any, Literal

from msgspec import Struct, structs

from formular.errors import InputError
from formular.rules.evidence import Evidence, SavedRun
from formular.rules.outcome import Status
from formular.rules.terms import Term
from formular.rules.working import Working, at_least
from formular.standards.spring import formulas, wohler
from formular.standards.spring.formulas import SLOPE_LEVELS, Spring
from formular.standards.spring.passport import service_inputs
from formular.standards.spring.specimen_file import read_specimens
from formular.standards.spring.wohler import Specimen
from formular.text import BLANK, _, join, significant

LEAST_SPECIMENS = 15
LEAST_ON_SLOPE = 3
LEAST_SLOPE_LEVELS = 2
LEAST_NEAR_LIMIT = 5


class Inputs(Struct, frozen=True, kw_only=True):
    tests: tuple[Specimen, ...] = ()
    #: A SourceFile, passed through unconverted.
    specimens: Any = None
    limit_method: Literal["survived", "line"] = "survived"
    wire_diameter_mm: float | None = None
    outer_diameter_mm: float | None = None
    inner_diameter_mm: float | None = None
    static_load_kn: float | None = None
    surface_factor: float | None = None
    shot_peened: bool | None = None
    dynamic_factor: float | None = None
    service_amplitude_mpa: float | None = None


def run(inputs: Inputs, working: Working) -> None:
    specimens = _specimens(inputs, working)
    working.results["tests"] = [structs.asdict(each) | {"cycles": round(each.cycles)} for each in specimens]
    _judge_count(working, specimens)
    line = wohler.fit(working, specimens)
    if line is None:
        why = _("it needs broken springs whose life falls as the stress rises")
        working.withhold("curve", _("The series gives a fatigue curve"), "9.5", why)
    fitted = wohler.amplitude_at_base(working, line) if line else None
    actual = _actual_limit(working, specimens, fitted, inputs.limit_method)
    computed = margin = None
    if spring := _spring(inputs):
        stress = formulas.static_stress(working, spring)
        computed = formulas.limit_amplitude(working, spring, stress)
        _judge_plan(working, specimens, computed.value)
        service = formulas.service_of(inputs.service_amplitude_mpa, inputs.dynamic_factor)
        if actual is not None and service:
            margin = formulas.fatigue_margin(working, stress, actual, service)
        _judge_fractures(
            working, specimens, max(computed.value, working.results.get("service_amplitude_mpa", 0))
        )
    _compare(working, actual, computed)
    working.conclusion = join(
        [
            line and _("Exponent m = {value}.", value=significant(line.exponent.value, 4)),
            actual and _("Actual limit amplitude: {value} MPa.", value=actual.value),
        ],
        " ",
    )
    formulas.judge_margin(working, margin)
    working.plot(wohler.plot(specimens, line, computed, actual))


def prefill(passport: Evidence, runs: Sequence[SavedRun]) -> dict[str, Any]:
    """The dynamic factor, and the series as last saved, to be added to."""
    given = service_inputs(passport)
    if earlier := [run for run in runs if run.name == "spring-fatigue-curve"]:
        given["tests"] = earlier[-1].inputs.get("tests") or [
            row | {key: str(row[key]) for key in ("amplitude_mpa", "cycles")}
            for row in earlier[-1].results["tests"]
        ]
    return given


def _specimens(inputs: Inputs, working: Working) -> tuple[Specimen, ...]:
    if inputs.tests and inputs.specimens:
        raise InputError("specimens", _("give the results in one table only, so that no spring counts twice"))
    if not inputs.tests and not inputs.specimens:
        raise InputError("tests", _("give the result of at least one spring"))
    return inputs.tests or read_specimens(working, inputs.specimens.table)


def _spring(inputs: Inputs) -> Spring | None:
    """The spring, once all that formula 10 needs is given."""
    if (
        inputs.wire_diameter_mm is None
        or inputs.static_load_kn is None
        or inputs.surface_factor is None
        or inputs.shot_peened is None
        or (inputs.outer_diameter_mm is None and inputs.inner_diameter_mm is None)
    ):
        return None
    return Spring(**{key: getattr(inputs, key) for key in Spring.__struct_fields__})


def _judge_count(working: Working, specimens: Sequence[Specimen]) -> None:
    count, broken = len(specimens), sum(each.broken for each in specimens)
    working.results |= {"specimen_count": count, "broken_count": broken, "run_out_count": count - broken}
    finished = sum(each.broken or each.survived for each in specimens)
    few = finished < LEAST_SPECIMENS
    working.criterion(
        "specimen_count",
        _("Springs tested to fracture or to the base"),
        finished,
        at_least(LEAST_SPECIMENS),
        "9.5",
        status="missing" if few else None,
    )
    if few:
        working.warn(
            _(
                "Too few springs: {count}, and 9.5 asks for at least {least}.",
                count=finished,
                least=LEAST_SPECIMENS,
            )
        )
    if stopped := count - finished:
        working.warn(
            _(
                "Springs taken off whole before the test base: {count}. They show neither a life "
                "nor a limit.",
                count=stopped,
            )
        )


def _actual_limit(
    working: Working, specimens: Sequence[Specimen], fitted: Term | None, method: str
) -> Term | None:
    """9.5. By either method some spring must have reached the base: a line alone proves no limit."""
    survived = [each.amplitude_mpa for each in specimens if each.survived]
    if not survived:
        working.warn(
            _("No spring was whole at 6 000 000 cycles, so the actual limit amplitude is not known.")
        )
        return None
    working.chapter(_("Actual limit amplitude"))
    highest = working.formula(
        "9.5",
        _("Highest amplitude that a spring bore for 6 000 000 cycles"),
        "τ_s",
        max(survived),
        "MPa",
        "highest_survived_mpa",
    )
    chosen = fitted if method == "line" else highest
    if chosen is None:
        return None
    actual = working.formula(
        "9.5", _("Actual limit amplitude"), "τ_act", chosen.value, "MPa", "actual_limit_mpa"
    )
    if early := sum(
        each.broken and not each.survived and each.amplitude_mpa <= actual.value for each in specimens
    ):
        working.warn(
            _(
                "Springs that broke before the base at or below the actual limit amplitude: {count}.",
                count=early,
            )
        )
    if actual.value > highest.value:
        working.warn(_("The line gives a limit above any amplitude that a spring bore to the base."))
    return actual


def _judge_plan(working: Working, specimens: Sequence[Specimen], computed: float) -> None:
    """A series that is short of the plan of 9.5 has not failed: it is unfinished."""
    low, high = (multiple * computed for multiple in SLOPE_LEVELS)
    sloping = [each.amplitude_mpa for each in specimens if each.broken and low <= each.amplitude_mpa <= high]
    finished = [each.amplitude_mpa - computed for each in specimens if each.broken or each.survived]
    near = [offset for offset in finished if abs(offset) < formulas.refining_reach(computed)]
    above = sum(offset > 0 for offset in near)
    for key, title, count, least in (
        (
            "slope_count",
            _("Springs broken 10 to 50 % above the computed limit"),
            len(sloping),
            LEAST_ON_SLOPE,
        ),
        ("slope_level_count", _("Stress levels among them"), len(set(sloping)), LEAST_SLOPE_LEVELS),
        (
            "refining_count",
            _("Springs within about 10 MPa of the computed limit"),
            len(near),
            LEAST_NEAR_LIMIT,
        ),
        ("refining_above", _("Of them, above it"), above, 1),
        ("refining_below", _("Of them, below it"), len(near) - above, 1),
    ):
        status: Status | None = "missing" if count < least else None
        working.criterion(key, title, count, at_least(least), "9.5", status=status)
    if beyond := sum(each.amplitude_mpa > high for each in specimens):
        working.warn(_("Springs tested more than 50 % above the computed limit: {count}.", count=beyond))


def _judge_fractures(working: Working, specimens: Sequence[Specimen], needed: float) -> None:
    """One spring that lasted proves nothing where others broke under what they all must bear."""
    if early := sum(each.broken and not each.survived and each.amplitude_mpa <= needed for each in specimens):
        working.withhold(
            "early_fractures",
            _("No spring broke under the amplitude that it must bear"),
            "10.2",
            _("Broken before the base at {limit} MPa or less: {count}.", limit=needed, count=early),
        )


def _compare(working: Working, actual: Term | None, computed: Term | None) -> None:
    lacking = _("needs the bar and spring diameters, the static load, the surface and the peening")
    working.criterion(
        "limit_amplitude",
        _("Actual limit amplitude against the computed one"),
        actual,
        None if computed is None else at_least(computed),
        "10.4",
        "MPa",
        status="missing" if computed is None else None,
        note=lacking if computed is None else BLANK,
    )
