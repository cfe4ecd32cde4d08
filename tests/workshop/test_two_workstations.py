"""`FORMULAR_DAYS=300 pytest tests/workshop/test_two_workstations.py` is the long run."""

import os

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import RULE_MARKER, run_state_machine_as_test

from formular.exchange.hub.session import sync
from formular.workshop import clock
from formular.workshop.inspections import draft_record
from formular.workshop.ledger import fitness, governing, knowledge, reasons
from formular.workshop.ledger.dossier import Dossier
from tests.exchange.transfers import bundled, merged
from tests.support.posts import join
from tests.support.two_workstations import TwoWorkstations

#: A way to weaken the product, and the few acts that soon bring out what it then gets wrong.
WEAKENINGS = {
    "order by clocks": (
        (knowledge.Knowledge, "__call__", lambda _self, one, other: one.tick > other.tick),
        ["inspect_on_both"],
    ),
    "unsigned failures ignored": ((Dossier, "unsigned_failures", {}), ["measure", "correct", "cancel"]),
    "no approval": ((Dossier, "unapproved", []), ["edit", "inspect"]),
    "passport ignored": ((governing, "differing", lambda *_passports: []), ["edit", "approve"]),
    "any pass covers any work": ((fitness._Rule, "uncovered", lambda *_repair: None), ["repair"]),
    "life ignored": ((reasons, "outlived", lambda _part: ()), ["change_clock", "mount_or_remove"]),
    "clock trusted": ((clock, "warning", lambda _depot: None), ["change_clock", "inspect"]),
    "hidden readings dropped": (
        (draft_record, "set_aside", lambda _inspection: []),
        ["hide_a_failure_by_the_passport"],
    ),
}


class OverBundles(TwoWorkstations):
    def send(self, source, target):
        merged(target.depot, bundled(source.depot, self.folder / "passing.formular"))
        target.known |= source.known


class OverHub(TwoWorkstations):
    hub = None

    def connect(self, first, second):
        self.hub.sql("DROP SCHEMA IF EXISTS formular CASCADE")
        self.on_hub = set()
        join(first, self.hub.address())
        join(second, self.hub.address("post2"))

    def send(self, source, target):
        for station in (source, target):
            sync(station.depot)
            self.on_hub |= station.known
            station.known |= self.on_hub


def run(days, acts=None, over=OverBundles, **more):
    """`acts` are the rules to keep, if not all."""
    rules = [name for name, each in vars(TwoWorkstations).items() if hasattr(each, RULE_MARKER)]
    plain = {name: getattr(TwoWorkstations, name).__wrapped__ for name in rules if acts and name not in acts}
    chosen = settings(
        max_examples=days, stateful_step_count=14, suppress_health_check=list(HealthCheck), **more
    )
    run_state_machine_as_test(seed(4835)(type("Machine", (over,), plain)), settings=chosen)


def test_nothing_unfit_is_called_fit_and_nothing_entered_is_lost():
    run(int(os.environ.get("FORMULAR_DAYS", "25")))


def test_the_same_holds_over_the_hub_and_fails_there_weakened(hub, monkeypatch):
    monkeypatch.setattr(OverHub, "hub", hub)
    run(int(os.environ.get("FORMULAR_DAYS", "12")), over=OverHub)
    weakening, acts = WEAKENINGS["order by clocks"]
    monkeypatch.setattr(*weakening)
    with pytest.raises(AssertionError, match="unfit part"):
        run(100, acts, OverHub, phases=[Phase.generate], report_multiple_bugs=False)


@pytest.mark.parametrize("name", WEAKENINGS)
def test_the_machine_passes_the_rule_and_fails_it_weakened(name, monkeypatch):
    weakening, acts = WEAKENINGS[name]
    run(2, acts)
    monkeypatch.setattr(*weakening)
    with pytest.raises(AssertionError, match=r"unfit part|reading is lost|wrong clock"):
        run(100, acts, phases=[Phase.generate], report_multiple_bugs=False)
