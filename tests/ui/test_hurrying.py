"""A user who goes on before the answer has come."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QProgressDialog

from formular.ui.common import tables
from formular.ui.common.tables import PAGE
from formular.workshop.ledger.depot import OUTDATED
from formular.workshop.parts import passports
from formular.workshop.wagons import stock
from tests.support.wagons import NUMBERS
from tests.support.window import Key, dialog, pad, press, settle, write

CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def empty_wagon(show, yard):
    """Its page, with four wheelsets in stock. Enter asks for a set."""
    for _ in range(4):
        yard.repaired()
    code = yard.take_in(yard.wagon(), "current")
    window = show(yard.depot)
    window.open("wagon", code)
    return window


@pytest.fixture
def register(window, depot):
    with depot.transaction():
        for number in range(2 * PAGE + 5):
            passports.register(depot, "spring", {"number": str(number)})
    window.open("components")
    return window.page


def test_a_late_offer_leaves_the_keys_to_the_search(empty_wagon, late):
    answer = late(empty_wagon)
    press(Key.Key_Return, Key.Key_F3)
    write("00")
    answer()
    write("60")
    assert empty_wagon.search.text() == "0060"
    answer()


def test_a_late_offer_leaves_the_axle_that_the_user_went_to(empty_wagon, late):
    answer, drawing = late(empty_wagon), empty_wagon.page.drawing
    press(Key.Key_Return)
    drawing.setFocus()
    press(Key.Key_Right, Key.Key_Right)
    answer()
    assert (drawing.axle, drawing.hasFocus()) == (3, True)


def test_scanned_wheelsets_go_on_the_axles_that_were_offered(empty_wagon, late):
    press(Key.Key_Return)
    page = empty_wagon.page
    offered, answer = [each.code for each in page.chooser.offer.placed], late(empty_wagon)
    pad(f"{offered[2]}\n{offered[3]}\n")
    answer()
    assert [each and each.code for each in page.wagon.placed] == [None, None, *offered[2:]]


@pytest.mark.parametrize("number", NUMBERS[:2], ids=["known", "unknown"])
def test_a_wagon_asked_for_does_not_open_over_another_screen(show, yard, late, number):
    yard.wagon(NUMBERS[0])
    window = show(yard.depot)
    window.open("wagons")
    answer = late(window)
    write(f"{number}\n")
    press(Key.Key_4, modifier=CTRL)
    answer()
    assert (window.place, dialog()) == ("inspections", None)


def test_an_empty_register_does_not_take_the_focus_from_another_screen(window, late):
    answer = late(window)
    window.open("components")
    window.open("wagons")
    answer()
    assert window.page.number.hasFocus()


@pytest.mark.parametrize("many", [PAGE, 5000])
def test_nothing_can_be_done_to_a_selection_until_it_is_whole_and_it_outlives_a_refresh(
    window, register, late, monkeypatch, many
):
    monkeypatch.setattr(tables, "_MANY", many)
    answer = late(window)
    press(Key.Key_A, modifier=CTRL)
    assert isinstance(QApplication.activeModalWidget(), QProgressDialog)
    answer()
    assert len(register.table.selected()) == 2 * PAGE + 5
    register.refresh()
    answer()
    assert len(register.table.selected()) == 2 * PAGE + 5


def test_a_selection_with_gaps_outlives_a_refresh(register):
    table, flags = register.table, register.table.selectionModel().SelectionFlag
    for at in (1, 2, 5, 7, 8):
        table.selectionModel().select(table.model().index(at, 0), flags.Select | flags.Rows)
    chosen = table.selected()
    register.refresh()
    assert table.selected() == chosen and len(chosen) == 6


def test_a_cancelled_judging_leaves_no_rows_under_another_filter(window, depot, register, late):
    depot.set_setting(OUTDATED, True)
    answer = late(window)
    window.open("components", "state", "scrapped")
    settle()
    press(Key.Key_Escape)
    answer()
    assert register.table.rows == [] and "F5" in register.table.empty


def test_a_list_that_is_not_read_yet_is_not_exported_as_empty(window, late, monkeypatch):
    monkeypatch.setattr(tables, "ask_save_path", lambda *_: pytest.fail("it was asked where to save"))
    answer = late(window)
    window.open("forecast")
    window.page.table.export_button("list").click()
    assert "пока нечего" in dialog().text()
    answer()


def test_the_stock_is_printed_as_it_is_though_the_screen_is_not_read_yet(show, yard, late, monkeypatch):
    yard.repaired()
    window, printed, tally = show(yard.depot), [], stock.tally
    answer = late(window)
    window.open("stock")
    monkeypatch.setattr(stock, "tally", lambda items: printed.append(len(items)) or tally(items))
    window.page.print.click()
    answer()
    assert dialog().pdf and set(printed) == {1}


def test_the_last_lot_is_withdrawn_while_another_is_awaited(show, sample, late):
    window = show(sample)
    window.open("lots")
    page = window.page
    wanted, answer = page.lots.rows[-1], late(window)
    window.open("lots", wanted.id)
    assert not page.panel.isVisible()
    answer()
    assert page.lots.current().id == wanted.id and page.panel.isVisible()
    page.refresh()
    page.lots.selectRow(0)
    answer()
    assert page.lots.currentIndex().row() == 0


def test_a_checklist_chosen_during_the_first_reading_of_trends_stays(show, sample, late):
    window = show(sample)
    answer = late(window)
    window.open("trends")
    window.page.checklist.choose("spring-test")
    answer()
    assert window.page.checklist.value == "spring-test"


@pytest.mark.parametrize(("keys", "place"), [("\n", "component"), ("\n2", "components")])
def test_enter_in_the_search_opens_the_one_part_found_unless_the_typing_goes_on(
    window, depot, late, keys, place
):
    passports.register(depot, "spring", {"number": "111"})
    window.search.setFocus()
    answer = late(window)
    write(f"111{keys}")
    answer()
    assert window.place == place
