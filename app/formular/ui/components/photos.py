"""A part's latest photos and files, as buttons."""

from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QIcon, QPixmap, QPixmapCache
from PySide6.QtWidgets import QPushButton

from formular.errors import Refusal
from formular.text import plain
from formular.ui.common.context import Context
from formular.ui.common.i18n import tr
from formular.ui.common.widgets import Flow, button
from formular.ui.passports import actions
from formular.ui.repairs.need import plain_tip
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.entries import Attached, File

_MOST, _SIZE = 6, QSize(104, 78)


class Photos(Flow):
    """The pictures are read one by one after the page is drawn, so that a scan never waits for them."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._unread: list[tuple[QPushButton, File]] = []
        self._reading = QTimer(self, singleShot=True, interval=20)
        self._reading.timeout.connect(self._read_next)

    def show_component(self, part: Component) -> None:
        attached = [entry.event for entry in reversed(part.standing(Attached))][:_MOST]
        self._unread = [(self._button(each), each.file) for each in attached]
        add = button(
            tr("Attach a photo or a file") + "…", partial(actions.attach, self._context, part.code), "link"
        )
        self.fill([*(made for made, _file in self._unread), add])
        self._reading.start()

    def _button(self, attached: Attached) -> QPushButton:
        name = self.fontMetrics().elidedText(
            attached.file.name, Qt.TextElideMode.ElideMiddle, _SIZE.width() - 16
        )
        made = button(name, partial(actions.open_file, self._context, attached.file))
        made.setFixedSize(_SIZE + QSize(10, 10))
        made.setAccessibleName(attached.file.name)
        made.setToolTip(plain_tip(plain(attached.caption or attached.file.name)))
        return made

    def _read_next(self) -> None:
        if not (self._unread and self.isVisible()):
            return
        made, file = self._unread.pop(0)
        self._reading.start()
        picture = QPixmap()
        if not QPixmapCache.find(file.sha256, picture):
            try:
                picture = actions.picture_of(self._context, file, _SIZE * 2)
            except Refusal:  # Pressing the button says what is wrong with the file.
                return
            QPixmapCache.insert(file.sha256, picture)
        if not picture.isNull():
            made.setText("")
            made.setIcon(QIcon(picture))
            made.setIconSize(_SIZE)
