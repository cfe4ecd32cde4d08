"""What is stamped at a release, drawn as the axle's ends, the washers and the tags."""

from collections.abc import Sequence

from reportlab.lib.units import mm
from reportlab.platypus.flowables import Flowable

from formular.documents.typesetting.lettering import BOLD, LEADING, width_of
from formular.documents.typesetting.paper import Paper
from formular.documents.typesetting.table import centred, set_table
from formular.rules.repair import Stamp
from formular.text import join

_RADIUS, _LEAST_PLACES = 11 * mm, 4


def add_stamps(paper: Paper, stamps: Sequence[Stamp]) -> None:
    """In one row, each over its place and clause."""
    width = paper.width / max(len(stamps), _LEAST_PLACES)
    captions = [centred(join([each.place, f"({each.clause})"], " ")) for each in stamps]
    paper.add(
        _Drawings(stamps, width, min(_RADIUS * paper.scale, width / 2 - mm)),
        set_table([width] * len(stamps), [], [captions], paper.language, 6.2 * paper.scale, ruled=False),
    )


class _Drawings(Flowable):
    def __init__(self, stamps: Sequence[Stamp], pitch: float, radius: float) -> None:
        super().__init__()
        self._stamps, self._pitch, self._radius = stamps, pitch, radius
        self.width, self.height = pitch * len(stamps), 2 * radius + mm

    def draw(self) -> None:
        canvas = self.canv
        for at, stamp in enumerate(self._stamps):
            canvas.saveState()
            canvas.translate((at + 0.5) * self._pitch, self.height / 2)
            canvas.setLineWidth(0.6)
            self._outline(stamp)
            self._write(stamp)
            canvas.restoreState()

    def _outline(self, stamp: Stamp) -> None:
        canvas, radius = self.canv, self._radius
        if stamp.shape == "tag":
            canvas.roundRect(-radius, -0.8 * radius, 2 * radius, 1.6 * radius, 0.15 * radius)
        else:
            canvas.circle(0, 0, radius)
        if stamp.shape == "washer":
            canvas.circle(0, 0, 0.95 * radius)
        around = [(x, y) for x in (-0.52, 0.52) for y in (-0.58, 0.58)]
        for x, y in [(0, 0.6)] if stamp.shape == "tag" else around:
            canvas.circle(x * radius, y * radius, 0.09 * radius)

    def _write(self, stamp: Stamp) -> None:
        widest = max(width_of(line, BOLD, 1) for line in stamp.lines)
        size = min(0.25 * self._radius, 1.75 * self._radius / widest)
        top = (len(stamp.lines) - 1) / 2 * size * LEADING - 0.35 * size
        top -= 0.14 * self._radius * (stamp.shape == "tag")
        self.canv.setFont(BOLD, size)
        for at, line in enumerate(stamp.lines):
            self.canv.drawCentredString(0, top - at * size * LEADING, line)
