"""A sheet: a checklist's name, a passport and readings, all given at once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from formular.errors import InputError
from formular.rules.basis import Basis
from formular.rules.checklist import Checklist
from formular.rules.conditions import Value
from formular.rules.evidence import SavedRun
from formular.rules.fields import is_blank, parse_text, refuse_unknown
from formular.rules.quantities import parse_date
from formular.rules.sheet import parse_passport, parse_readings, refuse_unfitting
from formular.standards import catalog
from formular.text import _


@dataclass(frozen=True)
class Sheet:
    checklist: Checklist
    #: The tag code, where the sheet gives one.
    code: str
    component: dict[str, Any]
    readings: object
    #: The day of measuring, where the sheet gives one.
    day: date | None = None

    def basis(self, runs: Sequence[SavedRun] = ()) -> Basis:
        """Judge by the sheet's own passport and the standard's limits alone."""
        form, rules = catalog.passport_form(self.checklist.kind), catalog.rules(self.checklist.kind)
        attributes = parse_passport(form, rules, self.component, "component")
        refuse_unfitting(self.checklist, form, attributes)
        return Basis(
            self.checklist, form, rules, attributes | rules.facts(runs), day=self.day or date.today()
        )

    def parse_readings(self, basis: Basis) -> dict[str, list[Value | None]]:
        return parse_readings(basis, self.readings)


def parse_sheet(given: Mapping[str, Any], find: Callable[[str], Checklist] = catalog.checklist) -> Sheet:
    refuse_unknown(given, ["checklist", "component", "readings", "date"])
    if "checklist" not in given:
        raise InputError("checklist", _("a value is required"))
    checklist = find(parse_text(given["checklist"], "checklist"))
    component = given.get("component", {})
    if not isinstance(component, Mapping):
        raise InputError("component", _("expected an object with named values"))
    component = dict(component)
    code = parse_text(component.pop("code", ""), "component.code")
    day = None if is_blank(given.get("date")) else parse_date("date", given["date"])
    return Sheet(checklist, code, component, given.get("readings", {}), day)
