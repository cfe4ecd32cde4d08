"""The spring on test: the formulas applied to the sizes and the calibration in its record."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from formular.errors import InputError, Refusal
from formular.rules.evidence import Evidence
from formular.rules.quantities import mean
from formular.rules.report import Report
from formular.rules.terms import Term, named
from formular.rules.working import Working
from formular.standards import catalog
from formular.standards.spring import formulas
from formular.standards.spring.calibration import LoadStep, calibrate, static_height
from formular.standards.spring.passport import dynamic_factor
from formular.text import BLANK, Text, _


@contextmanager
def _without_keys() -> Iterator[None]:
    """A calculation's input keys mean nothing in a record: keep only the reason."""
    try:
        yield
    except InputError as error:
        raise Refusal(error.reason) from error


class SpringOnTest:
    """Each quantity writes its working as it is computed, so a check and its report cannot differ."""

    def __init__(self, evidence: Evidence, title: Text = BLANK) -> None:
        self.evidence = evidence
        self.working = Working(title, catalog.passport_form("spring").document)

    @property
    def in_series(self) -> bool:
        """Acceptance and type tests build a fatigue curve; the others run to the control number."""
        return self.evidence.text("test_kind") in ("acceptance", "type")

    @cached_property
    def spring(self) -> formulas.Spring:
        outer = self.evidence.text("controlled_diameter") == "outer"
        return formulas.Spring(
            wire_diameter_mm=self._mean("wire_diameter"),
            outer_diameter_mm=self._mean("outer_diameter") if outer else None,
            inner_diameter_mm=None if outer else self._mean("inner_diameter"),
            static_load_kn=self._number("static_load_kn"),
            surface_factor=self._number("surface_factor"),
            shot_peened=self.evidence.flag("shot_peened"),
        )

    def deflection(self) -> Term:
        loads, heights = map(self.evidence.numbers, ("calibration_load", "calibration_height"))
        if len(loads) != len(heights):
            raise Refusal(_("each load step needs one height"))
        steps = [LoadStep(float(load), float(height)) for load, height in zip(loads, heights, strict=True)]
        with _without_keys():
            return calibrate(self.working, self._number("free_height"), steps, self._number("static_load_kn"))

    @cached_property
    def stress(self) -> Term:
        with _without_keys():
            return formulas.static_stress(self.working, self.spring)

    def computed_limit(self) -> Term:
        with _without_keys():
            return formulas.limit_amplitude(self.working, self.spring, self.stress)

    def amplitude(self) -> Term:
        if self.in_series:
            return named("τ_i", self._number("level_amplitude"))
        with _without_keys():
            return formulas.control_amplitude(self.working, self.spring, self.stress)

    def deflection_amplitude(self) -> Term:
        return formulas.deflection_amplitude(self.working, self.deflection(), self.amplitude(), self.stress)

    def load_amplitude(self) -> Term:
        return formulas.load_amplitude(self.working, self.spring.load, self.amplitude(), self.stress)

    def least_load(self) -> Term:
        return self.spring.load - self.load_amplitude()

    def margin(self) -> Term:
        """With the actual limit amplitude where a series gave one, else with the computed."""
        stress = self.stress
        limit = named("τ_act", self._number("actual_limit")) if self.in_series else self.computed_limit()
        if self.evidence.has("service_amplitude_mpa"):
            service = formulas.Service(self._number("service_amplitude_mpa"), measured=True)
        else:
            service = formulas.Service(float(dynamic_factor(self.evidence)), measured=False)
        return formulas.fatigue_margin(self.working, stress, limit, service)

    def _number(self, key: str) -> float:
        return float(self.evidence.number(key))

    def _mean(self, step: str) -> float:
        return float(mean(self.evidence.numbers(step)))


def calibration_report(evidence: Evidence) -> Report:
    tested = SpringOnTest(evidence, _("Calibration of the spring"))
    tested.deflection()
    if evidence.has("working_coils") and evidence.has("wire_diameter"):
        wire = named("d", float(mean(evidence.numbers("wire_diameter"))))
        formulas.solid_height(tested.working, wire, float(evidence.number("working_coils")))
    return tested.working.report()


def regime_report(evidence: Evidence) -> Report:
    tested = SpringOnTest(evidence, _("Regime of the spring test"))
    # The calibration has its own report, so its working stays on another sheet.
    deflection = SpringOnTest(evidence).deflection()
    working, stress = tested.working, tested.stress
    amplitude = tested.amplitude()
    working.chapter(_("The regime on the rig"))
    load = working.formula("8.2", _("Static load on the spring"), "F_1", tested.spring.static_load_kn, "kN")
    working.formula("8.2", _("Deflection under the static load"), "s_1", deflection.value, "mm")
    static_height(working, float(evidence.number("free_height")), deflection)
    formulas.deflection_amplitude(working, deflection, amplitude, stress)
    formulas.load_amplitude(working, load, amplitude, stress)
    return working.report()


def limit_report(evidence: Evidence) -> Report:
    tested = SpringOnTest(evidence, _("Computed limit amplitude"))
    tested.computed_limit()
    return tested.working.report()


def margin_report(evidence: Evidence) -> Report:
    tested = SpringOnTest(evidence, _("Margin against fatigue"))
    tested.margin()
    return tested.working.report()
