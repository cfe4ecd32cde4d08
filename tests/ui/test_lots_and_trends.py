"""The screens of lots and trends, as a user drives them."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from formular.errors import Refusal
from formular.ui import paper
from formular.ui.common.context import Context
from formular.ui.common.dialogs import FormDialog
from formular.ui.common.i18n import set_language
from formular.ui.lots import LotsPage, new_lot
from formular.ui.trends import PartTrends, ShopTrendsPage
from formular.workshop.ledger import history
from formular.workshop.lots import draws
from formular.workshop.parts import servicing
from tests.support.depot import PIN
from tests.support.lots import OFF_CENTRE, Work


@pytest.fixture
def context(depot, qtbot):
    set_language("en")
    window = QWidget()
    qtbot.addWidget(window)
    made = Context(depot, window)
    made.visited = []
    made.asked.connect(lambda place, arguments: made.visited.append((place, *arguments)))
    return made


@pytest.fixture
def work(depot):
    return Work(depot)


@pytest.fixture
def show(context, qtbot):
    def shown(page_type):
        page = page_type(context)
        qtbot.addWidget(page)
        context.changed.connect(page.refresh)
        page.show()
        page.open()
        return page

    return shown


def answer(context, pin="", **values):
    (dialog,) = (each for each in context.window.findChildren(FormDialog) if each.isVisible())
    dialog.form.fill(values)
    if pin:
        dialog.pin_box.pin.setText(pin)
    dialog.ok.click()
    return dialog


def test_from_a_days_output_to_suspension_and_back(context, work, show, depot, monkeypatch):
    page = show(LotsPage)
    panel = page.panel
    assert not panel.isVisible()
    page.new_button.click()
    assert "nothing of this kind was accepted" in answer(context).problem.text()
    work.accepted(3)
    answer(context, name="<b>Monday</b>")
    assert context.visited == [("lots", panel.lot.id)]
    assert panel.title.text() == "<b>Monday</b>"

    panel.test_button.click()
    assert context.visited[-1] == (
        "inspection",
        draws.open_test(depot, panel.lot, panel.lot.waiting[0].code).id,
    )
    work.test_sample(panel.lot, OFF_CENTRE)
    page.refresh()
    panel.repeat_button.click()
    assert (len(panel.sample.rows), panel.repeat_button.isVisible()) == (3, False)
    work.test_sample(panel.lot, OFF_CENTRE)
    page.refresh()
    assert "Acceptance suspended" in panel.standing.text()

    acts = []
    monkeypatch.setattr(paper, "show_act", lambda _context, ids: acts.append(ids))
    panel.act_button.click()
    assert acts == [[each.record.id for each in panel.lot.specimens]]

    panel.close_button.click()
    assert "wrong PIN" in answer(context, "1111", reason="Lathe aligned").problem.text()
    answer(context, PIN)
    assert "Lathe aligned" in panel.standing.text()
    assert draws.suspensions(depot, "wheelset") == []


def test_a_selection_shows_its_sample_size_before_the_draw(context, work, depot):
    codes = work.parts(11)
    assert "To be drawn: 2, at equal steps" in new_lot(context, codes).problem.text()
    answer(context)
    assert draws.page(depot)[0].members == tuple(codes)
    with pytest.raises(Refusal, match="one kind"):
        new_lot(context, codes + Work(depot, "spring").parts(1))


def test_a_small_lot_asks_for_further_days(context, work, show, depot):
    work.accepted(2)
    work.tested(work.lot(work.parts(1)), **OFF_CENTRE)
    page = show(LotsPage)
    page.panel.repeat_button.click()
    answer(context)
    assert len(page.panel.lot.waiting) == 2


def test_opening_a_lot_selects_it(work, show):
    first, _second = (work.lot(work.parts(1)) for _each in range(2))
    page = show(LotsPage)
    page.open(first.id)
    page.refresh()
    assert page.panel.lot.id == first.id


def test_the_metrologist_enters_the_springs_interval(context, show):
    page = show(LotsPage)
    page.schedule.select_where(lambda test: test.plan.kind == "spring")
    page.interval_button.click()
    answer(context, PIN, months="6", document="Order 7")
    assert (page.schedule.rows[0].plan.kind, str(page.schedule.rows[0].due)) == ("spring", "2026-09-02")


def test_a_part_opens_on_what_wears_out_first(context, work, depot, qtbot):
    (code,) = work.parts(1)
    tab = PartTrends(context)
    qtbot.addWidget(tab)
    tab.show_component(history.load(depot, code))
    assert "No measurements" in tab.chart.message.text()
    for km, wear in ((10_000, "4"), (20_000, "5"), (30_000, "6"), (40_050, "7")):
        servicing.note_mileage(depot, code, km)
        work.inspect(code, "wheelset-arrival", {"tread_wear": wear})
        depot.clock.move(days=30)
    tab.show_component(history.load(depot, code))
    tab.axis.choose("mileage")
    assert "Tread wear, left” reaches 9 mm at about 60 thousand km" in tab.outlook.text()
    tab.show_component(history.load(depot, work.parts(1)[0]))
    assert (tab.chart.plot, tab.outlook.text()) == (None, "")


def test_a_failure_opens_its_chart_or_its_record(context, work, show, qtbot):
    page = show(ShopTrendsPage)
    assert page.run_chart.plot is None
    record = work.inspect(work.parts(1)[0], "wheelset-arrival", {"tread_wear": "10", "wheel_sound": False})
    work.accepted(1)
    page.refresh()
    page.failures.open_current()
    assert page.run_chart.plot.series[0].y == (10, 10)
    assert max(page.histogram.plot.series[0].y) == 2
    page.failures.selectRow(1)
    page.failures.open_current()
    assert context.visited == [("inspection", record.id)]

    page.first.setText("31.02.2026")
    qtbot.keyClick(page.first, Qt.Key.Key_Return)
    assert "not a date" in page.problem.text()
    assert (page.run_chart.plot, page.failures.rows) == (None, [])
