"""What follows from a wagon's passport: its bogies, its number's check digit, its next repair."""

from collections.abc import Mapping
from typing import NamedTuple

from formular.errors import InputError
from formular.rules.evidence import Deadline, Evidence
from formular.rules.search import fold
from formular.text import Text, _

KIND = "wagon"
#: The models that 22.1.4 names, by its clause and the wagon's axles.
_LISTED = {
    ("22.1.4.1", 4): "18-100",
    ("22.1.4.1", 6): "УВЗ-9М 18-102 18-522",
    ("22.1.4.2", 4): "18-578 18-9810 18-194-1 18-7033 18-9817 18-9800 18-9829 18-9855 18-9836",
    ("22.1.4.3", 8): "18-101",
    ("22.1.4.4", 4): "ЦМВ-Дессау КВЗ-И2",
}
_MODELS = {fold(model): gear for gear, models in _LISTED.items() for model in models.split()}


class RunningGear(NamedTuple):
    #: The clause of 22.1.4 that governs; blank where nobody has said which.
    group: str
    axles: int


def running_gear(passport: Mapping[str, object]) -> RunningGear:
    """Four axles unless something says otherwise. Raises InputError where the passport contradicts 22.1.4."""
    group, axles = str(passport.get("bogie_group", "")), int(str(passport.get("axles", 0)))
    if listed := _MODELS.get(fold(str(passport.get("bogie_model", "")))):
        if group not in ("", listed[0]):
            raise InputError("bogie_group", _("this bogie model is named in {clause}", clause=listed[0]))
        possible = [listed[1]]
        group = listed[0]
    else:
        possible = [count for clause, count in _LISTED if clause == group] or [4, 6, 8]
    if axles and axles not in possible:
        raise InputError("axles", _("a wagon on these bogies has {count} axles", count=possible[0]))
    return RunningGear(group, axles or possible[0])


def review_bogies(passport: Evidence) -> Text | None:
    if running_gear(passport.attributes).group or not passport.has("bogie_model"):
        return None
    return _("22.1.4 does not name this bogie model. Say which group it belongs to.")


def next_repair(passport: Evidence) -> Deadline:
    return Deadline(
        "planned-repair", _("Planned repair of the wagon"), passport.day("next_repair_on"), "22.5"
    )
