"""Printing a PDF at its true size through the system's dialog."""

import sys

from msgspec.structs import replace
from PySide6.QtCore import QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPageLayout, QPageSize, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QDialog, QWidget

from formular.documents import settings
from formular.documents.settings import Medium, Printer
from formular.errors import Refusal
from formular.text import _
from formular.ui.common.context import Context
from formular.ui.common.tasks import run_task
from formular.ui.paper.raster import Pages
from formular.workshop.progress import Cancelled, Progress, unwatched

#: Twice a label printer's 203 dpi, so that a QR module stays a whole number of its dots.
DPI = 406
_MM = 25.4 / 72
#: Paper may be this many millimetres smaller than the page: only the margin is lost.
_SLACK = 2
#: Qt's own dialog can print to a file. The system's, elsewhere, does not open without a printer.
_OWN_DIALOG = sys.platform == "linux"


def ask_and_print(
    context: Context, parent: QWidget, pages: Pages, title: str, medium: Medium
) -> QPrintDialog:
    if not _OWN_DIALOG and not QPrinterInfo.availablePrinterNames():
        raise Refusal(_("No printer is installed. Add one in the system's settings, or save the PDF."))
    remembered = settings.printer(context.depot, medium)
    printer = prepare(pages, remembered, title)
    dialog = QPrintDialog(printer, parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setMinMax(1, pages.count)

    def accepted() -> None:
        _ask_for_paper(printer, pages)  # The dialog has put the queue's default paper in its place.
        if printer.printerName() and not printer.outputFileName():
            settings.set_printer(context.depot, medium, replace(remembered, name=printer.printerName()))
        run_task(
            context,
            _("Printing…"),
            lambda _depot, progress: send(printer, pages, remembered, progress),
            lambda _nothing: context.notify(_("Sent to the printer.")),
        )

    dialog.accepted.connect(accepted)
    QDialog.open(dialog)
    return dialog


def prepare(pages: Pages, remembered: Printer, title: str) -> QPrinter:
    """The remembered printer, if it is still there, with the document's own paper."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    if remembered.name in QPrinterInfo.availablePrinterNames():
        printer.setPrinterName(remembered.name)
    printer.setDocName(title)
    _ask_for_paper(printer, pages)
    return printer


def _ask_for_paper(printer: QPrinter, pages: Pages) -> None:
    """A driver that lacks this size keeps its own."""
    printer.setFullPage(True)
    width, height = (round(side * _MM, 1) for side in pages.size)
    if sorted((width, height)) == list(settings.SHEET):
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        turned = QPageLayout.Orientation.Landscape if width > height else QPageLayout.Orientation.Portrait
    else:
        exactly = QPageSize.SizeMatchPolicy.ExactMatch
        printer.setPageSize(QPageSize(QSizeF(width, height), QPageSize.Unit.Millimeter, "", exactly))
        turned = QPageLayout.Orientation.Portrait
    printer.setPageOrientation(turned)
    printer.setPageMargins(QMarginsF())


def send(printer: QPrinter, pages: Pages, offsets: Printer, progress: Progress = unwatched) -> None:
    """Never scaled: a page starts at the paper's corner, moved by the offsets."""
    printer.setFullPage(True)
    _refuse_small_paper(printer, pages)
    order, painter = _order(printer, pages.count), QPainter()
    failed = Refusal(_("The printer or the file did not take the job."))
    if not painter.begin(printer):
        raise failed
    try:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        dots = printer.resolution()
        for done, index in enumerate(order):
            progress(done, len(order))
            if done and not printer.newPage():
                raise failed
            image = pages.image(index, DPI, smooth=False)
            inches = (offsets.right / 25.4, offsets.down / 25.4, image.width() / DPI, image.height() / DPI)
            painter.drawImage(QRectF(*(each * dots for each in inches)), image)
    except Cancelled:
        printer.abort()
        raise
    finally:
        ended = painter.end()
    if not ended or printer.printerState() == QPrinter.PrinterState.Error:
        raise failed


def _refuse_small_paper(printer: QPrinter, pages: Pages) -> None:
    paper = printer.pageLayout().fullRect(QPageLayout.Unit.Millimeter)
    width, height = (side * _MM for side in pages.size)
    if paper.width() < width - _SLACK or paper.height() < height - _SLACK:
        raise Refusal(
            _(
                "The page is {page} mm and the paper {paper} mm, so the print would be cut off. "
                "Choose other paper in the printer's properties.",
                page=f"{width:.0f}×{height:.0f}",
                paper=f"{paper.width():.0f}×{paper.height():.0f}",
            )
        )


def _order(printer: QPrinter, count: int) -> list[int]:
    """The pages that the dialog asked for, with the copies that the driver cannot make itself."""
    ranges = printer.pageRanges()
    order = [index for index in range(count) if ranges.isEmpty() or ranges.contains(index + 1)]
    if not order:
        raise Refusal(_("The document has no such pages."))
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        order.reverse()
    return order if printer.supportsMultipleCopies() else order * printer.copyCount()
