"""An A4 document being put together: letterhead, headings, tables, signatures, and every page's foot."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from io import BytesIO
from typing import Any

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus.doctemplate import BaseDocTemplate, PageTemplate
from reportlab.platypus.flowables import CondPageBreak, Flowable, KeepTogether, PageBreak, Spacer
from reportlab.platypus.frames import Frame

from formular.documents.typesetting.lettering import (
    BOLD,
    LEADING,
    REGULAR,
    PdfCanvas,
    load_fonts,
    shrink,
    width_of,
)
from formular.documents.typesetting.qr import MODULES, QUIET, draw_qr
from formular.documents.typesetting.table import Align, Cell, Table, as_cell, centred, set_table
from formular.text import BLANK, Language, Text, _, join, spell
from formular.workshop.ledger.codes import grouped
from formular.workshop.ledger.record import Author, Shop

#: The left margin leaves room for a binder.
LEFT, RIGHT, TOP, BOTTOM = 20 * mm, 10 * mm, 12 * mm, 17 * mm
BODY, SMALL, NOTE = 8.5, 7.5, 6.8
DASH = "—"
#: A gap to be filled in with a pen.
GAP = "_" * 14
_QR_COLUMN, _QR_MODULE = 34 * mm, 0.9 * mm
Row = Sequence[object]


class Paper:
    """`identity` stands at the foot of every page; `code` goes into the QR code of the first."""

    def __init__(
        self,
        language: Language,
        identity: Text,
        *,
        code: str = "",
        watermark: Text = BLANK,
        landscape: bool = False,
    ) -> None:
        load_fonts()
        self.language = language
        self.page = (A4[1], A4[0]) if landscape else A4
        self.width = self.page[0] - LEFT - RIGHT
        self._identity = join([watermark, identity], " · ")(language)
        self._code = code
        self._watermark = watermark(language)
        self._story: list[Flowable] = []
        #: Of the type that is set from now on.
        self.scale = 1.0
        #: Known once the PDF is made.
        self.pages = 0

    def add(self, *flowables: Flowable) -> None:
        self._story += flowables

    def space(self, millimetres: float) -> None:
        self.add(Spacer(0, millimetres * mm * self.scale))

    def new_page(self) -> None:
        self.add(PageBreak())

    def need(self, millimetres: float) -> None:
        """Go to the next page unless this much is left."""
        self.add(CondPageBreak(millimetres * mm))

    def letterhead(self, shop: Shop, beside: Text = BLANK) -> None:
        stamp = shop.stamp_code and _("Stamp code {code}", code=shop.stamp_code)
        corner = _QR_COLUMN if self._code else 0
        middle = 62 * mm if beside else 0
        lines = 7 if self._code else 1
        cells = [Cell(join([shop.name, shop.address, stamp], "\n"), lines=lines), "", beside]
        widths = [self.width - middle - corner - 4 * mm, 4 * mm, middle]
        self.add(set_table(widths, [], [cells], self.language, 8, ruled=False))

    def masthead(self, shop: Shop, title: Text, *below: object) -> None:
        """The letterhead and the title together beside the QR code, where room is short."""
        width = [self.width - _QR_COLUMN]
        stamp = shop.stamp_code and _("Stamp code {code}", code=shop.stamp_code)
        parts = [
            (Cell(join([shop.name, shop.address, stamp], " · "), lines=2), 7.5),
            (Cell(title, bold=True), 12.5),
            (Cell(join(below, "\n"), lines=4), 8.5),
        ]
        self.add(*(set_table(width, [], [[cell]], self.language, size, ruled=False) for cell, size in parts))

    def title(self, title: Text, *below: object) -> None:
        self.space(2)
        self.text(title, size=12.5, bold=True, align="centre")
        for line in filter(None, below):
            self.text(line, size=9.5, align="centre")
        self.space(2)

    def heading(self, text: object, need: float = 26) -> None:
        self.need(need)
        self.space(2.5)
        self.text(text, size=9, bold=True)
        self.space(0.5)

    def text(self, text: object, size: float = BODY, bold: bool = False, align: Align = "left") -> None:
        self.add(self._set([1], [], [[replace(as_cell(text), bold=bold, align=align)]], size, ruled=False))

    def note(self, text: object) -> None:
        self.text(text, NOTE)

    def boxed(self, text: object) -> None:
        """What the reader must not miss."""
        self.add(self._set([1], [], [[Cell(text, True, "centre", shaded=True)]], 9.5))

    def table(
        self, shares: Sequence[float], head: Row, rows: Iterable[Row], size: float = SMALL, above: Row = ()
    ) -> None:
        """`shares` divide the page's width. `above` is a row of headings over `head`."""
        heads = [
            [replace(as_cell(each), align="centre", shaded=True) for each in row]
            for row in (above, head)
            if row
        ]
        self.add(
            self._set(shares, heads, list(rows) or [[Cell(DASH, align="centre", span=len(shares))]], size)
        )

    def facts(self, pairs: Iterable[tuple[object, object]], size: float = 8) -> None:
        """Names and values, one pair a row."""
        self.table([38, 62], (), pairs, size)

    def pairs(self, pairs: Sequence[tuple[object, object]]) -> None:
        """Names and short values, two pairs a row."""
        half = (len(pairs) + 1) // 2
        padded = [*pairs, ("", "")]
        self.table([31, 19, 31, 19], (), ([*padded[at], *padded[half + at]] for at in range(half)), 7)

    def signatures(self, signers: Iterable[tuple[Text, Author, date | None]]) -> None:
        """A line for each: what they did, who they are, and the day. What is unknown is left for a pen."""
        captions = (_("form|position"), _("form|signature"), _("form|name"))
        shares = [22, 26, 16, 24, 12]
        for deed, person, day in signers:
            line = [deed, *map(centred, (person.position, "", person.name, day))]
            under = ["", *map(centred, (*captions, _("form|date")))]
            parts = [
                Spacer(0, 4 * mm),
                self._set(shares, [], [line], 8, ruled=False),
                _Underlines([self.width * share / 100 for share in shares]),
                self._set(shares, [], [under], 5.5, ruled=False),
            ]
            self.add(KeepTogether(parts))

    def pdf(self) -> bytes:
        """Once: the pages are let go as they are drawn, or a long journal would wait for the collector."""
        output = BytesIO()
        frame = Frame(LEFT, BOTTOM, self.width, self.page[1] - TOP - BOTTOM, 0, 0, 0, 0)
        document = BaseDocTemplate(
            output,
            pagesize=self.page,
            pageTemplates=[PageTemplate(frames=[frame], onPageEnd=self._finish_page)],
            title=self._identity,
            author="",
            subject="",
            creator="Formular",
            lang=self.language,
        )
        document.build(self._story, canvasmaker=partial(_Numbered, self))
        self.pages = document.page
        return output.getvalue()

    def draw_foot(self, canvas: Canvas, page: int, pages: int) -> None:
        count = _("Page {page} of {pages}", page=page, pages=pages)
        size, lines = shrink(self._identity, REGULAR, (5.5, NOTE), (self.width - 30 * mm, 6 * mm))
        line = BOTTOM - 3 * mm
        canvas.setLineWidth(0.4)
        canvas.line(LEFT, line, LEFT + self.width, line)
        canvas.setFont(REGULAR, size)
        for number, text in enumerate(lines, 1):
            canvas.drawString(LEFT, line - 1 - number * size * LEADING, text)
        canvas.setFont(REGULAR, NOTE)
        canvas.drawRightString(LEFT + self.width, line - 1 - NOTE * LEADING, count(self.language))

    def _set(
        self,
        shares: Sequence[float],
        head: Sequence[Row],
        rows: Sequence[Row],
        size: float,
        ruled: bool = True,
    ) -> Table:
        widths = [self.width * share / sum(shares) for share in shares]
        return set_table(widths, head, rows, self.language, size * self.scale, ruled)

    def _finish_page(self, canvas: Canvas, _document: object) -> None:
        canvas.saveState()
        canvas.doForm(f"foot{canvas.getPageNumber()}")
        if self._code and canvas.getPageNumber() == 1:
            side, middle, top = MODULES * _QR_MODULE, LEFT + self.width - 15 * mm, self.page[1] - TOP
            draw_qr(canvas, self._code, middle - side / 2, top, _QR_MODULE)
            canvas.setFont(REGULAR, 5.8)
            canvas.drawCentredString(middle, top - side - QUIET * _QR_MODULE - 5, grouped(self._code))
        if self._watermark:
            canvas.translate(self.page[0] / 2, self.page[1] / 2)
            canvas.rotate(50)
            canvas.setFillGray(0, alpha=0.14)
            canvas.setFont(BOLD, min(100, 220 * mm / width_of(self._watermark, BOLD, 1)))
            canvas.drawCentredString(0, -25, self._watermark)
        canvas.restoreState()


def on_one_page(begin: Callable[[], Paper], fill: Callable[[Paper], None]) -> bytes:
    """The type is made smaller until all fits. What would then be hard to read runs on at full size."""
    for scale in (1, 0.94, 0.88, 0.82, 0.76, 1):
        paper = begin()
        paper.scale = scale
        fill(paper)
        pdf = paper.pdf()
        if paper.pages == 1:
            break
    return pdf


def approval(person: Author, day: date | None) -> Text:
    """The corner in which a document is approved."""
    return join(
        [
            _("APPROVED"),
            person.position or GAP * 2,
            " ",
            join([GAP, person.name or f"/ {GAP}"], " "),
            " ",
            join([day or GAP, _("Seal")], "\u00a0" * 6),
        ],
        "\n",
    )


def or_dash(value: object) -> object:
    return value if spell(value, "en") else DASH


class _Numbered(PdfCanvas):
    """Every page refers to its foot, which is drawn only when the number of pages is known."""

    def __init__(self, paper: Paper, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._paper = paper

    def save(self) -> None:
        pages = self.getPageNumber() - 1
        for page in range(1, pages + 1):
            self.beginForm(f"foot{page}")
            self._paper.draw_foot(self, page, pages)
            self.endForm()
        super().save()


class _Underlines(Flowable):
    """A rule under every column but the first."""

    def __init__(self, widths: Sequence[float]) -> None:
        super().__init__()
        self._widths = widths

    def draw(self) -> None:
        self.canv.setLineWidth(0.4)
        left = self._widths[0]
        for width in self._widths[1:]:
            self.canv.line(left + 3, 0, left + width - 3, 0)
            left += width
