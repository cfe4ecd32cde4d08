"""The list of calculations, and their forms in sections."""

import pytest

from formular.standards import catalog
from formular.workshop.parts import passports
from tests.support.window import Key, press, settle, tab_to, target


def test_the_screen_opens_on_a_list_and_enter_opens_a_calculation(window):
    window.open("calculations")
    page = window.page
    assert {form.name for form in page.list.rows} == set(catalog.calculation_names())
    tab_to(page.list)
    press(Key.Key_Down, Key.Key_Return)
    assert page.calculator.calculation.form is page.list.rows[1]
    assert page.calculator.isAncestorOf(target())
    tab_to(page.back)
    press(Key.Key_Return)
    assert page.list.isVisible() and not page.calculator.isVisible()


def test_rare_fields_are_folded_until_opened_or_filled(window):
    window.open("calculations", "axle-strength")
    form = window.page.calculator.form
    wind, discs = form.editors["k_w"], form.editors["disc_mass_kg"]
    assert (form.editors["k_h"].isVisible(), wind.isVisible(), discs.isVisible()) == (True, False, False)
    form.fill({"brake_discs": 2})
    assert (wind.isVisible(), discs.isVisible()) == (False, True)
    tab_to(form.editors["bore_diameter_m"])
    press(Key.Key_Tab, Key.Key_Return, Key.Key_Tab)
    assert wind.isAncestorOf(target())


def test_a_figure_unlike_the_passport_s_is_disputed_as_it_is_typed(window, depot):
    shaft = passports.register(depot, "cardan", {"number": "1", "max_speed_rpm": 9000})
    window.open("calculations", "cardan-speed", shaft.code)
    calculator = window.page.calculator
    calculator.form.fill(calculator.calculation.form.example)
    calculator.calculate()
    assert calculator.view.report.verdict == "incomplete"
    assert "расходится с паспортом" in calculator.view.result.toPlainText()


@pytest.mark.parametrize("name", catalog.calculation_names())
def test_a_section_names_each_of_its_fields_once(name):
    form = catalog.calculation_form(name)
    named = [key for section in form.sections for key in section.keys]
    assert sorted(named) == sorted(field.key for field in form.fields if field.key in named)


def test_a_small_screen_holds_the_list_and_gives_each_criterion_one_cell(window):
    window.open("calculations", "axle-strength")
    window.page.calculator.example.click()
    result = window.page.calculator.view.result
    assert "3,092\n≥ 2\n" in result.toPlainText().replace("\u00a0", " ")
    window.resize(910, 485)
    settle()
    assert "в норме 3,092 (≥ 2)" in result.toPlainText().replace("\u00a0", " ")
    window.open("calculations")
    settle()
    assert not window.page.list.horizontalScrollBar().isVisible()
