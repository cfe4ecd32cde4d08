"""The measurements that need a window. Each runs in a process of its own and prints one JSON object."""

import json
import os
import sys
import time

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QMainWindow


def drawn(window):
    while not window.windowHandle().isExposed():
        QApplication.processEvents()
    window.repaint()


def resident_mib():
    with open("/proc/self/statm") as file:  # noqa: PTH123
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def bare():
    _application = QApplication([])
    window = QMainWindow()
    window.resize(1366, 728)
    window.show()
    drawn(window)
    return {"mib": resident_mib()}


def in_program(database, measure):
    """Runs the real command, with `measure(window)` in place of its event loop, and prints the result."""
    from formular.cli import main

    def in_place_of_the_event_loop(_application):
        (window,) = (each for each in QApplication.topLevelWidgets() if each.isVisible())
        sys.excepthook = lambda *error: (sys.__excepthook__(*error), os._exit(1))
        window.activateWindow()
        print(measure(window), flush=True)
        window.close()  # Or an automatic backup that is under way would leave its draft.
        os._exit(0)

    QApplication.exec = in_place_of_the_event_loop
    main(["--db", database, "--lang", "ru"])


def run_loop(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def warmed(window):
    """Past all that the program loads after its start."""
    from formular.ui.application import PREPARE_MS

    run_loop(PREPARE_MS + 100)
    finish_tasks(window)
    run_loop(1000)
    return window


def finish_tasks(window):
    from formular.ui.common.tasks import Task

    while window.context.findChildren(Task):
        run_loop(20)


def memory(window):
    window.open("components")
    run_loop(500)
    return {"mib": resident_mib()}


def timed(action, *arguments):
    """Milliseconds until all that the action changed is laid out and painted."""
    began = time.perf_counter()
    action(*arguments)
    for _ in range(3):
        QApplication.processEvents()
    return (time.perf_counter() - began) * 1000


def work(window):
    from PySide6.QtTest import QTest

    from formular.documents.protocol import protocol_pdf
    from formular.documents.tags import tags_pdf
    from formular.store import components
    from formular.ui.common import tasks
    from formular.workshop.inspections import inspection, signing
    from formular.workshop.parts import passports
    from tests.benchmarks.big_depot import passport
    from tests.support.depot import WHEELSET
    from tests.support.window import Key, write

    tasks.PATIENCE_MS = 60_000  # So that each time runs until the rows are shown.
    depot = window.context.depot
    fit = components.find(depot.db, components.Query(kind="wheelset", state="fit"), limit=-1)
    spread = [row.code for row in fit[:: max(1, len(fit) // 500)]][:500]
    found = {"enter": [], "arrival": [], "search": []}

    def walk(code, checklist, readings, samples):
        begun = inspection.start(depot, code, checklist)
        timed(window.open, "inspection", begun.id)
        while step := window.page.workbench.step:
            for keys in readings(begun, step):
                timed(write, keys)
                samples.append(timed(QTest.keyClick, QApplication.focusWidget(), Key.Key_Enter))
            assert window.page.workbench.step != step, window.page.workbench.panel.grid.message.text()
        return begun

    for serial, code in enumerate(spread[-10:]):
        new = passports.register(depot, "wheelset", WHEELSET | {"number": f"0001-{serial}-26"})
        begun = walk(new.code, "wheelset-acceptance", acceptance_keys, found["enter"])
        walk(code, "freight-wheelset-arrival", arrival_keys, found["arrival"])
    for serial in (17, 4321, 9876, 555):
        timed(window.open, "today")
        found["search"] += [
            timed(QTest.keyClick, window.search, letter) for letter in passport(serial)["number"]
        ]
    found["passport"] = [timed(window.open, "component", code) for code in spread[:40]]
    found["today"] = [(timed(window.open, "limits"), timed(window.open, "today"))[1] for _ in range(20)]
    signed = signing.sign(inspection.Inspection(depot, begun.id), "pass", approved(depot))
    found["protocol"] = [
        timed(lambda: protocol_pdf(signing.protocol(depot, signed.id), "ru")) for _ in range(5)
    ]
    found["tags"] = [timed(tags_pdf, depot, spread, "ru")]
    return found


def acceptance_keys(_opened, step):
    from tests.support.depot import good_readings

    return ["1" if step.choices or value is True else value for value in good_readings(step)]


def arrival_keys(opened, step):
    """With the diameters that it left with. Enter alone takes what is offered, or passes an optional step."""
    from formular.ui.inspection.readings_grid import options_of
    from tests.support.repairs import readings_of

    if step.ask == "optional" or opened.offered(step) is not None:
        return [""]
    if step.kind == "set":
        return ["0"]
    digits = {value: digit for digit, (value, _text) in options_of(step).items()}
    last = opened.component.repairs[-1].readings()
    sizes = {key: list(last[key]) for key in last if key.startswith(("tread_diameter", "rim_thickness"))}
    return [
        digits.get(each, each) for each in readings_of(opened, step, sizes | {"flange_thickness": "27.5"})
    ]


def approved(depot):
    from formular.workshop import people, sample

    return people.approve(depot, people.active(depot, "inspector")[0].person.id, sample.PIN)


def importing(window, file):
    """From choosing the file to the passports being stored, and the longest that the window stood still."""
    from pathlib import Path

    from formular.ui import transfer
    from formular.ui.common import files

    files.ask_open_path = lambda *_: Path(file)
    dialog = transfer.start_import(window.context, "passports")
    dialog.scope.choose("wheelset")
    timed(dialog.repaint)
    beats = [time.perf_counter()]
    pulse = QTimer(interval=10, timeout=lambda: beats.append(time.perf_counter()))
    pulse.start()
    for action in (dialog.choose_file, dialog.submit):
        action()
        finish_tasks(window)
    assert window.message.text(), "nothing was imported"
    return {"seconds": beats[-1] - beats[0], "pause": max(map(float.__sub__, beats[1:], beats)) * 1000}


if __name__ == "__main__":
    if sys.argv[1] == "bare":
        print(json.dumps(bare()), flush=True)
        os._exit(0)
    name, database, *rest = sys.argv[1:]
    in_program(database, lambda window: json.dumps(globals()[name](warmed(window), *rest)))
