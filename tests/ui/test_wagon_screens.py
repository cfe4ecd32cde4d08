"""A foreman's work on a wagon, by keyboard and scanner."""

import re

import pytest
from PySide6.QtCore import Qt

from formular.workshop.ledger import history
from formular.workshop.ledger.entries import Mounted
from formular.workshop.parts import passports
from formular.workshop.wagons import mounting, stock
from tests.documents.reading import lacking, pages
from tests.support import repairs
from tests.support.depot import PIN
from tests.support.wagons import NUMBERS, WAGON, sizes
from tests.support.window import (
    Key,
    cells,
    dialog,
    pad,
    pick,
    press,
    settle,
    submit,
    tab_to,
    words,
    write,
)

NUMBER = NUMBERS[0]
STAMPED = {"axle_type": "РУ1Ш", "bearing_type": "cylindrical", "last_full_examination_on": "2025-06-01"}


def states(page):
    return [each.state.text.en for each in page.drawing.picture.axles]


def numbers(page):
    return [each.number for each in page.drawing.picture.axles]


def test_a_wagon_is_taken_in_has_two_wheelsets_changed_and_is_released(show, yard):
    depot = yard.depot
    repairs.equip(depot)
    too_small, first, second, _too_good = (
        yard.repaired_by_route(*each) for each in ((870, 30), (905, 40), (900, 42), (910, 60))
    )
    window = show(depot)
    press(Key.Key_3, modifier=Qt.KeyboardModifier.ControlModifier)
    write(f"{NUMBER}\n")
    assert submit(**WAGON) is None
    page = window.page
    assert (window.place, states(page)) == ("wagon", ["Empty"] * 4)

    press(Key.Key_Return)
    write("\t01.03.2028\t412000\t\n")
    assert (dialog(), page.wagon.norms.repair, page.wagon.component.mileage_km) == (None, "current", 412_000)
    for axle in range(1, 5):
        tab_to(page.drawing)
        press(*[Key.Key_Right] * (axle > 1))
        tab_to(page.bar.found)
        press(Key.Key_Return)
        stamped = yard.passport()
        submit(**{key: stamped[key] for key in dialog().form.editors})
    assert states(page) == ["Measure"] * 4
    came = [there[0].code for there in page.wagon.axles]
    for code, worn in zip(came, ({}, {"flange_thickness": "25.5"}, {"tread_wear": "7.5"}, {}), strict=True):
        yard.measure(code, 910, **worn)
    yard.test_brake(page.wagon.code)
    press(Key.Key_F5)
    assert states(page) == ["Stays", "Does not fit", "Does not fit", "Stays"]
    assert cells(page.checks)[0][1] == "Ось 2: толщина гребня"

    pad(f"{came[1]}\n")
    write("Тонкий гребень\n")
    assert states(page)[1] == "Empty"
    pad(f"{too_small}\n")
    assert "нужно ≤\u00a020,0\u00a0мм (22.1.4.1)" in page.answer.text()
    pad(f"{first}\n")
    assert states(page) == ["Stays", "Rolled in", "Does not fit", "Stays"]

    tab_to(page.next)
    press(Key.Key_Return)
    assert (states(page)[2], page.drawing.axle) == ("From stock", 3)
    assert "предложена на ось 3" in cells(page.chooser.table)[0][-1]
    press(Key.Key_Return)
    assert [there[0].code for there in page.wagon.axles] == [came[0], first, second, came[3]]

    press(Key.Key_Return)
    for _question in range(3):
        press(Key.Key_Down, Key.Key_Tab)
    tab_to(dialog().pin_box.pin)
    write(f"{PIN}\n")
    pdf = dialog().pdf
    assert (len(pages(pdf)), lacking(pdf, "Выпуск №", *numbers(page))) == (1, [])
    assert "Выпущен 02.03.2026" in page.state.text()
    assert history.load(depot, page.wagon.code).state == "fit"
    assert [history.load(depot, each).mounting for each in came[1:3]] == [None, None]


def test_a_wheelset_is_measured_under_the_wagon_and_then_stays(show, yard):
    code = yard.take_in(yard.wagon())
    mounting.note_found(yard.depot, code, 1, {"number": "5-1-18"} | STAMPED)
    window = show(yard.depot)
    pad(f"{code}\n")
    tab_to(window.page.drawing)
    press(Key.Key_Return)
    bench, typed = window.page.workbench, sizes(900, 45) | {"back_to_back": 1440}
    for _ in range(40):
        if not (step := bench.step):
            break
        value = typed.get(step.family, 0)
        pad("\n" if bench.inspection.judgement.is_done(step) else f"{value}\n")
    pad(f"{PIN}\n")
    pad(f"{code}\n")
    assert states(window.page)[0] == "Stays"


def test_outside_a_repair_a_scan_only_opens_the_part(show, yard):
    code, spare = yard.wagon(), yard.repaired()
    window = show(yard.depot)
    pad(f"{code}\n")
    assert window.place == "wagon"
    pad(f"{spare}\n")
    assert (window.place, history.load(yard.depot, spare).mounting) == ("component", None)


def test_a_mistaken_rolling_in_is_undone_and_the_wheelset_stays_fit(show, yard):
    code, spare = yard.take_in(yard.wagon()), yard.repaired()
    window = show(yard.depot)
    pad(f"{code}\n{spare}\n")
    tab_to(window.page.drawing)
    press(Key.Key_Left)
    tab_to(window.page.bar.undo)
    press(Key.Key_Return)
    submit(reason="Не тот вагон")
    assert (states(window.page)[0], history.load(yard.depot, spare).state) == ("Empty", "fit")


def test_a_mistaken_rolling_out_is_undone_and_the_wheelset_stays(show, yard):
    code = yard.take_in(yard.wagon())
    came = yard.arrived(code, 1)
    window = show(yard.depot)
    pad(f"{code}\n{came}\n")
    write("\n")
    assert states(window.page)[0] == "Empty"
    tab_to(window.page.bar.undo)
    press(Key.Key_Return)
    submit(reason="Не та бирка")
    assert states(window.page)[0] == "Stays"


def test_a_planned_repair_asks_for_the_next_one_anew(show, yard):
    code = yard.wagon(next_repair_on="2027-06-01")
    window = show(yard.depot)
    pad(f"{code}\n")
    press(Key.Key_Return)
    assert submit(repair="depot") is not None
    assert submit(following_repair_on="2029-03-01") is None
    assert str(window.page.wagon.norms.next_repair_on) == "2029-03-01"


def test_a_wheelset_that_is_rolled_out_is_repaired_and_offered_again(show, yard):
    repairs.equip(yard.depot)
    code = yard.take_in(yard.wagon())
    came = yard.arrived(code, 1, flange_thickness="25.5")
    window = show(yard.depot)
    pad(f"{code}\n{came}\n")
    write("Тонкий гребень\n")
    pad(f"{came}\n")
    assert states(window.page)[0] == "Empty"
    repairs.do(yard.depot, came, "arrival", **sizes(900, 45) | {"flange_thickness": "25.5"})
    assert [each.shelf for each in stock.items(yard.depot)] == ["awaiting_repair"]
    assert "turning" in repairs.finish(yard.depot, came)
    assert came in [each.code for each in yard.offer(code).placed if each]
    pad(f"{came}\n")
    assert states(window.page)[0] == "Rolled in"


def test_the_page_says_what_the_stock_lacks_and_leads_to_what_the_release_needs(show, yard):
    code = yard.take_in(yard.wagon(interval_km=None))
    for axle in (1, 2):
        yard.arrived(code, axle, 915)
    window = show(yard.depot, "en")
    window.open("wagon", code)
    page = window.page
    press(Key.Key_Return)
    assert "does not give: Run between planned repairs" in page.chooser.advice.text()
    passports.edit(yard.depot, code, {"interval_km": 160_000})
    press(Key.Key_F5)
    assert "2 of 905–925 mm, rim from 27" in page.chooser.advice.text()
    page.tabs.setCurrentWidget(page.checks)
    page.checks.select_where(lambda each: each.key == "brake")
    tab_to(page.checks)
    press(Key.Key_Return)
    assert (window.page.component.kind, window.page.component.number) == ("brake", NUMBER)


def test_a_place_without_a_passport_opens_as_a_wagon(show, yard):
    history.write(yard.depot, yard.repaired(), Mounted(place=NUMBER, position="3"))
    window = show(yard.depot)
    window.open("wagons")
    write(f"{NUMBER[:4]}\n")
    assert numbers(window.page) == ["", "", "0060-55801-18", ""]


def test_the_stock_is_read_as_a_task_when_much_has_changed(show, yard, qtbot):
    for serial in range(60):
        passports.register(yard.depot, "wheelset", {"number": str(serial), "axle_type": "РВ2Ш"})
    yard.repaired()
    window = show(yard.depot, "en")
    assert not stock.is_ready(yard.depot)
    window.open("stock")
    qtbot.waitUntil(lambda: len(window.page.table.rows) == 2)
    assert [row[1:] for row in cells(window.page.table)] == [
        ["РВ2Ш", "not measured", "", "60", ""],
        ["РУ1Ш", "45–49.9", "1", "", ""],
    ]
    assert (len(window.page.wheelsets.rows), stock.is_ready(yard.depot)) == (60, True)
    window.page.print.click()
    assert lacking(dialog().pdf, "Запас колёсных пар", "60") == []


def test_a_whole_offer_fits_a_small_screen_and_names_what_might_stay(show, yard):
    code = yard.take_in(yard.wagon(bogie_model="18-101"), "depot")
    yard.arrived(code, 1)  # With no back-to-back distance, which a depot repair asks for.
    for _ in range(8):
        yard.repaired()
    window = show(yard.depot)
    window.resize(910, 485)
    window.open("wagon", code)
    press(Key.Key_Return)
    settle()
    page = window.page
    assert page.chooser.apply.isVisible() and page.chooser.advice.text().endswith("ось 1.")
    assert page.mapTo(window, page.rect().bottomRight()).y() <= 485


@pytest.mark.parametrize(("language", "foreign"), [("ru", "[a-z]{4,}"), ("en", "[а-яё]{3,}")])
def test_eight_axles_fit_a_small_screen_in_one_language(show, yard, language, foreign):
    window = show(yard.depot, language)
    window.resize(910, 485)
    window.open("wagon", yard.ready(bogie_model="18-101", axles=8))
    page = window.page
    for tab in range(page.tabs.count()):
        page.tabs.setCurrentIndex(tab)
        settle()
        settle()  # The scroll area follows the page one pass later.
        corner = page.mapTo(window, page.rect().bottomRight())
        assert corner.x() <= 910 and corner.y() <= 485
        assert page.drawing.geometry().bottom() < (page.bar if page.bar.isVisible() else page.tabs).y()
        assert re.findall(foreign, re.sub("Excel|Enter", "", words(page))) == []
    pick(page.print, "Лист комплектации" if language == "ru" else "Parts")
    assert lacking(dialog().pdf, "не удостоверяет выпуск") == []
