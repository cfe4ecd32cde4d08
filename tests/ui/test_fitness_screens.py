"""What the window says and asks for when a part's fitness is at stake."""

import pytest

from formular.workshop.ledger import history
from formular.workshop.parts import passports, servicing
from tests.support.depot import PIN, filled, signed
from tests.support.window import Key, cells, dialog, pick, press, submit, tab_to, words, write


@pytest.fixture
def window(show, depot):
    return show(depot, "en")


def push(button):
    tab_to(button)
    press(Key.Key_Space)


def test_changing_a_signed_number_asks_for_a_pin(window, depot):
    code = signed(depot).component
    window.open("component", code)
    push(window.page.edit)
    assert "needs an inspector's" in words(submit(number="77"))
    write("1111\n")
    assert "wrong PIN" in words(dialog()) and history.load(depot, code).number != "77"
    write(f"{PIN}\n")
    assert dialog() is None and not history.load(depot, code).unapproved
    assert "The passport has changed since" in words(window.page)


def test_an_unattended_change_is_approved_from_today(window, depot):
    code = passports.edit(depot, signed(depot).component, {"service_life_years": 40, "axle_year": 2020}).code
    window.open("today")
    assert "awaits approval" in cells(window.page.table)[0][1]
    press(Key.Key_Return)
    assert "In doubt" in window.page.state.text()
    push(window.page.next)
    assert "— → 40" in words(dialog()) and submit() is None
    assert history.load(depot, code).state == "fit" and "Approve" not in window.page.next.text()


def test_the_signer_sees_what_was_typed_over_and_cancelling_takes_a_pin(window, depot):
    opened = filled(depot, back_to_back=["1440.2", "1450", "1440.1", "1440.9"])
    opened.enter(opened.checklist.step("back_to_back"), 1, "1440.5")
    window.open("inspection", opened.id)
    assert "90°: 1450" in window.page.workbench.summary.cautions.text()
    pick(window.page.more, "Cancel")
    assert "1450" in words(dialog()) and submit(reason="Another wheelset") is None
    assert "Cancelled unsigned" in words(window.page)


def test_a_wrong_clock_is_confirmed_at_the_signature(window, depot):
    opened = filled(depot)
    depot.clock.move(days=-1)
    window.open("inspection", opened.id)
    summary = window.page.workbench.summary
    assert "The clock shows" in summary.obstacles.text() and summary.signature.isHidden()
    push(summary.confirm_clock)
    assert submit(reason="It ran a day ahead") is None and summary.signature.isVisible()


def test_a_pass_that_leaves_the_part_unfit_says_so(window, depot):
    record = signed(depot)
    servicing.repair(depot, record.component, "re-form", "Sample")
    window.open("inspection", record.id)
    assert "the force and the diagram" in words(window.page)
