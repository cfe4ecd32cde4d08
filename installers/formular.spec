"""PyInstaller's recipe for Linux and Windows. package.py runs it."""

import sys
from pathlib import Path

sys.path.insert(0, SPECPATH)

import contents
import notices
from start import ROOT

WINDOWS = sys.platform == "win32"

found = Analysis(
    [str(ROOT / "installers" / "launch.py")],
    pathex=[str(ROOT / "app")],
    datas=contents.own_data(),
    hiddenimports=[*contents.own_modules(), "PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"],
    excludes=contents.EXCLUDED_MODULES,
)
if not WINDOWS:
    found.exclude_system_libraries(list(contents.CARRIED_LIBRARIES))
files = [entry for entry in (*found.binaries, *found.datas) if contents.is_wanted(entry[0])]
modules = PYZ(found.pure)

# Windows ignores case in names, so the windowed one is told apart as pythonw is.
consoles = {"formular": True, "formularw": False} if WINDOWS else {"formular": True}
icon = str(ROOT / "build" / "formular.ico") if WINDOWS else None
executables = [
    EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in consoles.items()
]
bundle = COLLECT(*executables, files, name="formular", upx=False)

notices.write(
    Path(bundle.name, "licences"),
    modules=["PyInstaller", *(name for name, _source, _kind in found.pure)],  # Its loader is inside too.
    files=[target for target, _source, _kind in files],
)
