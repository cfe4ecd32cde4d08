"""The installed program's window, worked by keyboard, and a printer for it."""

import re
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from wine.prefix import Wine, expect, run

_PRINTER = "Принтер цеха"
_PRINT = r"HKLM\System\CurrentControlSet\Control\Print"
_DOTS_A_MM = 10
#: From the search box: the third tab of Settings, and on it the first "Test page".
TO_THE_TEST_PAGE = "ctrl+9 F3 Tab Right Right Tab Tab Tab Tab Tab space"


def wait_until(holds: Callable[[], object], otherwise: str, seconds: int = 90) -> None:
    deadline = time.monotonic() + seconds
    while not holds():
        expect(time.monotonic() < deadline, otherwise)
        time.sleep(0.3)


class Desktop:
    def __init__(self, wine: Wine, pictures: Path) -> None:
        self._environment, self._pictures = wine.environment, pictures

    def wait_for(self, title: str) -> None:
        """Until the window in front has a title that matches."""
        wait_until(lambda: re.fullmatch(title, self._title()), f"No window “{title}” came to the front.")
        time.sleep(2)  # To be drawn.

    def press(self, keys: str) -> None:
        for key in keys.split():
            run("xdotool", "key", key, "sleep", "0.7", env=self._environment)

    def picture(self, name: str) -> None:
        run("scrot", "--delay", "1", "--overwrite", self._pictures / f"{name}.png", env=self._environment)

    def _title(self) -> str:
        command = ["xdotool", "getactivewindow", "getwindowname"]
        found = subprocess.run(command, env=self._environment, capture_output=True, timeout=30)
        return found.stdout.decode().strip()


@contextmanager
def window(wine: Wine, program: Path, pictures: Path) -> Iterator[Desktop]:
    """Opens the program under a window manager, and at the end closes it as a user does."""
    desktop, silent = Desktop(wine, pictures), subprocess.DEVNULL
    command = ["openbox", "--sm-disable"]
    with subprocess.Popen(command, env=wine.environment, stdout=silent, stderr=silent) as manager:
        try:
            opened = wine.start("start", "/wait", program)
            desktop.wait_for("Формуляр — .*")
            yield desktop
            desktop.wait_for("Формуляр — .*")
            desktop.press("alt+F4")
            expect(opened.wait(60) == 0, "The window did not close cleanly.")
        except Exception:
            desktop.picture("failure")
            raise
        finally:
            manager.terminate()


@contextmanager
def printer(wine: Wine) -> Iterator[Path]:
    """The default printer for a while. Yields the file that it writes its PostScript to."""
    output = wine.drive / "printed.ps"
    output.unlink(missing_ok=True)
    drivers = wine.drive / "windows/system32/spool/drivers/x64/3"
    drivers.mkdir(parents=True, exist_ok=True)
    shutil.copy(Path(__file__).with_name("printer.ppd"), drivers)
    spooler = Path(shutil.copy(Path(__file__).with_name("spooler.py"), wine.drive))
    wine.run("python", spooler, _PRINTER, drivers / "printer.ppd", output)
    yield output


def remove_printer(wine: Wine) -> None:
    wine.start("reg", "delete", rf"{_PRINT}\Printers\{_PRINTER}", "/f").wait(60)


def inked(page: Path) -> list[float]:
    """The left, top, right and bottom of what is drawn on a PDF or PostScript page, in millimetres."""
    options = ["-q", "-dBATCH", "-dNOPAUSE", "-sDEVICE=pgmraw", f"-r{_DOTS_A_MM * 25.4}", "-sOutputFile=-"]
    picture = run("gs", *options, page)
    header = re.match(rb"P5\n(?:#.*\n)*(\d+) (\d+)\n255\n", picture)
    assert header
    width, dots = int(header[1]), picture[header.end() :].translate(bytes(128) + b"\1" * 128)
    expect(len(dots) == width * int(header[2]), f"{page} is not one page.")
    rows = [dots[at : at + width] for at in range(0, len(dots), width)]
    dark = {number: row for number, row in enumerate(rows) if 0 in row}
    expect(dark, f"{page} is blank.")
    left, right = min(row.index(0) for row in dark.values()), max(row.rindex(0) for row in dark.values())
    return [each / _DOTS_A_MM for each in (left, min(dark), right, max(dark))]
