"""Sets up .venv in the checkout, then runs Formular or its tests. Needs only Python 3.11 or later.

python3 installers/start.py [formular arguments]
python3 installers/start.py test [pytest arguments]
"""

import hashlib
import itertools
import os
import subprocess
import sys
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036 (before anything that an older Python cannot run)
    sys.exit("Formular needs Python 3.11 or later, and this is " + sys.version.split()[0])

import system

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        set_up("test")
        system.provide(system.missing_database_server())  # The other tests can run without it.
        # xdist takes the last -n, so the caller's own wins.
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT)
    set_up(screen=bool(os.environ.get("DISPLAY")) and _opens_the_window(arguments))
    # -P: a file in the current folder must not stand in for a module.
    return _hand_over([str(PYTHON), "-P", "-m", "formular", *arguments])


def set_up(*extras: str, screen: bool = False) -> None:
    """Exits with advice if it cannot. Without `screen`, a lack of the desktop's libraries is only told."""
    essential = system.missing_libraries(system.QT_LIBRARIES)
    if not PYTHON.exists():
        essential |= system.missing_venv()
    desktop = system.missing_libraries(system.DESKTOP_LIBRARIES)
    provided = system.provide(essential | desktop)
    if not provided and (essential or (screen and any("xcb" in name or "x11" in name for name in desktop))):
        sys.exit("Then run this command again.")
    _install(set(extras))


def _hand_over(command: list[str]) -> int:
    """Where the system can, the program takes this process's place, and so gets its signals."""
    if os.name == "posix":
        os.execv(command[0], command)
    return subprocess.call(command)


def _opens_the_window(arguments: list[str]) -> bool:
    """It does unless there is a command, which is a word that is neither an option nor an option's value."""
    pairs = itertools.pairwise(["", *arguments])
    return all(word.startswith("-") or before in ("--db", "--lang") for before, word in pairs)


def _install(extras: set[str]) -> None:
    """The stamp holds the fingerprint and the extras of the last install that finished."""
    stamp = VENV / "formular-installed.txt"
    recorded = stamp.read_text(encoding="utf-8").split() if stamp.exists() and PYTHON.exists() else []
    if recorded[:1] == [_fingerprint()]:
        if extras <= set(recorded[1:]):
            return
        extras = extras | set(recorded[1:])
    system.say(f"Setting up {VENV}. This needs the network, and is done once.")
    if not recorded:
        _step(sys.executable, "-m", "venv", "--clear", VENV)
    target = f".[{','.join(sorted(extras))}]" if extras else "."
    _step(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target)
    stamp.write_text(" ".join([_fingerprint(), *sorted(extras)]), encoding="utf-8")


def _fingerprint() -> str:
    """An editable install points at the checkout, so moving that also calls for a new one."""
    return hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()


def _step(*command: str | Path) -> None:
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit("Setting up failed; the cause is above. Run this command again once it is mended.")


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
