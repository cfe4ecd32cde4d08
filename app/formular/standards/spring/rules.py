"""The named rules that the spring's checklists and passport use."""

from functools import partial

from formular.rules.evidence import Rules
from formular.standards.spring import passport, record, tested_spring
from formular.standards.spring.tested_spring import SpringOnTest

RULES = Rules(
    values={
        "described": record.described,
        "load_steps": record.load_steps,
        "static_load": record.static_load,
        "static_deflection": partial(record.computed, SpringOnTest.deflection),
        "deflection_amplitude": partial(record.computed, SpringOnTest.deflection_amplitude),
        "load_amplitude": partial(record.computed, SpringOnTest.load_amplitude),
        "least_load": partial(record.computed, SpringOnTest.least_load),
        "level_offset": record.level_offset,
        "cycles": record.cycles,
        "calendar_days": record.calendar_days,
        "fatigue_margin": partial(record.computed, SpringOnTest.margin),
        "conclusion": record.conclusion,
    },
    limits={
        "slope_levels": record.slope_levels,
        "set_height": record.set_height,
        "set_deflection_amplitude": partial(record.set_amplitude, SpringOnTest.deflection_amplitude),
        "set_load_amplitude": partial(record.set_amplitude, SpringOnTest.load_amplitude),
        "required_cycles": record.required_cycles,
        "least_actual_limit": record.least_actual_limit,
    },
    reports={
        "calibration": tested_spring.calibration_report,
        "regime": tested_spring.regime_report,
        "limit": tested_spring.limit_report,
        "margin": tested_spring.margin_report,
    },
    reviews=(passport.review_wire, passport.review_loads),
)
