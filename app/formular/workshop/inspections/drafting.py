"""Storing a whole sheet as a draft inspection."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from formular.errors import InputError
from formular.rules.basis import Basis
from formular.text import _, join
from formular.workshop.inspections.inspection import Inspection, start
from formular.workshop.inspections.sheets import Sheet, parse_sheet
from formular.workshop.ledger import history, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.norms import checklists, limits
from formular.workshop.parts import passports


def read_sheet(depot: Depot, given: Mapping[str, Any]) -> Sheet:
    return parse_sheet(given, partial(checklists.get, depot))


def basis_of(depot: Depot, sheet: Sheet) -> Basis:
    """To judge a sheet by the depot's limits without storing it. A tag code brings in its passport."""
    kind = sheet.checklist.kind
    known = identify(depot, kind, sheet.code, "") if sheet.code else None
    basis = replace(sheet, component={**(known.attributes if known else {}), **sheet.component}).basis(
        known.runs if known else ()
    )
    return replace(basis, depot_limits=limits.in_force(depot, kind), day=sheet.day or depot.today())


def record(depot: Depot, sheet: Sheet, day: date | None = None) -> Inspection:
    """All or nothing. The sheet's attributes register the passport or bring it up to date."""
    with depot.transaction():
        if known := identify(depot, sheet.checklist.kind, sheet.code, sheet.component.get("number")):
            # The stored spelling of the number stands, unless a code says whose number is meant.
            given = {key: value for key, value in sheet.component.items() if key != "number" or sheet.code}
            component = passports.edit(depot, known.code, given, "component")
        else:
            component = passports.register(depot, sheet.checklist.kind, sheet.component, "component")
        inspection = start(depot, component.code, sheet.checklist.key)
        readings = sheet.parse_readings(inspection.basis)
        inspection.enter_many(
            [
                (inspection.checklist.step(key), position, value)
                for key, values in readings.items()
                for position, value in enumerate(values)
                if value is not None
            ],
            day=day or sheet.day,
        )
        return inspection


def identify(depot: Depot, kind: str, code: str, number: object) -> Component | None:
    """By its tag code where there is one, else by kind and number. None if the number is new."""
    if code:
        try:
            component = history.load(depot, code)
        except InputError as error:
            raise InputError("component.code", error.reason) from error
        if component.kind != kind:
            raise InputError("component.code", _("it belongs to another kind of component"))
        return component
    twins = numbers.meant(depot.db, kind, str(number or "").strip())
    if len(twins) > 1:
        raise InputError(
            "component.number",
            _(
                "several passports have this number; give one of these as the code: {codes}",
                codes=join((twin.code for twin in twins), ", "),
            ),
        )
    return history.load(depot, twins[0].code) if twins else None
