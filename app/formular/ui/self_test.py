"""Proves that an installation works: the window, the rules, the database, the documents."""

import tempfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QMenu, QMessageBox, QTableView

from formular.errors import Refusal
from formular.exchange.inputs import load_example
from formular.standards import catalog
from formular.store.drivers import hub_driver_is_whole
from formular.text import Language, Text, _
from formular.ui.application import qt_application
from formular.ui.common.i18n import set_language
from formular.ui.guide import Guide
from formular.ui.main_window import MainWindow
from formular.ui.places import PLACES
from formular.workshop import people
from formular.workshop.files import write_file
from formular.workshop.inspections import drafting, signing
from formular.workshop.inspections.sheets import parse_sheet
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.record import Shop
from formular.workshop.parts import passports

_SHEET = {
    "checklist": "wheelset-acceptance",
    "component": {"number": "0000-00000-00", "design_speed_kmh": 120, "gauge_mm": 1520},
    "readings": {"back_to_back": ["1440,2", "1440,5", "1440,1", "1442,1"]},
}


def self_test(spoken: Language) -> Iterator[Text]:
    """Yields each part that works, and raises at the first that does not."""
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,  # Windows keeps open files.
        Depot(Path(folder, "формуляр.db")) as depot,
    ):
        people.set_up(depot, Shop(name="Образец"), "Приёмщик", "", "0000")
        inspection = drafting.record(depot, parse_sheet(_SHEET))
        _expect(inspection.judgement.verdict == "fail", _("judging"))
        signing.sign(inspection, "fail", people.approve(depot, depot.author.id, "0000"))
        yield _("judging")
        for key in catalog.checklist_keys():
            catalog.checklist(key)
        for name in catalog.calculation_names():
            form = catalog.calculation_form(name)
            _expect(bool(catalog.calculation(name)(load_example(name)).results), form.title)
        yield _("checklists and calculations")
        _make_files(depot, inspection.id, inspection.component.code, Path(folder))
        yield _("documents and tables")
        _expect(hub_driver_is_whole(), _("the PostgreSQL driver, with TLS"))
        yield _("the PostgreSQL driver, with TLS")
        shown = {"inspection": inspection.id, "component": inspection.component.code}
        shown |= {
            kind: passports.register(depot, kind, {"number": "1"}).code
            for kind in PLACES.keys() & catalog.kinds()
        }
        _open_screens(depot, spoken, {place: (code,) for place, code in shown.items()})
        yield _("window")


def _make_files(depot: Depot, inspection: str, code: str, folder: Path) -> None:
    import pypdfium2

    from formular.documents.protocol import protocol_pdf
    from formular.documents.tags import tags_pdf
    from formular.exchange.tables.reading import read_source
    from formular.exchange.tables.spreadsheets import write_table

    for name, pdf in (
        ("protocol", protocol_pdf(signing.protocol(depot, inspection), "ru")),
        ("tag", tags_pdf(depot, [code], "ru")),
    ):
        write_file(folder / f"{name}.pdf", pdf)
        with closing(pypdfium2.PdfDocument(pdf)) as document:
            _expect("Колёсная пара" in document[0].get_textpage().get_text_range(), _("documents and tables"))
    write_table(folder / "table.xlsx", ["Номер"], [["00123"]], "ru")
    _expect(read_source(folder / "table.xlsx").table.rows == (("00123",),), _("documents and tables"))


def _open_screens(depot: Depot, spoken: Language, arguments: dict[str, tuple[str, ...]]) -> None:
    application = qt_application()
    set_language(spoken)
    for kind in (QTableView, QMenu, QMessageBox):  # Windows has a font of its own for each.
        _expect(application.font(kind()) == application.font(), _("window"))
    window = MainWindow(depot)
    window.show()
    for place in PLACES:
        window.open(place, *arguments.get(place, ()))
        application.processEvents()
        _expect(window.page.isVisible() and not window.grab().isNull(), _("window"))
    guide = Guide(window)
    guide.show()
    for tab in range(guide.tabs.count()):
        guide.tabs.setCurrentIndex(tab)
        _expect(guide.contents.count() > 1, _("window"))
    window.close()
    window.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _expect(holds: bool, part: Text) -> None:
    if not holds:
        raise Refusal(_("The self-test failed at: {part}", part=part))
