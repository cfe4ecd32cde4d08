"""Copies of the project on drive C, which are built and tested there by the project's own commands."""

import filecmp
import io
import os
import re
import shlex
import shutil
import tarfile
import tomllib
import zipfile
from pathlib import Path, PureWindowsPath
from typing import Any

from start import ROOT
from wine.prefix import STAND_INS, Wine, expect, once, run

RELEASE_1 = "1ebcb52"
_QT = "PySide6-Essentials"
#: Later ones call functions that Wine 8 lacks.
_NUMPY = "numpy==1.26.4"
#: pip on Linux skips what is marked as for Windows only, and what an editable install asks for.
_UNSEEN = ("colorama", "editables", "pefile", "pywin32-ctypes", "tzdata")
_TEST_SECONDS = 240


def build(wine: Wine, folder: Path) -> None:
    """Put the working tree's zip and installer in `folder`."""
    checkout = _copy(wine, "build")
    _build(wine, checkout)
    for made in (*checkout.glob("dist/*.zip"), *checkout.glob("dist/*.exe")):
        shutil.copy(made, folder)
        print(f"{made.stat().st_size / 1e6:6.1f} MB  {folder / made.name}")


def release_1(wine: Wine) -> Path:
    """Its installer, built once from the history."""
    kept = wine.cache / f"formular-{RELEASE_1}-setup.exe"
    if not kept.exists():
        checkout = wine.drive / "release-1"
        shutil.rmtree(checkout, ignore_errors=True)
        with tarfile.open(fileobj=io.BytesIO(run("git", "-C", ROOT, "archive", RELEASE_1))) as archive:
            archive.extractall(checkout)
        _build(wine, checkout)
        next(checkout.glob("dist/*.exe")).rename(kept)
        shutil.rmtree(checkout)
    return kept


def test(wine: Wine, arguments: list[str], *, oldest_qt: bool) -> None:
    """A test that hangs is ended with its worker, and the rest go on."""
    checkout = _copy(wine, "oldest" if oldest_qt else "build")
    pins = [f"{_QT}=={_oldest_qt()}"] if oldest_qt else []
    limit = ["-o", f"faulthandler_timeout={_TEST_SECONDS}", "-o", "faulthandler_exit_on_timeout=true"]
    command = ["python", r"installers\start.py", "test", "-q", *limit, *arguments]
    wine.watch(
        *command, seconds=5400, folder=checkout, PYTHONIOENCODING="utf-8", **_wheels(wine, checkout, pins)
    )


def strangers(archive: Path) -> list[str]:
    """The stand-ins and Wine's own libraries in a zip. On Windows they would take the real ones' place."""
    names = {f"{each.stem}.dll" for each in STAND_INS}
    with zipfile.ZipFile(archive) as bundle:
        return [
            name
            for name in bundle.namelist()
            if Path(name).name.lower() in names or bundle.open(name).read(69).endswith(b"Wine ")
        ]


def _build(wine: Wine, checkout: Path) -> None:
    """NSIS for Windows is not to be had from Debian. A script notes its arguments for the Linux one."""
    asked = wine.drive / "tools" / "makensis.txt"
    asked.parent.mkdir(exist_ok=True)
    asked.unlink(missing_ok=True)
    asked.with_suffix(".cmd").write_text(f"@echo %* >{wine.path(asked)}\r\n", encoding="ascii")
    asked.with_name("py.cmd").write_text("@python %2\r\n", encoding="ascii")  # For `py -3 SCRIPT`.
    shutil.rmtree(checkout / "dist", ignore_errors=True)
    command = ["cmd", "/c", r"installers\windows\build.cmd"]
    path = f"{wine.environment['WINEPATH']};{wine.path(asked.parent)}"
    wine.watch(*command, seconds=1800, folder=checkout, WINEPATH=path, **_wheels(wine, checkout, []))
    found = strangers(next(checkout.glob("dist/*.zip")))
    expect(not found, f"The bundle holds libraries that are only for Wine: {', '.join(found)}")
    arguments = [
        re.sub(
            r"C:\\(.*)", lambda path: str(wine.drive / PureWindowsPath(path[1]).as_posix()), word.strip('"')
        )
        for word in shlex.split(asked.read_text(encoding="ascii"), posix=False)
    ]
    run("makensis", "-XTarget amd64-unicode", *arguments, seconds=900)  # A 32-bit one would need wine32.


def _copy(wine: Wine, name: str) -> Path:
    """The working tree, but for what git ignores. The copy keeps its .venv and its compiled files."""
    checkout = wine.drive / name
    listed = run("git", "-C", ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    files = {Path(name) for name in os.fsdecode(listed).split("\0") if (ROOT / name).is_file()}
    for top in {file.parts[0] for file in files}:
        for old in list((checkout / top).rglob("*")):
            if old.is_file() and old.suffix != ".pyc" and old.relative_to(checkout) not in files:
                old.unlink()
    for file in files:
        if not (checkout / file).exists() or not filecmp.cmp(ROOT / file, checkout / file, shallow=False):
            (checkout / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / file, checkout / file)
    return checkout


def _wheels(wine: Wine, checkout: Path, pins: list[str]) -> dict[str, str]:
    """Fetch them on Linux, and give the variables that make pip on Windows use no others."""
    project = _project(checkout)
    extras = project["project"]["optional-dependencies"]
    wanted = [*project["build-system"]["requires"], *project["project"]["dependencies"]]
    wanted += [*extras["package"], *extras["test"], *_UNSEEN, _NUMPY, *pins]
    folder = wine.cache / "wheels" / checkout.name
    folder.mkdir(parents=True, exist_ok=True)
    with once(folder / "wanted.txt", " ".join(wanted).encode()) as stale:
        if stale:
            for old in folder.glob("*.whl"):
                old.unlink()
            target = ["--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:"]
            run(*wine.pip, "download", "--dest", folder, *target, *wanted, seconds=900)
    return {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": f"file:///Z:{folder.as_uri().removeprefix('file://')}"}


def _oldest_qt() -> str:
    declared = next(each for each in _project(ROOT)["project"]["dependencies"] if each.startswith(_QT))
    return str(declared.partition(">=")[2].partition(",")[0])


def _project(checkout: Path) -> dict[str, Any]:
    return tomllib.loads((checkout / "pyproject.toml").read_text(encoding="utf-8"))
