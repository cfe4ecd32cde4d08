"""Judging in tests."""

from dataclasses import replace
from decimal import Decimal

from formular.rules.judging import judge
from formular.workshop.inspections.sheets import parse_sheet


def judged(checklist, component, readings=None, depot_limits=()):
    """The judgement of a sheet: `.verdict`, `.outcomes[key].status`, `.steps`."""
    sheet = parse_sheet({"checklist": checklist, "component": component, "readings": readings or {}})
    basis = replace(sheet.basis(), depot_limits=depot_limits)
    return judge(basis, sheet.parse_readings(basis))


def status(checklist, component, readings, check):
    return judged(checklist, component, readings).outcomes[check].status


def disputed(report):
    """The inputs that keep a calculation from passing."""
    keys = report.results.get("disputed", [])
    assert not keys or report.verdict != "pass"
    return keys


def asked_for(checklist, component, readings):
    """Only the readings that a technician would be asked for: any other would bring its step back."""
    kept = {}
    while True:
        steps = judged(checklist, component, kept).steps
        step = next((each for each in steps if each.key in readings and each.key not in kept), None)
        if step is None:
            return kept
        kept[step.key] = readings[step.key]


def some_reading(step, position):
    """Any value that the step takes without a query; the points differ."""
    if not step.numeric:
        return {
            "set": "none",
            "flag": True,
            "choice": next(iter(step.choices), ""),
            "text": f"Образец {step.key}",
            "date": "10.01.2026",
        }[step.kind]
    bounds = step.range.narrowed(step.plausible)
    low = bounds.low if bounds.low is not None else (bounds.high or Decimal(2)) / 2
    high = bounds.high if bounds.high is not None else low * 2 + 10
    middle = (low + high) / 2 + (high - low) * position / 200
    return str(round(middle) if step.kind == "integer" else middle)
