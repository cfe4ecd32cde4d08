"""Gathers the licence of everything of others' that is in the bundle."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from contents import CARRIED_LIBRARIES
from start import ROOT

_KEPT = ROOT / "installers" / "licences"
#: For wheels that come without their texts.
_TEXTS = {
    "psycopg": ["GPL-3.0.txt"],
    "psycopg_binary": ["psycopg.txt", "GPL-3.0.txt", "PostgreSQL.txt", "Apache-2.0.txt"],
    "pyserial": ["pyserial.txt"],
    "pyside6_essentials": ["Qt.txt", "LGPL-3.0.txt", "GPL-3.0.txt", "ICU.txt"],
    "shiboken6": ["LGPL-3.0.txt", "GPL-3.0.txt"],
}
#: Debian's packages of what psycopg's wheel for Linux carries beside libpq and OpenSSL.
_WITH_LIBPQ = ("libcom-err2", "libcrypt1", "libkeyutils1", "libkrb5-3", "libldap-2*", "libsasl2-2")


class Part(NamedTuple):
    name: str
    version: str
    #: The files, by their paths in the part's folder.
    texts: dict[str, Path]


def write(folder: Path, modules: Iterable[str], files: Iterable[str]) -> None:
    """A folder for each part, and an index. A part without a licence text stops the build."""
    parts = [_python(), _fonts(), *_distributions(modules), *_system_packages(files)]
    for part in parts:
        if not part.texts:
            sys.exit(f"{part.name} has no licence text. Put it in {_KEPT} and name it in notices.py.")
        for name, source in part.texts.items():
            target = folder / part.name / name
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
    lines = sorted((f"{part.name} {part.version}".strip() for part in parts), key=str.lower)
    head = "Formular contains this software of others. Each folder here holds its licence.\n"
    (folder / "README.txt").write_text("\n".join([head, *lines, ""]), encoding="utf-8")


def _python() -> Part:
    places = [Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]
    return Part("Python", platform.python_version(), {file.name: file for file in places if file.exists()})


def _fonts() -> Part:
    return Part("DejaVu", "", {"LICENSE.txt": ROOT / "resources" / "fonts" / "LICENSE.txt"})


def _distributions(modules: Iterable[str]) -> Iterator[Part]:
    owners = metadata.packages_distributions()
    names = {name for module in modules for name in owners.get(module.partition(".")[0], ())}
    for name in names - {"formular"}:
        distribution = metadata.distribution(name)
        texts = {text: _KEPT / text for text in _TEXTS.get(name.lower().replace("-", "_"), ())}
        # A bill of materials names what is compiled into a wheel, such as Rust crates, and their licences.
        for file in distribution.files or ():
            top, _slash, rest = file.as_posix().partition("/")
            if top.endswith(".dist-info") and re.search(
                r"licen[cs]e|copying|notice|sboms/", rest, re.IGNORECASE
            ):
                texts[rest.removeprefix("licenses/")] = Path(file.locate())
        if name.replace("-", "_") == "psycopg_binary" and sys.platform == "linux":
            texts |= _libpq_companions()
        yield Part(distribution.name, distribution.version, texts)


def _libpq_companions() -> dict[str, Path]:
    texts = {"libraries/LGPL-2.1.txt": Path("/usr/share/common-licenses/LGPL-2.1")}
    for pattern in _WITH_LIBPQ:
        found = next(Path("/usr/share/doc").glob(f"{pattern}/copyright"), None)
        if not found:
            sys.exit(f"{pattern} has no licence text in /usr/share/doc. Install Debian's libpq5.")
        texts[f"libraries/{found.parent.name}.txt"] = found
    return texts


def _system_packages(files: Iterable[str]) -> Iterator[Part]:
    for name in filter(None, map(CARRIED_LIBRARIES.get, files)):
        versions = subprocess.check_output(["dpkg-query", "--show", name], text=True)
        yield Part(name, versions.split()[1], {"copyright": Path("/usr/share/doc", name, "copyright")})
