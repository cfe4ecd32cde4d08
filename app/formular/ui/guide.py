"""The technician's guide, offline."""

from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QTextBrowser, QWidget

from formular.resources import shipped
from formular.ui.common.dialogs import Dialog
from formular.ui.common.i18n import language, tr
from formular.ui.common.widgets import Choice, column


class Guide(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("Technician's guide"))
        self.text = QTextBrowser(openLinks=False)
        self.text.document().setDocumentMargin(16)
        self.text.setMarkdown(shipped("docs", f"guide.{language()}.md").read_text(encoding="utf-8"))
        headings, block = [], self.text.document().begin()
        while block.isValid():
            style = block.blockFormat()
            if not QTextCursor(block).currentTable():
                style.setTopMargin(18 if style.headingLevel() else 6)
                style.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(style)
            if style.headingLevel():
                headings.append((block, block.text()))
            block = block.next()
        self.contents = Choice(headings)
        self.contents.on_change(self._scroll)
        self.setLayout(column(self.contents, (self.text, 1), margin=10))
        self.text.setFocus()
        self.fit(900, 680)

    def _scroll(self) -> None:
        top = self.text.document().documentLayout().blockBoundingRect(self.contents.value).top()
        self.text.verticalScrollBar().setValue(int(top))
