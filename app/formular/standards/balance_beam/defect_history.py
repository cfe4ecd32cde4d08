"""A beam's defect log, rebuilt from the runs saved in its history."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from formular.errors import InputError
from formular.rules.conditions import Attributes
from formular.rules.evidence import SavedRun
from formular.standards.balance_beam.defect_decisions import judge
from formular.standards.balance_beam.defect_judging import Answer, Defect, asked, entry_of
from formular.standards.balance_beam.defect_rules import CALCULATION, WELDS, Entry


def next_number(log: Iterable[Entry]) -> int:
    return max((entry.number for entry in log), default=0) + 1


def log_of(runs: Sequence[SavedRun]) -> list[Entry]:
    return [entry for entry, _defect in _replayed(runs)]


def facts(runs: Sequence[SavedRun]) -> Attributes:
    log = list(_replayed(runs))
    actions = [entry.action for entry, _defect in log]
    due = [_treatments_due(defect) for entry, defect in log if entry.action == "weld-heat-treat"]
    return {
        "logged_scrap": str(actions.count("scrap")),
        "logged_open": str(actions.count("undecided")),
        "logged_welds": str(sum(action in WELDS for action in actions)),
        "logged_heat_treatments": str(max(due, default=1)),
    }


def _treatments_due(defect: Defect) -> int:
    return max(int(defect["heat_treatments"]), int(defect.get("stage") == "after")) + 1


def _replayed(runs: Sequence[SavedRun]) -> Iterator[tuple[Entry, Defect]]:
    """Judge each run's own defect again: its table `earlier` may be stale or hold withdrawn runs.

    A later run replaces an earlier one of the same number. A defect that was saved as scrap or
    undecided stays so until someone judges it again.
    """
    log: dict[int, Entry] = {}
    defects: dict[int, Defect] = {}
    for run in runs:
        if run.name != CALCULATION:
            continue
        number = int(run.inputs.get("defect_number") or next_number(log.values()))
        log.pop(number, None)
        defects[number] = defect = asked(run.inputs)
        try:
            entry = entry_of(number, defect, judge(defect, list(log.values())))
        except InputError:
            entry = entry_of(number, defect, Answer("undecided"))
        saved = run.results.get("action")
        if saved == "scrap" or (saved == "undecided" and entry.is_counted):
            entry = replace(entry, action=saved, clause=run.results.get("clause", ""), amount=None)
        log[number] = entry
    return ((log[number], defects[number]) for number in sorted(log))
