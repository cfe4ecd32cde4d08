"""PyInstaller's recipe for Linux and Windows. package.py runs it."""

import sys
from pathlib import Path

sys.path.insert(0, SPECPATH)

import contents
import notices
from formular import __version__
from start import ROOT

WINDOWS = sys.platform == "win32"


def resources(name):
    """What Windows shows of an executable in Explorer and the Task Manager."""
    if not WINDOWS:
        return {}
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, __version__.split(".")), 0)
    strings = dict.fromkeys(("CompanyName", "FileDescription", "ProductName"), "Formular")
    strings |= {"FileVersion": __version__, "ProductVersion": __version__, "OriginalFilename": f"{name}.exe"}
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in strings.items()])
    language = info.VarStruct("Translation", [0x0409, 0x04B0])  # English, Unicode.
    version = info.VSVersionInfo(
        info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([table]), info.VarFileInfo([language])]
    )
    return {"icon": str(ROOT / "build" / "formular.ico"), "version": version}


found = Analysis(
    [str(ROOT / "installers" / "launch.py")],
    pathex=[str(ROOT / "app")],
    datas=contents.own_data(),
    hiddenimports=[*contents.own_modules(), *contents.HIDDEN_MODULES],
    excludes=contents.EXCLUDED_MODULES,
)
if not WINDOWS:
    found.exclude_system_libraries(list(contents.CARRIED_LIBRARIES))
files = [entry for entry in (*found.binaries, *found.datas) if contents.is_wanted(entry[0])]
modules = PYZ(found.pure)

# Windows ignores case in names, so the windowed one is told apart as pythonw is.
consoles = {"formular": True, "formularw": False} if WINDOWS else {"formular": True}
executables = [
    EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console, upx=False, **resources(name))
    for name, console in consoles.items()
]
bundle = COLLECT(*executables, files, name="formular", upx=False)

notices.write(
    Path(bundle.name, "licences"),
    modules=["PyInstaller", *(name for name, _source, _kind in found.pure)],  # Its loader is inside too.
    files=[target for target, _source, _kind in files],
)
