"""A freight wheelset's repair in the window, by keyboard."""

import pytest
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from formular.workshop import due
from formular.workshop.inspections import inspection
from formular.workshop.ledger import history
from formular.workshop.norms import instruments
from formular.workshop.sample.repair_figures import LOST
from tests.support.depot import PIN, approval, gauge
from tests.support.repairs import FREIGHT, arrive, certify, equip, finish, key, readings_of, ready, repaired
from tests.support.window import (
    Key,
    dialog,
    fill_blanks,
    pad,
    press,
    settle,
    submit,
    tab_to,
    walk,
    words,
    write,
)


def answer(window, **given):
    """Goes through the open checklist as a technician with an ordinary wheelset does."""
    bench = window.page.workbench

    def readings_for(step):
        asked = step.ask == "always" or {step.key, step.family} & given.keys()
        return readings_of(bench.inspection, step, given) if asked else []

    return walk(window, readings_for)


def receive(number):
    press(Key.Key_F6)
    pad(f"{number}\n")
    dialog().form.fill({"bearing_type": "cylindrical"})
    pad("\n")


def signed(window):
    pad(f"{PIN}\n")
    assert window.page.record_view.isVisible(), words(window.page)
    return window.page.record_view.protocol.record


def next_arrival(window, code):
    window.open("inspection", inspection.start(window.context.depot, code, key("arrival")).id)
    settle()
    return window.page.workbench


def click(bench, step):
    sheet = bench.sheet
    row, at = next(
        (row, at)
        for row, line in enumerate(sheet.lines)
        for at, cell in enumerate(line.cells)
        if cell.key == step
    )
    sheet.scrollToItem(sheet.item(row))
    QTest.mouseClick(sheet.viewport(), Qt.MouseButton.LeftButton, pos=sheet.cell_areas(row)[at].center())
    settle()


@pytest.mark.parametrize(
    ("found", "kind"),
    [({}, "current"), ({"medium_repair_on": "01.2019"}, "medium"), ({"rim_thickness": "21"}, "capital")],
)
def test_a_wheelset_goes_through_its_repair_on_an_empty_depot(window, depot, found, kind):
    certify(depot)
    receive("60-55811-14")
    answer(window, **found)
    arrival = signed(window)
    assert arrival.need.kind == kind
    (lost,) = (each for each in due.reminders(depot) if each.opens[-1] == "blanks")
    window.context.go(*lost.opens)
    assert fill_blanks({family: "\n".join(filter(None, edges)) for family, edges in LOST.items()}) is None
    window.open("inspection", arrival.id)
    tab_to(window.page.record_view.route.next)
    done = []
    while window.page.record_view.route.next:
        pad("\n")
        answer(window)
        done.append(signed(window))
    assert {each.verdict for each in done} == {"pass"}
    assert done[-1].checklist == key(kind)
    assert window.page.record_view.stamps.isVisible()
    assert history.load(depot, arrival.component).state == "fit"


class Keys(QObject):
    count = 0

    def eventFilter(self, watched, event):
        first = watched.isWidgetType() and watched is (watched.window().focusWidget() or watched)
        self.count += event.type() == QEvent.Type.KeyPress and first
        return False


def test_a_sound_arrival_costs_at_most_ten_keys_beyond_its_readings(window, depot):
    receive("60-55811-14")
    answer(window)
    signed(window)
    number = "60-55812-14"
    readings = ["1", "57550188", "1", "06,2024", *["1440"] * 4, "920", "920", "50", "50", "29", "29"]
    readings += ["3", "3", "0", "0", "0", "0", "0", "0", "1"]
    keys = Keys()
    QApplication.instance().installEventFilter(keys)
    pad(f"\n{number}\n\n")
    typed = iter(readings)
    while step := window.page.workbench.step:
        pad("\n" if step.ask == "optional" else f"{next(typed)}\n")
    record = signed(window)
    QApplication.instance().removeEventFilter(keys)
    assert (record.verdict, record.need.kind, next(typed, None)) == ("pass", "current", None)
    assert history.load(depot, record.component).number == "0060-55812-14"
    assert 0 < keys.count - len(number) - len("\n".join([*readings, PIN])) <= 10


def test_a_known_number_opens_with_its_next_operation_one_enter_away(window, depot):
    code = arrive(depot)
    press(Key.Key_F6)
    pad("60-55811-14\n\n")
    assert window.page.workbench.inspection.checklist.key == key(ready(depot, code)[0])


def test_a_saved_type_registers_the_next_number(window, depot):
    from formular.ui.repairs.arrival import save_template

    save_template(window.context, history.load(depot, arrive(depot, {"bearing_type": "tapered"})))
    submit(name="<b>Кассета</b>")
    press(Key.Key_F6)
    pad("60-7-14\n")
    assert dialog().template.currentText() == "<b>Кассета</b>"
    pad("\n")
    attributes = window.page.workbench.inspection.component.attributes
    assert (attributes["number"], attributes["bearing_type"]) == ("0060-7-14", "tapered")


def test_a_defect_is_picked_by_name_asks_for_its_size_and_the_repair_follows_the_typing(window, depot):
    receive(FREIGHT["number"])
    bench = window.page.workbench
    assert "flat_depth_right" not in {step.key for step in bench.inspection.judgement.steps}
    click(bench, "medium_marks")
    pad("1\n06,2024\n")
    click(bench, "defects")
    write("ползун\n\n")
    assert bench.step.key == "flat_depth_right"
    pad("0,9\n")
    assert "Текущий ремонт с обточкой" in bench.need.kind.text()
    pad("1,0\n")
    assert "Средний ремонт с обточкой" in bench.need.kind.text()
    assert "212" in bench.need.reasons.toolTip()


def test_the_foreman_orders_a_heavier_repair_and_the_route_grows(window, depot):
    receive(FREIGHT["number"])
    answer(window)
    signed(window)
    route = window.page.record_view.route
    assert key("mounting") not in route.buttons
    route.order.click()
    assert submit(kind="medium", reason="Шум") is None
    assert key("mounting") in route.buttons
    assert not route.buttons[key("medium")].isEnabled()


def test_the_sheet_pairs_the_sides_shows_limit_and_last_time_and_takes_typing(window, depot):
    equip(depot)
    bench = next_arrival(window, repaired(depot, rim_thickness_right="51.5", rim_thickness_left="48"))
    click(bench, "rim_thickness_left")
    pad("21,9")
    assert (bench.sheet.current, bench.sheet.typed) == ("rim_thickness_left", "21,9")
    pad("\n")
    line = next(each for each in bench.sheet.lines if each.title == "Толщина обода")
    assert [(each.text, each.tone) for each in line.cells] == [("", "muted"), ("21,9", "fail")]
    assert (line.bounds[0].min, line.last) == (22, ((51.5,), (48,)))
    assert bench.sheet.typed == ""


@pytest.mark.parametrize(("typed", "queried"), [("50,1", False), ("50,2", True), ("30", False)])
def test_a_rim_that_grew_by_more_than_the_gauges_error_is_queried(window, depot, typed, queried):
    equip(depot)
    instruments.save(depot, gauge(kind="rim-gauge", unit="mm", error="0.1"), approval(depot))
    bench = next_arrival(window, repaired(depot, rim_thickness="50.0"))
    click(bench, "rim_thickness_right")
    pad(f"{typed}\n")
    assert ("rim_thickness_right" not in bench.inspection.readings) == queried
    if queried:
        assert "было 50,0" in bench.panel.grid.message.text()
        pad("\n")
        assert "rim_thickness_right" not in bench.inspection.readings
        pad(f"{typed}\n")
    click(bench, "")
    assert ("было 50,0" in bench.summary.cautions.text()) == queried


def test_new_wheels_are_not_queried(window, depot):
    equip(depot)
    code = arrive(depot, rim_thickness="21")
    finish(depot, code, until=["capital"])
    opened = inspection.start(depot, code, key("capital"))
    assert not opened.doubt(opened.checklist.step("rim_thickness_right"), "76", "")


def test_stamps_of_a_later_forming_explain_a_thicker_rim(depot):
    equip(depot)
    code = repaired(depot, rim_thickness="30")
    depot.clock.move(days=400)
    opened = inspection.start(depot, code, key("arrival"))
    rim, forming = map(opened.checklist.step, ("rim_thickness_right", "forming_on"))
    opened.enter(forming, 0, "01.2020")
    assert opened.doubt(rim, "70", "")
    opened.enter(forming, 0, "01.2027")
    assert not opened.doubt(rim, "70", "")


def test_a_defect_picked_later_joins_the_earlier_one(window):
    receive(FREIGHT["number"])
    bench = window.page.workbench
    click(bench, "defects")
    pad("516\n")
    click(bench, "defects")
    write("ползун\n\n")
    assert bench.inspection.values()["defects"] == ["212 516"]


@pytest.mark.parametrize(
    ("typed", "said"), [("6/24", ""), ("13,2024", "месяца 13"), ("06,2042", "01.06.2042")]
)
def test_a_stamped_date_is_taken_from_the_pad_or_refused_at_once(window, typed, said):
    receive("60,55811,14")
    bench = window.page.workbench
    click(bench, "medium_marks")
    pad(f"1\n{typed}\n")
    assert said in bench.panel.grid.message.text()
    assert bench.inspection.values().get("medium_repair_on") == (None if said else ["2024-06-01"])
    assert bench.inspection.component.number == FREIGHT["number"]


def test_a_release_that_was_begun_too_soon_is_begun_again_by_one_button(window, depot):
    equip(depot)
    code = arrive(depot)
    early = inspection.start(depot, code, key("current"))
    finish(depot, code, until=["current"])
    window.open("inspection", early.id)
    click(window.page.workbench, "")
    window.page.workbench.summary.begin_again.click()
    answer(window)
    assert signed(window).verdict == "pass"
