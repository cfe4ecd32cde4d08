"""Imported history: what it is not, how it travels, and how it is taken back."""

import pytest

from formular.errors import Refusal
from formular.store import components, inspections
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history, measurements
from formular.workshop.ledger.entries import Withdrawn
from formular.workshop.parts import journals, passports, servicing
from formular.workshop.safekeeping import verifying
from tests.exchange.transfers import bundled, exported, head, imported, measured, merged, planned, statuses
from tests.support.depot import approval, filled, signed

HEAD = "number;date;wagon;rim_thickness_left\n"
TWO = HEAD + "0029-1-07;02.09.2025;52345675;47\n29-01-2007;02.03.2025;;48\n"


def bring(depot, content, **choices):
    return imported(depot, "history", "wheelset", content, **choices)


def test_history_is_no_draft_and_makes_nothing_fit(depot):
    part = history.load(depot, bring(depot, TWO).items[0].code)
    assert (part.state, inspections.find(depot.db, inspections.Query())) == ("awaiting", [])
    told = [
        (str(each.day), each.wagon, each.source, each.imported) for each in measurements.of_component(part)
    ]
    assert told == [("2025-03-02", "", "t.csv", True), ("2025-09-02", "52345675", "t.csv", True)]
    assert measurements.latest_sizes(part)["rim_thickness_left"].values == (47,)


def test_an_older_row_does_not_outrank_a_signed_size_or_change_fitness(depot):
    part = history.load(depot, signed(depot).component)
    before = measurements.latest_sizes(part)["back_to_back"]
    bring(depot, f"number;date;РВП\n{part.number};02.03.2020;1400\n")
    after = history.load(depot, part.code)
    assert (after.state, measurements.latest_sizes(after)["back_to_back"]) == (part.state, before)
    assert [each.imported for each in measurements.of_component(after)] == [True, False]


def test_importing_twice_adds_nothing_however_it_is_spelt(depot, other, tmp_path):
    bring(depot, TWO)
    before, export = head(depot), exported(depot, "history", "wheelset", tmp_path / "t.xlsx")
    for content in (TWO, TWO.replace(";47", ";47,00").replace("0029-1-07", "29/1/7"), export):
        assert statuses(bring(depot, content)) == ["unchanged"] * 2
    assert head(depot) == before
    bring(other, export)
    assert measured(other) == measured(depot)


def test_other_values_of_a_day_are_kept_with_a_warning(depot):
    plan = bring(depot, HEAD + "A;02.03.2025;;48\nA;02.03.2025;;48\nA;02.03.2025;;480\n")
    assert statuses(plan) == ["new", "unchanged", "new"]
    assert "same day" in plan.items[2].warning.en and "unlikely" in plan.items[2].warning.en


@pytest.mark.parametrize(
    "bad", ["B;02.03.2062;;48", "B;;;48", ";02.03.2025;;48", "B;02.03.2025;;x", "B;02.03.2025;;-1"]
)
def test_a_bad_row_stops_the_import_unless_it_is_left_out(depot, bad):
    content = f"{HEAD}A;02.03.2025;;48\n{bad}\n"
    with pytest.raises(Refusal, match="line 3"):
        bring(depot, content)
    assert statuses(bring(depot, content, skip_bad=True)) == ["new", "skipped"]
    assert list(measured(depot)) == ["A"]


def test_a_wrong_import_is_withdrawn_with_the_passports_that_only_it_used(depot, other, tmp_path):
    passports.register(depot, "wheelset", {"number": "old"})
    plan = bring(depot, HEAD + "".join(f"{number};02.03.2025;;48\n" for number in ("old", "new", "used")))
    depot.clock.move(days=1)
    bring(depot, HEAD + "used;02.04.2025;;47\n")
    merged(other, bundled(depot, tmp_path / "before.formular"))
    wrong = journals.imports(depot)[1][0]
    assert servicing.file_content(depot, wrong.event.file).startswith(HEAD.encode())
    with pytest.raises(Refusal, match="reason"):
        journals.withdraw_import(depot, wrong.id, " ")
    assert journals.withdraw_import(depot, wrong.id, "another depot's") == 1
    with pytest.raises(Refusal, match="already withdrawn"):
        journals.withdraw_import(depot, wrong.id, "again")
    merged(other, bundled(depot, tmp_path / "after.formular"))
    for each in (depot, other):
        assert {number: len(visits) for number, visits in measured(each).items()} == {"old": 0, "used": 1}
        assert not verifying.verify(each).findings
    assert "another depot's" in history.load(depot, plan.items[1].code).fitness.explain().en
    assert statuses(planned(depot, "history", "wheelset", HEAD + "old;02.03.2025;;48\n")) == ["new"]


def test_a_withdrawn_passport_is_nobodys_twin_and_can_be_brought_back(depot):
    part = passports.register(depot, "wheelset", {"number": "29-1-07"})
    journals.withdraw_passport(depot, part.code, "typing error")
    assert components.find(depot.db, components.Query(text="29")) == []
    assert components.count(depot.db, components.Query(state="scrapped")) == 0
    assert passports.warnings(depot, "wheelset", part.attributes) == []
    with pytest.raises(Refusal):
        filled(depot, part.code)
    servicing.annul(
        depot, history.load(depot, part.code).standing(Withdrawn)[0].id, "it is real", approval(depot)
    )
    assert [row.state for row in components.find(depot.db, components.Query(text="29"))] == ["awaiting"]


def test_a_passport_with_work_on_it_cannot_be_withdrawn(depot):
    scrapped, open_ = (passports.register(depot, "wheelset", {"number": number}).code for number in "12")
    servicing.scrap(depot, scrapped, "crack", approval(depot))
    inspection.start(depot, open_, "wheelset-arrival")
    for code in (signed(depot).component, scrapped, open_):
        with pytest.raises(Refusal, match="first"):
            journals.withdraw_passport(depot, code, "mistake")
