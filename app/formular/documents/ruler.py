"""The test page: a frame and rulers that show whether a printer scales or shifts."""

from io import BytesIO

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from formular.documents.settings import SHEET, TagLayout
from formular.documents.tags import corner, page_size
from formular.documents.typesetting.lettering import LEADING, REGULAR, PdfCanvas, shrink
from formular.text import Language, _

_DOCUMENT = TagLayout(*SHEET)


def ruler_pdf(language: Language, layout: TagLayout | None = None) -> bytes:
    """For documents or, with a layout, for every place of a page of tags."""
    inset = 2 if layout else 10
    layout = layout or _DOCUMENT
    layout.check()
    output = BytesIO()
    canvas = PdfCanvas(output, pagesize=page_size(layout))
    canvas.setTitle(_("Test page")(language))
    width, height = layout.width - 2 * inset, layout.height - 2 * inset
    words = _(
        "The frame is {width}×{height} mm, {inset} mm from each edge. Print at 100 %.",
        width=float(width),
        height=float(height),
        inset=inset,
    )
    for place in range(layout.per_page):
        left, bottom = corner(layout, place)
        canvas.saveState()
        canvas.translate(left + inset * mm, bottom + (inset + height) * mm)
        _draw_rulers(canvas, width, height)
        size, lines = shrink(words(language), REGULAR, (4, 11), ((width - 11) * mm, (height - 9) * mm))
        canvas.setFont(REGULAR, size)
        for number, line in enumerate(lines):
            depth = (height + 7) / 2 * mm + (number + 0.8 - len(lines) / 2) * size * LEADING
            canvas.drawCentredString((width + 9) / 2 * mm, -depth, line)
        canvas.restoreState()
    canvas.save()
    return output.getvalue()


def _draw_rulers(canvas: Canvas, width: float, height: float) -> None:
    """From the frame's top left corner, in millimetres."""
    canvas.setLineWidth(0.15 * mm)
    canvas.rect(0, -height * mm, width * mm, height * mm)
    canvas.setFont(REGULAR, 6)
    for at in range(1, int(max(width, height))):
        length = (3.5 if at % 10 == 0 else 2.5 if at % 5 == 0 else 1.5) * mm
        if at < width:
            canvas.line(at * mm, 0, at * mm, -length)
        if at < height:
            canvas.line(0, -at * mm, length, -at * mm)
        if at % 10 == 0 and at < width - 2:
            canvas.drawCentredString(at * mm, -5.8 * mm, str(at))
        if at % 10 == 0 and at < height - 1:
            canvas.drawString(4 * mm, -at * mm - 2, str(at))
