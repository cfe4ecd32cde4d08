"""Visits every screen, tab, filter and journal, and prints how long each step held the window's thread.

    python -m tests.benchmarks.screens DATABASE [PLACE ...]

The screens come from `PLACES` and their controls from the widgets, so a new one is visited unasked.
Linux only. The database gets what looking writes, such as the stock's summaries.
"""

import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import median_high

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QLineEdit,
    QListWidget,
    QProgressDialog,
    QPushButton,
    QTabWidget,
)

from formular.store import components, inspections, places
from formular.ui.common import turns
from formular.ui.common.i18n import say
from formular.ui.common.tables import Table
from formular.ui.common.tasks import Task
from formular.ui.common.widgets import Choice
from formular.ui.places import PLACES
from formular.workshop.ledger import history
from tests.benchmarks.big_depot import passport
from tests.benchmarks.in_window import in_program

Key = Qt.Key
EXTRAS = ("search", "dialogs")
#: Typed key by key into every field: a number that many have, one that is rare, and one that nobody has.
TYPED = ("35", passport(4321)["number"][:9], "zzz")
#: Work that takes longer is cancelled if it has a dialog. If not, the next steps are taken beside it.
PATIENCE_S = 8
#: Each in a new process, so that what a screen loads at its first opening counts every time.
ROUNDS = 3
_SCHEDULE = os.open("/proc/thread-self/schedstat", os.O_RDONLY)


def now():
    """Seconds, less those in which this thread was ready to run and other programs had the cores."""
    return time.perf_counter() - int(os.pread(_SCHEDULE, 100, 0).split()[1]) / 1e9


class Visitor:
    def __init__(self, window):
        self.window = window
        #: By step, in ms: the event loop's longest gap, and the time to the end.
        self.steps = {}
        self._left_running = set()

    def do(self, name, action, *arguments):
        loop, beats, idle = QEventLoop(), [now()], []

        def beat():
            beats.append(now())
            if self._running() or self._timed():
                idle.clear()
            else:
                idle.append(beats[-1])
            is_long, modal = beats[-1] - beats[0] > PATIENCE_S, QApplication.activeModalWidget()
            if is_long and isinstance(modal, QProgressDialog):
                modal.canceled.emit()
            elif is_long or len(idle) > 5:
                self._left_running |= self._running()
                loop.quit()

        pulse = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer, timeout=beat)
        QTimer.singleShot(0, lambda: (action(*arguments), pulse.start()))
        loop.exec()
        pulse.stop()
        hold = max(map(float.__sub__, beats[1:], beats))
        times = tuple(round(each * 1000) for each in (hold, (idle or beats[::-1])[0] - beats[0]))
        self.steps[name] = tuple(map(max, self.steps.get(name, times), times))

    def visit(self, name, place, *arguments):
        self.do(f"{name}: open", self.window.open, place, *arguments)
        page = self.window.page
        self._work(name, page)
        for tabs in _shown(page, QTabWidget):
            for at in filter(tabs.isTabVisible, range(tabs.count())):
                self.do(f"{name}: tab {tabs.tabText(at)}", tabs.setCurrentIndex, at)
                self._work(f"{name}: tab {tabs.tabText(at)}", tabs.currentWidget())
        self.do(f"{name}: refresh", self.window.context.changed.emit)

    def search(self):
        self.do("search: leave", self.window.open, "today")
        self._type("search: typing", self.window.search)
        self.window.search.setText(TYPED[-1])
        self.do("search: Enter", QTest.keyClick, self.window.search, Key.Key_Return)

    def dialog(self, name, action, *arguments):
        self.do(f"{name}: open", action, *arguments)
        for dialog in _shown(self.window, QDialog):
            if earlier := getattr(dialog, "earlier", None):
                self.do(f"{name}: earlier", earlier.click)
            self.do(f"{name}: close", dialog.reject)

    def _work(self, name, page):
        for table in _shown(page, Table):
            self._browse(name, table)
        for listing in _shown(page, QListWidget):
            for at in range(listing.count()):
                self.do(f"{name}: item {at}", listing.setCurrentRow, at)
        for each in _shown(page, QPushButton):
            if (menu := each.menu()) and each.isEnabled():
                self.do(f"{name}: menu {each.text()}", menu.popup, each.mapToGlobal(each.rect().center()))
                menu.close()
        if self.window.place in FORMS:
            return
        for choice in _shown(page, Choice):
            first = choice.currentIndex()
            for at in (*range(choice.count()), first):
                if choice.model().item(at) and choice.model().item(at).isEnabled():
                    self.do(f"{name}: choose {choice.itemText(at)}", choice.setCurrentIndex, at)
        for line in _shown(page, QLineEdit):
            self._type(f"{name}: type in {line.accessibleName() or line.placeholderText()}", line)

    def _browse(self, name, table):
        header = table.horizontalHeader()
        for at in range(header.count() * header.isSortIndicatorShown()):
            for _direction in range(2):
                self.do(
                    f"{name}: sort by {table.model().headerData(at, header.orientation())}",
                    header.sectionClicked.emit,
                    at,
                )
        for at in range(min(len(table.rows), 20)):
            self.do(f"{name}: rows", table.selectRow, at)
        for _page in range(3):
            self.do(f"{name}: scroll", table.scrollToBottom)
        if table.selectionMode() == table.SelectionMode.ExtendedSelection:
            self.do(f"{name}: select all", table.selectAll)
            self.do(f"{name}: refresh with all selected", self.window.context.changed.emit)

    def _type(self, name, line):
        before = line.text()
        for text in (*TYPED, before):
            line.selectAll()
            for key in (Key.Key_Delete, *text):
                self.do(name, QTest.keyClick, line, key)

    def _running(self):
        """The automatic backup, which has a name, is no part of any step."""
        return {
            each for each in self.window.context.findChildren(Task) if not each.objectName()
        } - self._left_running

    def _timed(self):
        return turns._waiting or any(
            each.isActive() and each.isSingleShot() for each in self.window.page.findChildren(QTimer)
        )


#: Their fields are settings or readings, not filters.
FORMS = ("inspection", "calculations", "settings", "printing", "gauges")


def _shown(parent, kind):
    return [each for each in parent.findChildren(kind) if each.isVisible()]


def stops(db):
    """Each with its name, its place and that place's arguments."""

    def parts(**filters):
        return [row.code for row in components.find(db, components.Query(**filters), limit=1)]

    def records(status):
        return [row.id for row in inspections.find(db, inspections.Query(status=status), limit=1)]

    opened = {
        "component": {state: parts(kind="wheelset", state=state) for state in ("fit", "in-repair")},
        "wagon": {"in repair": places.taken_in(db)[:1], "released": parts(kind="wagon", state="fit")},
        "inspection": {status: records(status) for status in ("signed", "open")},
        "today": {"": [], "all": ["all"]},
    }
    for place in PLACES:
        for which, arguments in opened.get(place, {"": []}).items():
            yield f"{place} {which}".strip(), place, *arguments


def tour(window, wanted):
    from formular.documents import papers
    from formular.ui import lots, paper, transfer

    visitor, context = Visitor(window), window.context
    for _ in range(150):
        visitor.do("start: the first seconds", bool)
    if "search" in wanted:
        visitor.search()
    if "dialogs" in wanted:
        visitor.dialog("dialogs: arrival", window.receive)
        visitor.dialog("dialogs: new lot", lots.new_lot, context)
        visitor.dialog("dialogs: import", transfer.start_import, context, "passports")
        part = components.find(context.depot.db, components.Query(kind="wheelset", state="fit"), limit=1)[0]
        for title, show in paper.papers_of(context, history.load(context.depot, part.code)):
            visitor.dialog(f"papers: {say(title)}", show)
    for name in papers.books() if "journals" in wanted else ():
        visitor.dialog(f"journals: {name}", paper.show_journal, context, name)
    for name, place, *arguments in stops(context.depot.db):
        if place in wanted:
            visitor.visit(name, place, *arguments)
    return visitor.steps


def report(rounds):
    """A step counts by its median over the rounds, since a shared machine stalls at random."""
    screens = defaultdict(dict)
    for name in dict.fromkeys(name for steps in rounds for name in steps):
        screen, _colon, step = name.partition(": ")
        holds, waits = zip(*(steps[name] for steps in rounds if name in steps), strict=True)
        screens[screen][step] = median_high(holds), max(holds), median_high(waits)
    yield "| Screen | Steps | Longest hold, ms | At | In any round | At | Longest wait, ms | At |"
    for screen, own in screens.items():
        worst = (max((times[at], step) for step, times in own.items()) for at in range(3))
        yield f"| {screen} | {len(own)} | " + " ".join(f"{took} | {step} |" for took, step in worst)


def ticks():
    """Of all the cores: those that a virtual machine's host has taken away, and all."""
    counts = list(map(int, Path("/proc/stat").read_text().split()[1:9]))
    return counts[-1], sum(counts)


def one_round(database, *wanted):
    in_program(database, lambda window: json.dumps(tour(window, wanted or [*PLACES, *EXTRAS])))


def main(*arguments):
    command, before = [sys.executable, "-m", __spec__.name, "--round", *arguments], ticks()
    rounds = [json.loads(subprocess.check_output(command)) for _ in range(ROUNDS)]
    stolen, whole = map(int.__sub__, ticks(), before)
    print(*report(rounds), "", f"The host took {stolen / whole:.0%} of the cores' time.", sep="\n")


if __name__ == "__main__":
    if sys.argv[1] == "--round":
        one_round(*sys.argv[2:])
    else:
        main(*sys.argv[1:])
