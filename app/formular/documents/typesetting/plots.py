"""A report's plot, as vectors that stay readable in black and white."""

from collections.abc import Iterator
from itertools import cycle

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus.flowables import Flowable

from formular.documents.typesetting.axes import Axis, linear, logarithmic, round_step
from formular.documents.typesetting.lettering import REGULAR, shrink, width_of
from formular.documents.typesetting.paper import Paper
from formular.rules.report import Plot, Series
from formular.text import Language, Text, _, join, spell

_LEFT, _RIGHT, _BELOW, _ABOVE = 14 * mm, 6 * mm, 10 * mm, 6 * mm
_HEIGHT, _TALLEST = 62 * mm, 210 * mm
_SIZE, _LEGEND_LINE = 6.8, 3.6 * mm
#: A true-scale plot wider than the page is continued in up to this many strips.
_STRIPS = 6
#: Points closer on paper than this are drawn as one.
_GRAIN = 0.04 * mm
_INKS = ("#000000", "#1c5fa8", "#2b7a3d", "#7a3e9d", "#8a5a00")
_LINE_DASHES: tuple[list[float], ...] = ([], [7, 1.5], [1, 1.5], [6, 1.5, 1, 1.5], [3, 1])
_LIMIT_DASHES: tuple[list[float], ...] = ([4, 3], [8, 2, 1.5, 2], [1.5, 2.5], [10, 4])
_RED = "#c01818"
_Pen = tuple[str, float, list[float]]


def add_plot(paper: Paper, plot: Plot) -> None:
    xs = [*(x for series in plot.series for x in series.x), *(mark.x for mark in plot.marks)]
    ys = [
        *(y for series in plot.series for y in series.y),
        *(mark.y for mark in plot.marks),
        *(plot.band or ()),
    ]
    room = paper.width - _LEFT - _RIGHT
    figures = list(_at_true_scale(plot, xs, ys, room, paper.language))
    note = _scale_note(plot, bool(figures))
    if not figures:
        x_axis = logarithmic(xs) if plot.log_x else linear(xs)
        y_axis = logarithmic(ys) if plot.log_y else linear(ys)
        figures = [_Figure(plot, x_axis, y_axis, (room, _HEIGHT), paper.language)]
    for figure in figures:
        paper.heading(plot.title, need=figure.height / mm + 20)
        paper.add(figure)
        if note:
            paper.note(note)
    named = [(at, mark.label) for at, mark in enumerate(plot.marks, 1) if mark.label.en != str(at)]
    if named:
        paper.note(join(join(pair, " — ") for pair in named))


def _at_true_scale(
    plot: Plot, xs: list[float], ys: list[float], room: float, language: Language
) -> Iterator["_Figure"]:
    """Nothing where the plot has no such scale or cannot be printed at it."""
    if not plot.paper_scale or not xs:
        return
    per_x, per_y = (scale * mm for scale in plot.paper_scale)
    if (max(xs) - min(xs)) * per_x > _STRIPS * room or (max(ys) - min(ys)) * per_y > _TALLEST:
        return
    step = round_step(8 * mm / per_x)
    x_axis, y_axis = linear(xs, step), linear(ys, round_step(5 * mm / per_y))
    ticks, per_strip = [value for value, _named in x_axis.ticks], int(room / (step * per_x))
    for start in range(0, len(ticks) - 1, per_strip):
        strip = x_axis.between(ticks[start], ticks[min(start + per_strip, len(ticks) - 1)])
        size = (strip.high - strip.low) * per_x, (y_axis.high - y_axis.low) * per_y
        yield _Figure(plot, strip, y_axis, size, language)


def _scale_note(plot: Plot, kept: bool) -> Text | None:
    if not plot.paper_scale:
        return None
    if not kept:
        return _("Not to scale: the record is too large for the page. Do not measure it with a ruler.")
    return _(
        "Scale when printed at 100 %: 10 mm across is {x} ({x_label}); 10 mm up is {y} ({y_label}).",
        x=10 / plot.paper_scale[0],
        y=10 / plot.paper_scale[1],
        x_label=plot.x_label,
        y_label=plot.y_label,
    )


def _pens(plot: Plot) -> list[_Pen]:
    """A colour, a width and a dash for each series. The dash alone tells lines apart."""
    lines, limits, inks = cycle(zip(_INKS, _LINE_DASHES, strict=True)), cycle(_LIMIT_DASHES), cycle(_INKS)
    pens: list[_Pen] = []
    for series in plot.series:
        if series.style == "line":
            ink, dash = next(lines)
            pens.append((ink, 0.9, dash))
        elif series.style == "limit":
            pens.append((_RED, 0.6, next(limits)))
        else:
            # 0.6 mm is the thickest trace that GOST 4835 4.4.4 allows.
            pens.append((_RED, 0.6 * mm, []) if series.style == "fault" else (next(inks), 0.6, []))
    return pens


class _Figure(Flowable):
    def __init__(self, plot: Plot, x: Axis, y: Axis, size: tuple[float, float], language: Language) -> None:
        super().__init__()
        self._plot, self._x, self._y, self._size, self._language = plot, x, y, size, language
        self._drawn = list(zip(plot.series, _pens(plot), strict=True))
        self._legend = list(
            {series.label: (series, pen) for series, pen in self._drawn if series.label}.values()
        )
        self._foot = _BELOW + _LEGEND_LINE * ((len(self._legend) + 1) // 2)
        self.width, self.height = _LEFT + size[0] + _RIGHT, self._foot + size[1] + _ABOVE

    def draw(self) -> None:
        canvas, (width, height) = self.canv, self._size
        canvas.translate(_LEFT, self._foot)
        canvas.setFont(REGULAR, _SIZE)
        if self._plot.band:
            low, high = (self._y.share(edge) * height for edge in self._plot.band)
            canvas.setFillGray(0.92)
            canvas.rect(0, low, width, high - low, stroke=0, fill=1)
            canvas.setFillGray(0)
        self._draw_axes(canvas)
        canvas.saveState()
        window = canvas.beginPath()
        window.rect(-2, -2, width + 4, height + 4)
        canvas.clipPath(window, stroke=0)
        for series, pen in self._drawn:
            _trace(canvas, series, pen, list(map(self._place, series.x, series.y)))
        canvas.restoreState()
        self._draw_marks(canvas)
        self._draw_legend(canvas)

    def _place(self, x: float, y: float) -> tuple[float, float]:
        return self._x.share(x) * self._size[0], self._y.share(y) * self._size[1]

    def _draw_axes(self, canvas: Canvas) -> None:
        width, height = self._size
        canvas.setLineWidth(0.25)
        canvas.setStrokeGray(0.7)
        free = -_LEFT
        for value, named in self._x.ticks:
            x, label = self._x.share(value) * width, spell(float(value), self._language)
            canvas.line(x, 0, x, height)
            half = width_of(label, REGULAR, _SIZE) / 2
            if named and x - half > free:
                canvas.drawCentredString(x, -3.4 * mm, label)
                free = x + half + 2
        for value, named in self._y.ticks:
            y = self._y.share(value) * height
            canvas.line(0, y, width, y)
            if named:
                canvas.drawRightString(-1.2 * mm, y - 2.3, spell(float(value), self._language))
        canvas.setStrokeGray(0)
        canvas.setLineWidth(0.5)
        canvas.rect(0, 0, width, height)
        canvas.drawCentredString(width / 2, -7.2 * mm, self._plot.x_label(self._language))
        canvas.drawString(-_LEFT, height + 2.8 * mm, self._plot.y_label(self._language))

    def _draw_marks(self, canvas: Canvas) -> None:
        """Numbered flags on leaders, lengthened where two would meet; the words stand below the plot."""
        flags: list[tuple[float, float]] = []
        for number, mark in enumerate(self._plot.marks, 1):
            if not self._x.low <= mark.x <= self._x.high:
                continue
            x, y = self._place(mark.x, mark.y)
            reach = 13 if y < self._size[1] - 40 else -13
            at = y + reach
            while any(abs(x - other_x) < 10 and abs(at - other_y) < 10 for other_x, other_y in flags):
                at += reach
            at = min(max(at, 0), self._size[1])
            flags.append((x, at))
            canvas.setLineWidth(0.4)
            canvas.line(x, y, x, at)
            canvas.circle(x, y, 0.9, stroke=0, fill=1)
            canvas.setFillGray(1)
            canvas.circle(x, at, 4.8, fill=1)
            canvas.setFillGray(0)
            canvas.drawCentredString(x, at - 2.4, str(number))

    def _draw_legend(self, canvas: Canvas) -> None:
        for at, (series, pen) in enumerate(self._legend):
            x, y = at % 2 * 82 * mm, -_BELOW - _LEGEND_LINE * (at // 2 + 0.4)
            dotted = series.style.endswith("points")
            _trace(canvas, series, pen, [(x + 4 * mm, y)] if dotted else [(x, y), (x + 8 * mm, y)])
            size, lines = shrink(series.label(self._language), REGULAR, (4.5, _SIZE), (71 * mm, _LEGEND_LINE))
            canvas.setFont(REGULAR, size)
            canvas.drawString(x + 10 * mm, y - 2.3, " ".join(lines))


def _trace(canvas: Canvas, series: Series, pen: _Pen, points: list[tuple[float, float]]) -> None:
    ink, width, dash = pen
    canvas.saveState()
    canvas.setStrokeColor(ink)
    canvas.setFillColor(ink)
    canvas.setLineWidth(width)
    if series.style.endswith("points") or len(points) == 1:
        for x, y in points:
            canvas.circle(x, y, 1.8, fill=int(series.style != "open-points"))
    elif points:
        canvas.setDash(dash)
        canvas.setLineJoin(1)
        kept = points[:1]
        for x, y in points:
            if abs(x - kept[-1][0]) + abs(y - kept[-1][1]) > _GRAIN:
                kept.append((x, y))
        path = [f"{x:.2f} {y:.2f} {'l' if at else 'm'}" for at, (x, y) in enumerate([*kept, points[-1]])]
        canvas.addLiteral("\n".join([*path, "S"]))
    canvas.restoreState()
