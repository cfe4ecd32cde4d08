"""Builds dist/formular, a portable archive of it, and this system's installer.

python3 installers/package.py
"""

import argparse
import io
import os
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import deb
import start
import system
from start import ROOT

BUILD, DIST = ROOT / "build", ROOT / "dist"
BUNDLE = DIST / "formular"


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    if Path(sys.prefix).resolve() != start.VENV.resolve():
        _provide_tools()
        start.set_up("package", screen=True)
        return subprocess.call([start.PYTHON, __file__])
    from formular import __version__

    BUILD.mkdir(exist_ok=True)
    _freeze()
    subprocess.run([BUNDLE / "formular", "self-test"], check=True, cwd=BUILD, timeout=600)
    if sys.platform == "win32":
        made = [_zip(__version__), windows_installer(BUNDLE, BUILD / "formular.ico", __version__, DIST)]
    else:
        made = [_tarball(__version__), deb.build(BUNDLE, __version__, BUILD / "deb", DIST)]
    for path in (BUNDLE, *made):
        files = [file for file in (path, *path.rglob("*")) if file.is_file() and not file.is_symlink()]
        print(f"{sum(file.stat().st_size for file in files) / 1e6:6.1f} MB  {path}")
    return 0


def windows_installer(bundle: Path, icon: Path, version: str, folder: Path) -> Path:
    target = folder / f"formular-{version}-setup.exe"
    values = {"BUNDLE": bundle, "ICON": icon, "VERSION": version, "TARGET": target}
    defines = [f"-D{name}={value}" for name, value in values.items()]
    recipe = ROOT / "installers" / "windows" / "formular.nsi"
    subprocess.run([_makensis(), "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, recipe], check=True)
    return target


def draw_icon(target: Path) -> Path:
    """The .ico that Windows wants, from the one SVG."""
    from PIL import Image
    from PySide6.QtCore import QBuffer, QSize
    from PySide6.QtGui import QImageReader, QImageWriter

    reader, png = QImageReader(str(ROOT / "resources" / "icon.svg")), QBuffer()
    reader.setScaledSize(QSize(256, 256))
    QImageWriter(png, b"png").write(reader.read())
    Image.open(io.BytesIO(png.data().data())).save(target)
    return target


def _provide_tools() -> None:
    if sys.platform == "win32":
        _makensis()
    elif not shutil.which("dpkg"):
        sys.exit("The packages are built on Windows, or on Debian or a system derived from it.")
    else:
        # PyInstaller copies Python's shared library, which Debian's own Python comes without.
        python = f"libpython3.{sys.version_info.minor}"
        libraries = deb.BUILD_LIBRARIES | ({f"{python}.so.1.0": python} if sys.base_prefix == "/usr" else {})
        if not system.provide(system.missing_programs(deb.TOOLS) | system.missing_libraries(libraries)):
            sys.exit("Then run this command again.")


def _makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    return found or sys.exit("NSIS 3 is needed for the installer. Install it, or put makensis on PATH.")


def _freeze() -> None:
    if sys.platform == "win32":
        draw_icon(BUILD / "formular.ico")
    options = ["--noconfirm", "--clean", "--log-level=WARN", f"--workpath={BUILD}", f"--distpath={DIST}"]
    spec = ROOT / "installers" / "formular.spec"
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, spec], check=True)
    if sys.platform != "win32":
        # Only Python's own files: stripping breaks libraries that a wheel's build has patched.
        own = [*BUNDLE.rglob("libpython3*"), *BUNDLE.rglob("lib-dynload/*.so")]
        subprocess.run(["strip", "--strip-unneeded", *own], check=True)
        # Whatever the builder's umask, every user must be able to run it.
        subprocess.run(["chmod", "-R", "u=rwX,go=rX", BUNDLE], check=True)


def _zip(version: str) -> Path:
    return Path(shutil.make_archive(str(DIST / f"formular-{version}-windows"), "zip", DIST, BUNDLE.name))


def _tarball(version: str) -> Path:
    def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        return member

    target = DIST / f"formular-{version}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(target, "w:gz", compresslevel=6) as archive:
        archive.add(BUNDLE, BUNDLE.name, filter=without_owner)
    return target


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.cmd[0]} failed with code {error.returncode}; the cause is above.")
