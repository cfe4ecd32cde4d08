"""Each shipped checklist is walked in the window, and each calculation is run in it."""

import re

import pytest

from formular.exchange.inputs import load_example
from formular.rules.judging import judge
from formular.standards import catalog
from formular.store import components, inspections
from formular.ui.places import PLACES
from formular.workshop import people
from formular.workshop.inspections import inspection
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Shop
from formular.workshop.parts import passports
from tests.documents.reading import lacking
from tests.support.sheets import some_reading
from tests.support.window import cells, dialog, pick, settle, walk, words


def a_part(depot, kind):
    return components.find(depot.db, components.Query(kind=kind, state="fit"))[0].code


@pytest.mark.parametrize("key", catalog.checklist_keys())
def test_a_checklist_is_walked_to_its_summary(show, sample, key):
    window = show(sample)
    like = history.load(sample, a_part(sample, catalog.checklist(key).kind))
    unmeasured = passports.register(sample, like.kind, like.attributes | {"number": "1-1-26"})
    opened = inspection.start(sample, unmeasured.code, key)
    window.open("inspection", opened.id)
    typed = {}

    def readings_for(step):
        assert window.page.workbench.panel.title.text() == step.question.ru
        assert window.page.workbench.panel.rows or step.ask == "optional"
        typed[step.key] = [some_reading(step, at) for at in range(opened.basis.count(step))]
        return typed[step.key]

    asked = walk(window, readings_for)
    stored = Inspection(sample, opened.id)
    assert (
        set(asked)
        == set(stored.values())
        == {step.key for step in stored.judgement.steps if stored.basis.count(step)}
    )
    iso = {
        key: ["2026-01-10" if each == "10.01.2026" else each for each in values]
        for key, values in typed.items()
    }
    assert stored.judgement.outcomes == judge(stored.basis, iso).outcomes
    applying = [each for each in stored.judgement.outcomes.values() if each.status != "not-applicable"]
    assert len(cells(window.page.workbench.summary.table)) == len(applying)


@pytest.mark.parametrize("name", catalog.calculation_names())
def test_a_calculation_gives_in_the_window_what_it_gives_outside(window, name):
    window.open("calculations", name)
    calculator = window.page.calculator
    assert calculator.view.report is None
    assert not window.page.pdf.isEnabled()
    calculator.example.click()
    assert calculator.view.report.results == catalog.calculation(name)(load_example(name)).results
    for tab in range(calculator.view.tabs.count()):
        calculator.view.tabs.setCurrentIndex(tab)
        settle()
    assert "Исходные данные" in calculator.view.working.toPlainText()
    for preset in calculator.calculation.form.presets:
        calculator.form.fill(preset.values)
    calculator.example.click()
    window.page.pdf.click()
    assert lacking(dialog().pdf, calculator.calculation.form.title.ru) == []


def test_the_result_follows_the_typing_and_a_fault_is_named(window, qtbot):
    window.open("calculations", "cardan-speed")
    calculator = window.page.calculator
    calculator.example.click()
    before = calculator.view.report.results["critical_speed_rpm"]
    calculator.form.editors["tube_outer_mm"].line.setText("120,5")
    qtbot.waitUntil(lambda: calculator.view.report.results["critical_speed_rpm"] != before)
    calculator.form.editors["tube_inner_mm"].line.setText("130")
    qtbot.waitUntil(lambda: calculator.view.report is None)
    assert calculator.form.editors["tube_inner_mm"].field.title.ru in calculator.view.verdict.text()


@pytest.mark.parametrize("kind", [kind for kind in catalog.kinds() if kind not in PLACES])
def test_every_calculation_opens_from_a_passport(show, sample, kind):
    window, code = show(sample), a_part(sample, kind)
    attributes = history.load(sample, code).attributes
    shared = 0
    for name in catalog.calculation_names(kind):
        window.open("component", code)
        pick(window.page.calculate, catalog.calculation_form(name).title.ru)
        values = window.page.calculator.form.values()
        shared += sum(values.get(key) is not None for key in attributes)
    assert shared


@pytest.mark.parametrize("place", PLACES)
def test_no_screen_shows_english_in_russian_or_russian_words_in_english(show, tmp_path, place):
    with Depot(tmp_path / "1.db") as depot:
        people.set_up(depot, Shop(name="1"), "2", "", "0000")
        code = passports.register(depot, "wheelset", {"number": "1-1-26"}).code
        arguments = {
            "component": [code],
            "wagon": [passports.register(depot, "wagon", {"number": "1"}).code],
            "inspection": [inspection.start(depot, code, "wheelset-acceptance").id],
        }
        for language, foreign in (("ru", r"[a-z]{4,}"), ("en", r"[а-яё]{3,}")):
            window = show(depot, language)
            window.open(place, *arguments.get(place, ()))
            settle()
            text = re.sub(
                r"Excel|PostgreSQL|Enter|<[^>]*>",
                "",
                words(window).replace(str(tmp_path), "").replace("backups", ""),
            )
            assert re.findall(foreign, text) == []
            window.close()


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_screen_fits_1366_pixels_at_150_percent(show, sample, language):
    window = show(sample, language)
    window.resize(910, 485)
    visits = [(place,) for place in PLACES if place not in ("component", "inspection", "wagon")]
    visits += (("component", a_part(sample, kind)) for kind in ("wheelset", "wagon"))
    for status, verdict in (("open", ""), ("ready", ""), ("signed", "fail")):
        visits.append(
            (
                "inspection",
                inspections.find(sample.db, inspections.Query(status=status, verdict=verdict))[0].id,
            )
        )
    too_wide = {}
    for visit in visits:
        window.open(*visit)
        settle()
        if (excess := window.page.mapTo(window, window.page.rect().topRight()).x() - 910) > 0:
            too_wide[visit] = excess
    assert too_wide == {}
