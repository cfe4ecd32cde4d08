import subprocess
import sys

import pytest
from PIL import ImageChops
from PySide6.QtCore import Qt
from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QLineEdit, QWidget

from formular.documents import papers, settings
from formular.documents.ruler import ruler_pdf
from formular.documents.settings import Printer, TagLayout
from formular.errors import Refusal
from formular.ui import paper
from formular.ui.common import files
from formular.ui.common.context import Context
from formular.ui.common.i18n import say, set_language
from formular.ui.common.tasks import stop_tasks
from formular.ui.inspection.record_view import RecordView
from formular.ui.paper import printing
from formular.ui.paper.preview import Preview
from formular.ui.paper.raster import Pages
from formular.ui.paper.showing import show_test_page
from formular.workshop.ledger import history
from tests.documents import samples
from tests.documents.reading import image, lacking, pages, scanned, size_mm
from tests.support import repairs
from tests.support.depot import signed
from tests.support.window import dialog


@pytest.fixture
def context(qtbot, depot):
    window = QWidget()
    qtbot.addWidget(window)
    window.show()
    made = Context(depot, window)
    yield made
    stop_tasks(made)
    while left := dialog():  # An open preview would take the next test's keys.
        left.done(0)


def ready(qtbot, preview):
    qtbot.waitUntil(lambda: bool(preview.pdf), timeout=30_000)
    return preview.pdf


def save_to(monkeypatch, path):
    monkeypatch.setattr(files, "ask_save_path", lambda *_arguments: path)


def test_the_package_is_light_to_import():
    code = "import sys, formular.ui.paper; print(*{'reportlab', 'pypdfium2', 'qrcode'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""


def test_a_protocol_is_read_and_saved_by_keyboard(qtbot, context, monkeypatch, tmp_path):
    record = signed(context.depot)
    preview = paper.show_protocol(context, record.id)
    view, fitted = preview.view, preview.view.zoom
    assert preview.isVisible() and preview.focusWidget() is view and scanned(preview.pdf) == [record.id]
    assert view.grab().toImage().pixelColor(30, 30).name() == "#ffffff"
    qtbot.keyClick(view, Qt.Key.Key_Plus)
    assert view.zoom > fitted
    qtbot.keyClick(view, Qt.Key.Key_End)
    assert view.page == len(pages(preview.pdf)) > 1
    save_to(monkeypatch, tmp_path / "p.pdf")
    qtbot.keyClick(view, Qt.Key.Key_Return)
    assert not (tmp_path / "p.pdf").exists()
    qtbot.keyClick(preview.save_button, Qt.Key.Key_Return)
    assert (tmp_path / "p.pdf").read_bytes() == preview.pdf
    save_to(monkeypatch, tmp_path / "none" / "p.pdf")
    preview.save_button.click()
    assert preview.isVisible() and preview.message.property("tone") == "fail"
    qtbot.keyClick(view, Qt.Key.Key_Escape)
    assert not preview.isVisible()


def test_each_document_opens_in_the_documents_language(qtbot, context):
    depot = context.depot
    depot.set_setting(settings.LANGUAGE, "en")
    record = samples.sign(samples.opened(depot, "wheelset-periodic"))
    assert not lacking(paper.show_defect_list(context, record.id).pdf, "Defect list")
    assert not lacking(
        paper.show_blank(context, "wheelset-arrival", record.component).pdf, "Checklist", "0042"
    )
    assert not lacking(paper.show_passport(context, record.component).pdf, "PASSPORT")
    assert scanned(paper.show_report(context, samples.example("press-fit"), record.component).pdf) == [
        record.component
    ]
    act = paper.show_act(context, [record.id])
    qtbot.keyClicks(act.findChild(QLineEdit), "12")
    assert not lacking(act.pdf, "ACT No. 12")


def offered(context, code):
    return {
        say(title): action for title, action in paper.papers_of(context, history.load(context.depot, code))
    }


def test_a_part_is_offered_the_forms_that_it_has(qtbot, context):
    set_language("ru")
    beam = offered(context, samples.register(context.depot, "balance-beam"))
    assert not lacking(ready(qtbot, beam["Паспорт партии"]()), "Паспорт партии П-17")
    assert next(iter(offered(context, samples.register(context.depot, "wheelset")))) == "Бирка"
    scrapped = offered(context, repairs.arrive(context.depot, defects="521"))
    assert list(scrapped)[:4] == [
        "Натурный колёсный листок",
        "Бирка",
        "Паспорт",
        "Акт исключения из инвентаря",
    ]
    assert not lacking(ready(qtbot, scrapped["Акт исключения из инвентаря"]()), "ВУ-89", "521")


def test_the_first_button_of_a_record_gives_the_paper_of_its_work(qtbot, window, depot):
    arrival = history.load(depot, repairs.arrive(depot)).records[0]
    for record, title, others in (
        (arrival, "Натурный колёсный листок", True),
        (signed(depot), "Протокол", False),
    ):
        window.context.go("inspection", record.id)
        view = window.findChild(RecordView)
        assert (view.paper_button.text(), view.other_papers.isVisible()) == (title, others)
        qtbot.keyClick(view.paper_button, Qt.Key.Key_Return)
        preview = next(each for each in window.findChildren(Preview) if each.isVisible())
        assert pages(ready(qtbot, preview))[0].count(title) > 1
        preview.reject()


def test_a_foreman_goes_from_the_rail_to_last_nights_vibration_report(qtbot, window, depot):
    depot.clock.move(hours=12)
    repairs.arrive(depot, vibration="reject")
    depot.clock.move(hours=12)
    window.rail["journals"].click()
    table = window.focusWidget()
    assert [name for name, _book in table.rows] == list(papers.books())
    while table.current()[0] != "vibration":
        qtbot.keyClick(table, Qt.Key.Key_Down)
    qtbot.keyClick(table, Qt.Key.Key_Return)
    preview = window.findChild(Preview)
    assert not lacking(ready(qtbot, preview), "03.03.2026", "Всего записей: 0")
    preview.earlier.click()
    ready(qtbot, preview)
    qtbot.keyClicks(preview.shift, "20-8")
    qtbot.keyClick(preview.shift, Qt.Key.Key_Return)
    assert not lacking(ready(qtbot, preview), "02.03.2026, смена 20:00–08:00", "0060-55811-14 входной брак")


def test_tags_follow_their_options_and_remember_the_size(qtbot, context):
    code = samples.register(context.depot, "spring")
    preview = paper.show_tags(context, [code, code])
    assert size_mm(preview.pdf) == (58, 40)
    preview.layout_box.preset.choose((100, 50))
    preview.layout_box.stock.choose(True)
    preview.start.setValue(10)
    assert size_mm(preview.pdf) == (210, 297) and len(pages(preview.pdf)) == 2
    assert settings.tag_layout(context.depot) == TagLayout(100, 50, sheet=True)
    many = paper.show_tags(context, [code] * 40)
    assert not many.print_button.isEnabled()
    assert len(pages(ready(qtbot, many))) == 4


def test_a_journal_follows_its_period_and_saves_as_a_table(qtbot, context, monkeypatch, tmp_path):
    record = signed(context.depot)
    preview = paper.show_journal(context, "inspections")
    assert not lacking(ready(qtbot, preview), record.number)
    save_to(monkeypatch, tmp_path / "j.csv")
    preview.table_button.click()
    qtbot.waitUntil(lambda: "j.csv" in preview.message.text(), timeout=30_000)
    assert record.number in (tmp_path / "j.csv").read_text(encoding="utf-8")
    preview.earlier.click()
    assert not lacking(ready(qtbot, preview), "с 01.02.2026 по 28.02.2026", "Всего записей: 0")
    preview.first.setText("31.02.2026")
    qtbot.keyClick(preview.first, Qt.Key.Key_Return)
    assert "31.02.2026" in preview.message.text() and not preview.save_button.isEnabled()


def test_settings_are_stored_as_they_change(qtbot, context):
    settings.set_printer(context.depot, "tags", Printer("Unplugged", 0, 2))
    page = paper.PrintingSettings(context)
    qtbot.addWidget(page)
    page.show()
    page.language.choose("en")
    for number, typed in ((page.tags.right, "-1,5"), (page.documents.down, "0.5")):
        number.selectAll()
        qtbot.keyClicks(number, typed)
        qtbot.keyClick(number, Qt.Key.Key_Return)
    assert context.document_language == "en"
    assert settings.printer(context.depot, "tags") == Printer("Unplugged", -1.5, 2)
    assert settings.printer(context.depot, "documents") == Printer("", 0, 0.5)
    page.tags.test_button.click()
    assert size_mm(context.window.findChild(Preview).pdf) == (58, 40)


@pytest.mark.parametrize(("layout", "frame"), [(None, (10, 10, 200, 287)), (TagLayout(), (2, 2, 56, 38))])
def test_a_page_prints_at_true_size_with_the_offsets(qapp, tmp_path, layout, frame):
    page, offsets = Pages(ruler_pdf("ru", layout)), Printer("Gone", right=1.5, down=-1)
    printer = printing.prepare(page, offsets, "Test")
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printing.send(printer, page, offsets)
    ink = ImageChops.invert(image((tmp_path / "printed.pdf").read_bytes(), dpi=254)).getbbox()
    expected = [edge + shift for edge, shift in zip(frame, (1.5, -1) * 2, strict=True)]
    assert [dots / 10 for dots in ink] == pytest.approx(expected, abs=0.3)


def test_small_paper_and_a_failed_job_are_told(qapp, tmp_path):
    page = Pages(ruler_pdf("ru"))
    printer = printing.prepare(page, Printer(), "Test")
    printer.setOutputFileName(str(tmp_path / "none" / "printed.pdf"))
    with pytest.raises(Refusal, match="did not take"):
        printing.send(printer, page, Printer())
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A5))
    with pytest.raises(Refusal, match="cut off"):
        printing.send(printer, page, Printer())


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the dialog is the system's own")
def test_print_goes_through_the_dialog_and_prints_the_pages_chosen(qtbot, context, tmp_path):
    codes = [samples.register(context.depot, "spring") for _ in range(3)]
    preview = paper.show_tags(context, codes)
    preview.print_button.click()
    asked = preview.findChild(QPrintDialog)
    asked.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
    asked.printer().setFromTo(2, 2)
    asked.printer().setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
    with qtbot.waitSignal(context.notified, timeout=30_000):
        asked.done(QPrintDialog.DialogCode.Accepted)
    printed = (tmp_path / "printed.pdf").read_bytes()
    assert len(pages(printed)) == 1 and scanned(printed) == [codes[1]]
    assert size_mm(printed) == pytest.approx((58, 40), abs=0.3)


def test_print_says_so_when_the_systems_dialog_has_no_printer(context, monkeypatch):
    monkeypatch.setattr(printing, "_OWN_DIALOG", False)
    monkeypatch.setattr(printing.QPrinterInfo, "availablePrinterNames", list)
    set_language("en")
    show_test_page(context, "documents").print_button.click()
    assert "No printer is installed" in dialog().text()
