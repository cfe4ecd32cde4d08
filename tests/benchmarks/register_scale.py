"""Processor time of the register, the board and a passport in the window, with 100,000 wheelsets.

    python -m tests.benchmarks.register_scale

The sample depot gains rows in its lists only: these screens read nothing else of a part that is not opened.
"""

import time
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from formular.store import components, waiting
from formular.store.components import ComponentRow, Glance, Query, Spelling
from formular.ui.application import qt_application
from formular.ui.main_window import MainWindow
from formular.workshop import board, sample
from formular.workshop.ledger.depot import Depot
from tests.support.window import settle

COUNT = 100_000


def grow(depot):
    """One in five is in the shop, and one in fifty in repair."""
    random, today, operations = Random(1), depot.today(), list(board.operations().values())
    with depot.transaction():
        for serial in range(COUNT):
            code, state, place = f"{serial:016}", "fit" if serial % 50 else "in-repair", str(serial // 4)
            changed = str(date(2016, 1, 1) + timedelta(days=serial // 30)) + "T09:00:00"
            row = ComponentRow(code, "wheelset", str(serial), "", state, place * bool(serial % 5), changed)
            term = str(today + timedelta(days=random.randrange(1800)))
            sizes = (random.randrange(*span) / 10 for span in ((240, 750), (250, 330), (8500, 9570)))
            glance = Glance(random.choice(("РУ1Ш", "РВ2Ш")), f"Owner {serial % 40}", term, *sizes, 0)
            components.put(depot.db, row, glance, Spelling(str(serial)), (), (), {})
            if state == "in-repair":
                waiting.put(
                    depot.db, code, [waiting.Wait(random.choice(operations)[0], str(today), str(today))]
                )


def milliseconds(action):
    samples = []
    for _ in range(9):
        began = time.process_time()
        action()
        settle()
        samples.append(time.process_time() - began)
    return f"{median(samples) * 1000:.0f} ms"


def main():
    qt_application()
    with TemporaryDirectory() as folder, Depot(Path(folder, "depot.db")) as depot:
        sample.fill(depot)
        part = components.find(depot.db, Query(kind="wheelset", state="fit"))[0].code
        grow(depot)
        window = MainWindow(depot)
        window.show()
        actions = {
            "Today": partial(window.open, "today"),
            "A wheelset's passport": partial(window.open, "component", part),
            "The register": partial(window.open, "components"),
            "Sorting by rim": lambda: window.page.table.horizontalHeader().sectionClicked.emit(3),
            "Filtering by rim, so sorted": partial(window.open, "components", "size_1", "35-40"),
            "Every row, for an export": partial(components.listed, depot.db, Query(order="size_1")),
        }
        for name, action in actions.items():
            print(f"| {name} | {milliseconds(action)} |")
        window.close()


if __name__ == "__main__":
    main()
