"""On Debian, builds the Windows packages and tries them under Wine.

python3 installers/check_windows.py [STAGE...] [-- pytest arguments]
"""

import argparse
import io
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import system
from start import ROOT
from wine import checkouts, prefix
from wine.trial import Trial

OUTPUT = ROOT / "dist" / "wine"
STAGES = {
    "build": "the bundle, the zip and the installer, by build.cmd",
    "install": "install, the self-test, a backup, a restore, the screens, a test print, uninstall",
    "upgrade": "install release 1, fill it, upgrade, compare, uninstall",
    "window-tests": "the main flow's tests, on the Qt that is bundled",
    "tests": "all tests, on the oldest Qt that is declared",
}
_TOOLS = {
    **{name: name for name in ("git", "openbox", "scrot", "wine", "xdotool")},
    "/usr/lib/wine/wine64": "wine64",
    "Xvfb": "xvfb",
    "gs": "ghostscript",
    "makensis": "nsis",
    "x86_64-w64-mingw32-gcc": "gcc-mingw-w64-x86-64-win32",
}
_FILES = {"/usr/share/i18n/locales/ru_RU": "locales", "/usr/share/wine/fonts": "fonts-wine"}


def main(arguments: list[str]) -> None:
    at = arguments.index("--") if "--" in arguments else len(arguments)
    options, for_pytest = _parser().parse_args(arguments[:at]), arguments[at + 1 :]
    if unknown := set(options.stages) - set(STAGES):
        sys.exit(f"There is no stage {', '.join(unknown)}. There are {', '.join(STAGES)}.")
    files = {name: package for name, package in _FILES.items() if not Path(name).exists()}
    if not system.provide(system.missing_programs(_TOOLS) | system.missing_venv() | files):
        sys.exit("Then run this command again.")
    with prefix.started(options.cache.absolute()) as wine:
        for stage in options.stages or STAGES:
            print(f"== {stage}: {STAGES[stage]}")
            began = time.monotonic()
            _run(stage, wine, for_pytest)
            print(f"== {stage} passed in {time.monotonic() - began:.0f} s")


def _run(stage: str, wine: prefix.Wine, for_pytest: list[str]) -> None:
    match stage:
        case "build":
            shutil.rmtree(OUTPUT, ignore_errors=True)
            OUTPUT.mkdir(parents=True)
            checkouts.build(wine, OUTPUT)
        case "install":
            Trial(wine, OUTPUT).install()
        case "upgrade":
            Trial(wine, OUTPUT).upgrade(checkouts.release_1(wine))
        case "window-tests":
            checkouts.test(wine, ["-n", "1", "tests/ui/test_main_flow.py"], oldest_qt=False)
        case "tests":
            checkouts.test(wine, for_pytest, oldest_qt=True)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["stages:", *(f"  {name:14}{what}" for name, what in STAGES.items())]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("stages", nargs="*", metavar="STAGE", help="by default, all of them")
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "formular-wine")
    parser.add_argument("--cache", type=Path, default=cache, help="for Wine's drive C and the downloads")
    return parser


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)  # To keep its place among the lines of other programs.
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that Wine and Xvfb are stopped too.
    try:
        main(sys.argv[1:])
    except (prefix.Failed, subprocess.SubprocessError) as error:
        sys.exit(f"FAILED: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
