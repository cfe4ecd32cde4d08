"""Tags for a label printer's roll or for A4 sheets. They use no grey: a thermal head has none."""

from collections.abc import Sequence
from io import BytesIO
from math import ceil

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from formular.documents.settings import SHEET, TagLayout, tag_layout
from formular.documents.typesetting.lettering import BOLD, LEADING, REGULAR, PdfCanvas, shrink
from formular.documents.typesetting.qr import DOT, MODULES, QUIET, draw_qr
from formular.errors import InputError
from formular.store.components import State
from formular.text import Language, Text, _, join
from formular.workshop.inspections.inspection import rejudged
from formular.workshop.ledger.codes import grouped
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.fitness import Fitness
from formular.workshop.progress import Progress, unwatched

_SIGNS: dict[State, str] = {"fit": "✔", "awaiting": "?", "in-repair": "", "scrapped": "✖"}
#: Left, bottom, width and height, in points.
_Box = tuple[float, float, float, float]


def tags_pdf(
    depot: Depot,
    codes: Sequence[str],
    language: Language,
    layout: TagLayout | None = None,
    start: int = 1,
    progress: Progress = unwatched,
) -> bytes:
    """`layout` defaults to the workstation's. `start` is the first free place on a sheet, counted by rows."""
    layout = layout or tag_layout(depot)
    layout.check(start)
    if not codes:
        raise InputError("code", _("a value is required"))
    output = BytesIO()
    canvas = PdfCanvas(output, pagesize=page_size(layout))
    canvas.setTitle(_("paper|Tags")(language))
    issuer = join([depot.today(), depot.shop.name], " · ")
    for place, code in enumerate(codes, start - 1):
        progress(place - start + 1, len(codes))
        if place >= start and place % layout.per_page == 0:
            canvas.showPage()
        canvas.saveState()
        canvas.translate(*corner(layout, place % layout.per_page))
        _draw_tag(canvas, rejudged(depot, code), issuer, layout, language)
        canvas.restoreState()
    canvas.save()
    return output.getvalue()


def page_size(layout: TagLayout) -> tuple[float, float]:
    return (SHEET[0] * mm, SHEET[1] * mm) if layout.sheet else (layout.width * mm, layout.height * mm)


def corner(layout: TagLayout, place: int) -> tuple[float, float]:
    """The lower left corner of a place on the page; places count from 0."""
    (across, down), (width, height) = layout.grid, page_size(layout)
    step_x, step_y, gap = (layout.width + layout.gap) * mm, (layout.height + layout.gap) * mm, layout.gap * mm
    row, column = divmod(place, across)
    return (
        (width - across * step_x + gap) / 2 + column * step_x,
        (height - down * step_y + gap) / 2 + (down - 1 - row) * step_y,
    )


def _draw_tag(
    canvas: Canvas, component: Component, issuer: Text, layout: TagLayout, language: Language
) -> None:
    width, height = layout.width * mm, layout.height * mm
    # Sizes are those of the 58×40 tag, times its scale.
    scale = min(layout.width / 58, layout.height / 40)
    unit, edge = scale * mm, max(1.5, 2 * scale) * mm
    if layout.sheet:
        canvas.setLineWidth(0.2)
        canvas.setDash([1, 3])
        canvas.rect(0, 0, width, height)
        canvas.setDash([])
    band = height - edge - 7.5 * unit
    _draw_state(canvas, component.fitness, (edge, band, width - 2 * edge, 7.5 * unit), language)

    # Whole printer dots, counted from the top left corner, keep every module equally wide.
    module = int(23 * unit / (MODULES + 2 * QUIET) / DOT) * DOT
    side, quiet = MODULES * module, QUIET * module + DOT
    left = ceil(max(edge, quiet) / DOT) * DOT
    top = height - ceil((height - band + 0.25 * unit + quiet) / DOT) * DOT  # The band's frame is outside it.
    draw_qr(canvas, component.code, left, top, module)
    code_top = top - side - quiet
    _write(
        canvas,
        grouped(component.code),
        BOLD,
        8.5 * scale,
        (edge, code_top - 3.7 * unit, width - 2 * edge, 3.7 * unit),
    )
    _write(
        canvas,
        issuer(language),
        REGULAR,
        5.5 * scale,
        (edge, code_top - 6.2 * unit, width - 2 * edge, 2.5 * unit),
    )

    x = left + side + quiet
    room, top = width - edge - x, band - 1.2 * unit
    column = top - code_top
    for words, font, size, share in (
        (component.form.title(language), REGULAR, 7.5, 0.18),
        (component.number, BOLD, 14, 0.42),
        (_details(component)(language), REGULAR, 6, 0.4),
    ):
        top -= column * share
        _write(canvas, words, font, size * scale, (x, top, room, column * share))


def _details(component: Component) -> Text:
    """The drawing, and the protocol that the state rests on."""
    fitness = component.fitness
    grounds = [fitness.grounds] if fitness.grounds else fitness.failures
    protocol = [
        _("Protocol {number} of {day}", number=record.number, day=record.signed and record.signed.date())
        for record in grounds[-1:]
    ]
    return join([component.attributes.get("drawing"), *protocol], "\n")


def _draw_state(canvas: Canvas, fitness: Fitness, box: _Box, language: Language) -> None:
    """Fit is a plain frame, awaiting a broken one, repair is striped and scrap is solid black."""
    left, bottom, width, height = box
    state = fitness.state
    words = f"{_SIGNS[state]} {fitness.title(language).upper()}".strip()
    inset = height * (1.25 if state == "in-repair" else 0.25)
    canvas.saveState()
    canvas.setLineWidth(height / 16)
    if state == "in-repair":
        _draw_stripes(canvas, box, inset)
    canvas.setDash([height / 5, height / 7] if state == "awaiting" else [])
    canvas.rect(*box, fill=int(state == "scrapped"))
    canvas.setFillGray(int(state == "scrapped"))
    size, lines = shrink(
        words.replace(" ", "\u00a0"), BOLD, (3, height * 0.68), (width - 2 * inset - 4, height)
    )
    canvas.setFont(BOLD, size)
    canvas.drawCentredString(
        left + width / 2, bottom + height / 2 - size * 0.36, lines[0].replace("\u00a0", " ")
    )
    canvas.restoreState()


def _draw_stripes(canvas: Canvas, box: _Box, reach: float) -> None:
    """At both ends of the box."""
    left, bottom, width, height = box
    canvas.saveState()
    ends = canvas.beginPath()
    for x in (left, left + width - reach):
        ends.rect(x, bottom, reach, height)
    canvas.clipPath(ends, stroke=0)
    canvas.setLineWidth(height / 5.5)
    canvas.setLineCap(2)
    for step in range(-2, int(2 * width / height) + 1):
        x = left + step * height / 2
        canvas.line(x, bottom, x + height, bottom + height)
    canvas.restoreState()


def _write(canvas: Canvas, words: str, font: str, size: float, box: _Box) -> None:
    left, bottom, width, height = box
    size, lines = shrink(words, font, (min(size, 4.5), size), (width, height))
    top = bottom + (height + len(lines) * size * LEADING) / 2
    canvas.setFont(font, size)
    for number, line in enumerate(lines):
        canvas.drawString(left, top - size * (0.95 + number * LEADING), line)
