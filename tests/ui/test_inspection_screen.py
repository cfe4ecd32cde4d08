from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from formular.ui.inspection.readings_grid import Option
from formular.workshop.inspections import inspection, signing
from formular.workshop.inspections.draft_record import draft_record
from formular.workshop.inspections.inspection import Inspection
from formular.workshop.ledger import history
from formular.workshop.ledger.entries import Calculated
from formular.workshop.norms import instruments
from formular.workshop.parts import passports, servicing
from tests.support.curves import Curve, source
from tests.support.depot import PIN, WHEELSET, approval, filled, gauge
from tests.support.window import Key, dialog, pad, pick, press, settle, submit, tab_to, words, write


@pytest.fixture
def begin(window, depot):
    def begun(step="back_to_back", checklist="wheelset-acceptance", **passport):
        opened = inspection.start(
            depot, passports.register(depot, "wheelset", WHEELSET | passport).code, checklist
        )
        opened.go_to(opened.checklist.step(step))
        window.open("inspection", opened.id)
        settle()
        return window.page.workbench

    return begun


def stored(bench):
    return Inspection(bench.inspection.depot, bench.inspection.id).values()


def test_the_verdict_comes_on_enter_in_words_and_an_icon(begin):
    bench = begin()
    assert "1439 … 1442\u00a0мм" in words(bench.panel)
    assert "4.3.1" in words(bench.panel)
    pad("1442\n1442,01\n")
    assert [field.verdict.text() for field in bench.panel.grid.fields[:2]] == ["✓ в норме", "✕ не в норме"]
    assert bench.panel.rows[0].bar.values == [Decimal("1442"), Decimal("1442.01")]
    pad("1441\n1441\n")
    assert bench.step.key == "tread_diameter_left"
    assert "✕" in bench.last.text()
    assert "переформировать" in bench.last.text()


def test_the_drawing_follows_the_point(begin):
    bench = begin()
    first = bench.panel.drawing.shown
    pad("1440\n")
    assert bench.panel.drawing.shown not in (first, b"")


def test_an_implausible_value_is_queried_in_place(begin):
    bench = begin()
    pad("144\n")
    assert "далеко от обычных" in bench.panel.grid.message.text()
    assert stored(bench) == {}
    assert dialog() is None
    pad("1440\n144\n\n")  # A second Enter confirms nothing.
    assert stored(bench) == {"back_to_back": ["1440"]}
    pad("144\n")
    assert stored(bench) == {"back_to_back": ["1440", "144"]}


def test_bad_input_is_named_and_stays_in_the_field(begin):
    bench = begin()
    write("14x0\n")
    assert "«14x0» — не число" in bench.panel.grid.message.text()
    assert bench.panel.grid.current.line.text() == "14x0"
    assert stored(bench) == {}


def test_the_pad_skips_goes_back_corrects_and_clears(begin):
    bench = begin()
    pad("1440,1\n1440,2+")  # Leaving the step saves what is typed.
    assert bench.step.key == "tread_diameter_left"
    pad("**1440,3\n")
    assert stored(bench) == {"back_to_back": ["1440.1", "1440.3"]}
    pad("*")
    press(Key.Key_Backspace)
    pad("\n")
    assert stored(bench) == {"back_to_back": ["1440.1"]}


def test_tab_saves_what_is_typed(begin):
    bench = begin()
    write("1440,1\t")
    assert stored(bench) == {"back_to_back": ["1440.1"]}


def test_a_half_typed_value_is_no_reading_when_the_screen_is_left(begin, window):
    bench = begin()
    write("1440")
    window.open("today")
    assert stored(bench) == {}


def test_a_gauge_that_types_its_sign_and_zeros(begin):
    bench = begin()
    write("+01440.25\n")
    assert stored(bench) == {"back_to_back": ["1440.25"]}


def test_further_diameters_are_welcome(begin):
    bench = begin("tread_diameter_left")
    pad("957\n957\n957\n*\n\n\n957,4\n\n")
    assert stored(bench) == {"tread_diameter_left": ["957", "957", "957", "957.4"]}
    assert bench.step.key == "tread_diameter_right"


def test_an_answer_can_be_clicked(begin, qtbot):
    bench = begin("press_diagram_left")
    no = [each for each in bench.findChildren(Option) if each.isVisible()][1]
    qtbot.mouseClick(no, Qt.MouseButton.LeftButton)
    assert stored(bench) == {"press_diagram_left": [False]}


def test_the_wheel_changes_nothing(begin, depot):
    instruments.save(depot, gauge(), approval(depot))
    instruments.save(depot, gauge(serial="2"), approval(depot))
    bench = begin()
    pad("1440")
    for widget in (bench.panel.grid.current.line, bench.panel.instrument):
        turn = QWheelEvent(
            QPointF(),
            QPointF(),
            QPoint(),
            QPoint(0, -120),
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(widget, turn)
    assert (bench.panel.grid.current.line.text(), bench.panel.instrument.value) == ("1440", "")


def test_a_scan_never_lands_in_a_reading(begin, window, depot):
    other = passports.register(depot, "wheelset", WHEELSET | {"number": "2"}).code
    bench = begin()
    pad("1440,1\n")
    pad(f"14{other}\n")
    assert window.page.component.code == other
    assert stored(bench) == {"back_to_back": ["1440.1"]}


def test_the_stopwatch_fills_the_field(begin, monkeypatch):
    bench = begin("bearing_hold_left", bearing_type="tapered")
    pad("/")
    monkeypatch.setattr(bench.panel.stopwatch, "clock", type("Clock", (), {"elapsed": lambda self: 3449})())
    pad("/\n")
    assert stored(bench) == {"bearing_hold_left": ["3.4"]}


def test_the_instrument_is_chosen_by_keyboard_and_remembered(begin, depot):
    instruments.save(depot, gauge(serial="1"), approval(depot))
    second = instruments.save(depot, gauge(serial="2", error=2), approval(depot))
    bench = begin()
    press(Key.Key_F4, Key.Key_Down, Key.Key_Down, Key.Key_Return)
    assert "прибор груб" in bench.panel.caution.text()
    pad("1440\n")
    assert bench.inspection.readings["back_to_back"][0].instrument == second.id
    assert begin().panel.instrument.value == second.id


def test_an_incomplete_inspection_offers_no_signature_and_leads_to_the_gap(begin, window, depot):
    opened = filled(depot, back_to_back=["1440"])
    window.open("inspection", opened.id)
    bench = window.page.workbench
    bench.sheet.chosen.emit("")
    assert bench.summary.signature.isHidden()
    assert "Проверок без показаний: 2" in bench.summary.obstacles.text()
    pad("\n")
    assert bench.step.key == "back_to_back"


def test_a_wrong_pin_signs_nothing(window, depot):
    opened = filled(depot)
    window.open("inspection", opened.id)
    pad("\n1111\n")
    assert "неверный ПИН-код" in window.page.workbench.summary.problem.text()
    assert signing.protocol(depot, opened.id).status == "ready"


def test_a_lacking_figure_leads_to_the_passport_and_comes_back_judged(begin, window):
    bench = begin("tread_diameter_left", wheel_diameter_limit=None)
    pad("957\n957\n")
    bench.panel.rows[0].link.click()
    settle()
    write("950\t964\tГОСТ 10791\n")
    assert "950 … 964" in words(bench.panel)
    pad("957\n")
    assert "в норме" in bench.last.text()


def test_a_blank_limit_is_entered_without_leaving_the_step(begin, window):
    bench = begin("flange_thickness_left", "wheelset-arrival")
    bench.panel.rows[0].link.click()
    table = dialog()
    pad("22\n")
    tab_to(table.document)
    write(f"Инструкция (образец)\n{PIN}\n")
    assert dialog() is None
    assert (window.place, bench.step.key) == ("inspection", "flange_thickness_left")
    pad("21,9\n")
    assert "не в норме" in bench.last.text()


def test_cancelling_keeps_the_readings(begin, window, depot):
    bench = begin()
    pad("1440\n")
    dict(window.page._more())["Отменить этот контроль…"]()
    submit(reason="Не то изделие")
    assert "Не то изделие" in window.page.record_view.standing.text()
    assert [each.value for each in signing.protocol(depot, bench.inspection.id).record.readings] == ["1440"]


def test_a_recorder_file_answers_the_step_and_can_be_overruled(begin, window, depot, tmp_path, monkeypatch):
    file = tmp_path / "пресс.csv"
    file.write_bytes(source(*Curve(steps=((80, 55),)).sample()).content)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(file), ""))
    bench = begin("press_diagram_left")
    tab_to(bench.panel.load)
    pad("\n")
    assert "Не соответствует" in dialog().calculator.view.verdict.text()
    pad("\n")
    values = stored(bench)
    assert values["press_diagram_left"] == [False]
    assert abs(float(values["final_force_left"][0]) - 950) < 8
    assert abs(float(values["engagement_length_left"][0]) - 170) < 3

    pad("1\n")  # The analysis cannot be typed over.
    assert stored(bench)["press_diagram_left"] == [False]
    bench.sheet.chosen.emit("press_diagram_left")
    bench.panel.overrule.click()
    assert submit(value=True, reason="Сбой датчика хода") is None
    step = next(each for each in draft_record(bench.inspection).steps if each.key == "press_diagram_left")
    assert (step.report.verdict, step.taken[0].reading.value, step.taken[0].reading.reason) == (
        "fail",
        True,
        "Сбой датчика хода",
    )
    (run,) = history.load(depot, bench.inspection.component.code).standing(Calculated)
    assert servicing.file_content(depot, run.event.files[0]) == file.read_bytes()


def test_a_failure_is_signed_as_failed_without_the_rest(begin, window, depot):
    bench = begin()
    pad("1450\n1450\n1450\n1450\n")
    bench.sheet.chosen.emit("")
    pad(f"{PIN}\n")
    assert "Не соответствует" in window.page.record_view.standing.text()
    assert history.load(depot, bench.inspection.component.code).state == "in-repair"


def test_a_spare_enter_shifts_no_reading(begin):
    bench = begin()
    pad("1440,1\n\n1440,2\n1440,3\n1440,4\n\n957\n")
    assert stored(bench) == {
        "back_to_back": ["1440.1", "1440.2", "1440.3", "1440.4"],
        "tread_diameter_left": ["957"],
    }


def test_a_value_typed_over_loses_its_verdict_and_is_saved_from_any_field(begin):
    bench = begin()
    pad("1440\n1440\n1440\n1440\n*1445")
    first, *_, last = bench.panel.grid.fields
    assert "в норме" not in first.verdict.text()
    last.take_focus()
    pad("\n")
    assert stored(bench)["back_to_back"][0] == "1445"
    assert "не в норме" in bench.last.text()


def test_readings_go_on_after_a_list_is_opened_and_closed(begin, window):
    bench = begin()
    for key in (Key.Key_F4, Key.Key_F2):
        press(key, Key.Key_Escape)
        pad("1440\n")
    assert stored(bench) == {"back_to_back": ["1440", "1440"]}


def test_a_scan_closes_a_menu_or_a_preview_but_not_a_form(window, depot):
    here, there = (passports.register(depot, "wheelset", {"number": number}).code for number in "12")
    window.open("component", here)
    window.page.inspect.menu().popup(QPoint())
    settle()
    pad(f"{there}\n")
    assert (window.page.component.code, inspection.unfinished(depot, here)) == (there, [])
    pick(window.page.print, "Бирка")
    pad(f"{here}\n")
    assert (window.page.component.code, dialog()) == (here, None)
    pick(window.page.record, "Записать пробег")
    pad(f"12{there}\n")
    assert (window.page.component.code, dialog().form.values()) == (here, {"total_km": "12"})
