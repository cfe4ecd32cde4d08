"""The technician's and the administrator's guides, offline."""

import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextBlock, QTextCursor
from PySide6.QtWidgets import QTabBar, QTextBrowser, QWidget

from formular.resources import shipped
from formular.ui.common.dialogs import Dialog
from formular.ui.common.i18n import language, tr
from formular.ui.common.widgets import Choice, column, row

#: Each is `docs/NAME.LANGUAGE.md`. pyproject.toml lists them for the wheel and the bundle.
GUIDES = ("guide", "administration")
LINK = re.compile(r"\[(?P<words>[^\]]*)\]\((?P<page>[^)#]*)#?(?P<anchor>[^)]*)\)")


def anchor_of(heading: str) -> str:
    """What a Markdown link calls this heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class Guide(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("Guides"))
        self._pages = [f"{name}.{language()}.md" for name in GUIDES]
        self._headings: dict[str, QTextBlock] = {}
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.addTab(tr("Technician's guide"))
        self.tabs.addTab(tr("Administrator's guide"))
        self.tabs.currentChanged.connect(self._load)
        self.contents = Choice()
        self.contents.on_change(self._scroll)
        self.text = QTextBrowser(openLinks=False)
        self.text.document().setDocumentMargin(16)
        self.text.anchorClicked.connect(self._follow)
        self.setLayout(column(row(self.tabs, (self.contents, 1)), (self.text, 1), margin=10))
        self._load(0)
        self.text.setFocus()
        self.fit(900, 680)

    def _load(self, tab: int) -> None:
        source = shipped("docs", self._pages[tab]).read_text(encoding="utf-8")
        self.text.setMarkdown(LINK.sub(self._if_shipped, source))
        self._headings, block = {}, self.text.document().begin()
        while block.isValid():
            style = block.blockFormat()
            if not QTextCursor(block).currentTable():
                style.setTopMargin(18 if style.headingLevel() else 6)
                style.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(style)
            if style.headingLevel():
                self._headings[anchor_of(block.text())] = block
            block = block.next()
        self.contents.offer((anchor, heading.text()) for anchor, heading in self._headings.items())

    def _if_shipped(self, link: re.Match[str]) -> str:
        """A link to a page that the program does not carry keeps only its words."""
        return link[0] if link["page"] in ("", *self._pages) else link["words"]

    def _follow(self, link: QUrl) -> None:
        if link.path():
            self.tabs.setCurrentIndex(self._pages.index(link.path()))
        self.contents.choose(link.fragment())
        self._scroll()

    def _scroll(self) -> None:
        heading = self._headings[self.contents.value]
        top = self.text.document().documentLayout().blockBoundingRect(heading).top()
        self.text.verticalScrollBar().setValue(int(top))
