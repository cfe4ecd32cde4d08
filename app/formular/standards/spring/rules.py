"""The named rules that the spring's checklists and passport use."""

from functools import partial

from formular.rules.evidence import Rules
from formular.standards.spring import passport, rig_log, tested_spring
from formular.standards.spring.tested_spring import SpringOnTest

RULES = Rules(
    values={
        "described": rig_log.described,
        "load_steps": rig_log.load_steps,
        "static_load": rig_log.static_load,
        "static_deflection": partial(rig_log.computed, SpringOnTest.deflection),
        "deflection_amplitude": partial(rig_log.computed, SpringOnTest.deflection_amplitude),
        "load_amplitude": partial(rig_log.computed, SpringOnTest.load_amplitude),
        "least_load": partial(rig_log.computed, SpringOnTest.least_load),
        "level_offset": rig_log.level_offset,
        "cycles": rig_log.cycles,
        "calendar_days": rig_log.calendar_days,
        "fatigue_margin": partial(rig_log.computed, SpringOnTest.margin),
        "conclusion": rig_log.conclusion,
        "set_height_spread": rig_log.set_heights,
    },
    objections={
        "rig_certified_on": [rig_log.certified_late],
        "rig_attested": [rig_log.certified_late],
        "started_on": [rig_log.made_late],
        "ending": [rig_log.fracture_of_a_whole_spring],
        "pair_number": [rig_log.paired_with_itself],
        "series_count": [rig_log.more_than_the_series],
        "slope_level_count": [rig_log.more_levels_than_springs],
        "actual_limit": [rig_log.above_every_level],
    },
    limits={
        "refining_levels": rig_log.refining_levels,
        "slope_levels": rig_log.slope_levels,
        "set_height": rig_log.set_height,
        "set_deflection_amplitude": partial(rig_log.set_amplitude, SpringOnTest.deflection_amplitude),
        "set_load_amplitude": partial(rig_log.set_amplitude, SpringOnTest.load_amplitude),
        "required_cycles": rig_log.required_cycles,
        "least_actual_limit": rig_log.least_actual_limit,
    },
    reports={
        "calibration": tested_spring.calibration_report,
        "regime": tested_spring.regime_report,
        "limit": tested_spring.limit_report,
        "margin": tested_spring.margin_report,
    },
    reviews=(passport.review_wire, passport.review_loads),
)
