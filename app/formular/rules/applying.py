"""Which steps and checks of a checklist apply, given a passport and the readings so far."""

from collections.abc import Mapping, Sequence
from copy import copy

from formular.rules.checklist import Check, Checklist, Step
from formular.rules.conditions import Attribute, Condition, Value, holds, may_hold, tests_of, without
from formular.rules.fields import picked
from formular.rules.recall import Recall

#: By step; None is a point not yet measured.
Readings = Mapping[str, Sequence[Value | None]]


class Applying:
    """A reading is never passed over because a default or an earlier answer turned its step off.

    Such a step applies after all, until the reading is cleared. One size of a defect that a `set` would
    have opened stands for its code, and opens the defect's other sizes.
    """

    def __init__(
        self,
        checklist: Checklist,
        attributes: Mapping[str, Attribute],
        defaulted: frozenset[str],
        readings: Readings,
    ) -> None:
        #: With the readings that will go into the passport.
        self.attributes = dict(attributes)
        #: What conditions see: the attributes, and the first reading of each complete step.
        self.facts: dict[str, object] = dict(attributes)
        self.complete: dict[str, list[Value]] = {}
        self.taken = {
            key: taken for key, values in readings.items() if (taken := [v for v in values if v is not None])
        }
        read = [step for step in checklist.steps if step.key in self.taken]
        self._sets = {step.key for step in checklist.steps if step.kind == "set"}
        defects = [(step.when, step.side) for step in read if self._is_a_size(step)]
        soft = defaulted | {step.key for step in checklist.steps}
        self._steps: dict[str, Condition] = {
            step.key: without(step.when, soft)
            for step in checklist.steps
            if step.when and (step.key in self.taken or (step.when, step.side) in defects)
        }
        self._checks: dict[str, Condition] = {
            check.key: without(check.when, defaulted)
            for step in read
            if not any(may_hold(each.when, attributes) for each in step.checks)
            for check in step.checks
        }
        for step in checklist.steps:
            self._take(step, count_of(step, attributes))

    def recalled(self, recall: Recall) -> "Applying":
        """Itself as seen through `recall`, which is told how it has changed."""
        tables = {name: table for name, table in vars(self).items() if isinstance(table, dict)}
        if not recall.begin(list(tables.values())):
            return self
        watched = copy(self)
        vars(watched).update({name: recall.watch(table) for name, table in tables.items()})
        return watched

    def may_ask(self, step: Step) -> bool:
        return step.when == {} or may_hold(self._steps.get(step.key, step.when), self.facts)

    def may_apply(self, step: Step, check: Check) -> bool:
        return self.may_ask(step) and may_hold(self._checks.get(check.key, check.when), self.facts)

    def ascertain(self, step: Step, check: Check) -> None:
        """Raises Unknown where it is not certain that the check applies."""
        holds(self._steps.get(step.key, step.when), self.facts)
        holds(self._checks.get(check.key, check.when), self.facts)

    def is_revived(self, step: Step) -> bool:
        """Whether it applies only because of a reading that contradicts something."""
        return step.key in self._steps and not (self._is_a_size(step) or may_hold(step.when, self.facts))

    def _is_a_size(self, step: Step) -> bool:
        return bool(self._sets) and any(key in self._sets for key, _test in tests_of(step.when))

    def _take(self, step: Step, count: int | None) -> None:
        taken = self.taken.get(step.key)
        if taken and count is not None and len(taken) >= count and self.may_ask(step):
            self.complete[step.key] = taken
            self.facts[step.key] = frozenset(picked(taken[0])) if step.kind == "set" else taken[0]
            if step.updates:
                self.facts[step.updates] = self.attributes[step.updates] = taken[0]
        elif step.kind == "set" or step.ask != "always" or not self.may_ask(step):
            self.facts[step.key] = frozenset()  # No test holds, so it opens no other step.


def count_of(step: Step, attributes: Mapping[str, Attribute]) -> int | None:
    """How many readings the step needs; None while the passport does not say."""
    if isinstance(step.count, int):
        return step.count
    return int(str(attributes[step.count])) if step.count in attributes else None
