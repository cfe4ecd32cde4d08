"""The start beside a bare Qt window's, as seen on the screen of an X server of its own. Needs Xvfb.

    python -m tests.benchmarks.start DATABASE [PACKAGED_PROGRAM]

The clock runs from spawning the process until the event loop has drawn the window, and on until the screen
looks as it will stay, with Today's counts and lines. Nothing in the program knows that it is being timed.
"""

import mmap
import os
import subprocess
import sys
import time
import zlib
from compileall import compile_dir
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import formular

RUNS, WIDTH, HEIGHT = 11, 1366, 768
#: A screen that has not changed for so long is final.
STILL_S = 1
BARE = """
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.resize(1366, 728)
window.show()
application.exec()
"""


@contextmanager
def screen():
    """The environment that leads to it, and a function that sums every eighth row of its pixels."""
    with TemporaryDirectory() as folder:
        options = f"-displayfd 1 -noreset -nocursor -screen 0 {WIDTH}x{HEIGHT}x24 -fbdir"
        server = subprocess.Popen(
            ["Xvfb", *options.split(), folder], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        )
        try:
            display = f":{server.stdout.readline().strip()}"
            with Path(folder, "Xvfb_screen0").open("rb") as file:
                pixels, row = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), 4 * WIDTH
            rows = range(len(pixels) - HEIGHT * row, len(pixels), 8 * row)
            yield (
                os.environ | {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb"},
                lambda: zlib.adler32(b"".join(pixels[at : at + row] for at in rows)),
            )
        finally:
            server.terminate()
            server.wait()


def watch(command, environment, look):
    """Seconds until the first picture, and until the last."""
    blank = seen = look()
    began, changes = time.perf_counter(), []
    with subprocess.Popen(command, env=environment) as program:
        while not changes or time.perf_counter() - began < changes[-1] + STILL_S:
            assert program.poll() is None, command
            time.sleep(0.004)
            if (picture := look()) != seen:
                seen = picture
                changes.append(time.perf_counter() - began)
        program.kill()
    while look() != blank:
        time.sleep(0.01)
    return changes[0], changes[-1]


def main(database, packaged=""):
    compile_dir(Path(formular.__file__).parent, quiet=1)  # As installing does.
    options = ["--db", database, "--lang", "ru"]
    commands = {
        "A bare window": [sys.executable, "-c", BARE],
        "Formular": [sys.executable, "-m", "formular", *options],
    } | ({"The packaged program": [packaged, *options]} if packaged else {})
    with screen() as (environment, look):
        rounds = [[watch(each, environment, look) for each in commands.values()] for _ in range(RUNS + 1)]
    del rounds[0]  # It warms the file cache.
    print("| Start | Drawn | Ratio (goal 2.5) | Today filled | Ratio |")
    for at, name in enumerate(commands):
        seconds = (median(each[at][end] for each in rounds) for end in (0, 1))
        ratios = (median(each[at][end] / each[0][0] for each in rounds) for end in (0, 1))
        print(f"| {name} |", *map("{:.2f} s | {:.1f} |".format, seconds, ratios))


if __name__ == "__main__":
    main(*sys.argv[1:])
