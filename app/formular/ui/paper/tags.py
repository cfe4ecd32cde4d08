"""The preview of tags, with their size and their first place on a sheet."""

from collections.abc import Sequence

from formular.documents import settings
from formular.documents.tags import tags_pdf
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import guarded, label
from formular.ui.paper.controls import LayoutBox, Number, set_visible
from formular.ui.paper.preview import Preview

#: More tags than this are drawn behind a progress dialog.
AT_ONCE = 30


class TagPreview(Preview):
    def __init__(self, context: Context, codes: Sequence[str]) -> None:
        layout_box = LayoutBox(settings.tag_layout(context.depot))
        start = Number(tr("Start at place"), (1, 1), 1, decimals=0)
        caption = label(start.accessibleName())
        super().__init__(context, tr("paper|Tags"), medium="tags", options=[layout_box, caption, start, 1])
        self.layout_box, self.start, self._caption, self._codes = layout_box, start, caption, list(codes)
        layout_box.changed.connect(guarded(self, self._change_layout))
        start.valueChanged.connect(self.refresh)

    def refresh(self) -> None:
        layout, language, codes = self.layout_box.value, self.context.document_language, self._codes
        self.start.blockSignals(True)
        self.start.setMaximum(layout.per_page)
        self.start.blockSignals(False)
        set_visible([self._caption, self.start], layout.sheet)
        start = int(self.start.value())
        self.remake(
            lambda depot, progress: tags_pdf(depot, codes, language, layout, start, progress),
            slow=len(codes) > AT_ONCE,
        )

    def _change_layout(self) -> None:
        self.context.depot.set_setting(settings.TAGS, self.layout_box.value)
        self.refresh()
