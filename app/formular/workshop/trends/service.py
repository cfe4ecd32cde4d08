"""What a kind of component is measured for in service, and the limits that its wear runs to."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache

from formular.rules.authoring import SIDES
from formular.rules.basis import Basis
from formular.rules.checklist import Step
from formular.rules.journal import Service
from formular.rules.judging import judge
from formular.rules.limits import Limit
from formular.standards import catalog
from formular.text import Text, join
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.norms import checklists, limits


@cache
def sizes(kind: str) -> dict[str, Step]:
    """By key, the steps that measure a part in service or as it comes from it."""
    keys = dict.fromkeys(each.checklist for each in (*_arrivals(kind), *_services(kind)))
    found: dict[str, Step] = {}
    for step in (step for key in keys for step in catalog.checklist(key).steps):
        if step.numeric and step.unit:
            found.setdefault(step.key, step)
    return found


def describe_sizes(kind: str, readings: Mapping[str, Sequence[Decimal]]) -> Text:
    """“Flange thickness, left 28.0, right 28.5; …”."""
    steps, families = sizes(kind), dict[object, list[Text]]()
    for key, values in readings.items():
        step, shown = steps.get(key), join(values, " ")
        named = families.setdefault(step.family if step else key, [])
        named.append(join([(SIDES.get(step.side) if named else step.title) if step else key, shown], " "))
    return join(join(sides, ", ") for sides in families.values())


class Limits:
    """Parts with like passports share the answer, so keep one for as long as the depot's limits stand."""

    def __init__(self, depot: Depot) -> None:
        self._depot = depot
        self._known: dict[object, dict[str, Limit]] = {}

    def of(self, part: Component) -> dict[str, Limit]:
        """By the key of the check."""
        passport = part.kind, frozenset(pair for pair in part.facts.items() if pair[0] != "number")
        if passport not in self._known:
            self._known[passport] = self._find(part)
        return self._known[passport]

    def _find(self, part: Component) -> dict[str, Limit]:
        found: dict[str, Limit] = {}
        in_force = limits.in_force(self._depot, part.kind)
        for service in _services(part.kind):
            facts = service.assumes | part.facts
            if service.assumes.items() <= facts.items():
                basis = Basis(
                    checklists.get(self._depot, service.checklist), part.form, part.rules, facts, in_force
                )
                for key, outcome in judge(basis, {}).outcomes.items():
                    if outcome.limit and outcome.bounds.edges:
                        found.setdefault(key, outcome.limit)
        return found


def _services(kind: str) -> tuple[Service, ...]:
    return catalog.journal(kind).service or _arrivals(kind)


@cache
def _arrivals(kind: str) -> tuple[Service, ...]:
    found = catalog.checklist_heads(kind)
    return tuple(Service(checklist=each.key) for each in found if each.purpose == "arrival")
