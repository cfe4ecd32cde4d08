"""What goes into the bundle, and what stays out."""

import re
import tomllib
from pathlib import Path

from start import ROOT

#: Imported by name or from compiled code.
HIDDEN_MODULES = [
    "PySide6.QtOpenGL",
    "PySide6.QtOpenGLWidgets",
    "psycopg_binary._psycopg",
    "psycopg_binary.pq",
]
EXCLUDED_MODULES = [
    *(f"PySide6.{name}" for name in ("QtNetwork", "QtQml", "QtSvgWidgets", "QtTest", "QtUiTools")),
    *(f"PIL.{name}" for name in ("_avif", "_imagingcms", "_imagingft", "_imagingtk", "_webp")),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "numpy.f2py", "numpy.testing"),
    *("curses", "readline", "tkinter"),
    # Development tools, which some libraries import if they are there.
    *("_pytest", "hypothesis", "mypy", "pip", "pkg_resources", "pygments", "pytest", "rich", "setuptools"),
]
#: Taken from the building machine: SQLite, so that it is the tested one, and small libraries that many
#: desktops lack. The rest must match the user's system, and become the .deb's dependencies.
CARRIED_LIBRARIES = {
    "libsqlite3.so.0": "libsqlite3-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-util.so.1": "libxcb-util1",
}

_QT_LIBRARIES = {
    *("Core", "DBus", "Gui", "PrintSupport", "Svg", "WaylandClient", "Widgets", "XcbQpa"),
    *("OpenGL", "OpenGLWidgets"),  # pyqtgraph imports them, though nothing is drawn with them.
}
_QT_PLUGINS = {
    "iconengines": {"qsvgicon"},
    "imageformats": {"qjpeg", "qsvg"},
    "platforminputcontexts": {"composeplatforminputcontextplugin", "ibusplatforminputcontextplugin"},
    "platforms": {"qoffscreen", "qwayland", "qwayland-generic", "qwindows", "qxcb"},
    "platformthemes": {"qgtk3", "qxdgdesktopportal"},  # They report the dark colour scheme.
    "printsupport": {"cupsprintersupport"},
    "wayland-decoration-client": {"adwaita", "bradient"},
    "wayland-shell-integration": {"xdg-shell"},
}


def own_modules() -> list[str]:
    """All of them, since standards and screens are imported by name."""
    source = ROOT / "app"
    names = (".".join(file.relative_to(source).with_suffix("").parts) for file in source.rglob("*.py"))
    return sorted(name.removesuffix(".__init__") for name in names if not name.endswith("__main__"))


def own_data() -> list[tuple[str, str]]:
    """The wheel's data in the wheel's places, as PyInstaller's pairs of source and target folder."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    included = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    return [
        (str(ROOT / source), target if (ROOT / source).is_dir() else Path(target).parent.as_posix())
        for source, target in included.items()
    ]


def is_wanted(target: str) -> bool:
    """`target` is a file's path in the bundle, on Linux or Windows."""
    path = target.replace("\\", "/")
    if plugin := re.fullmatch(r"PySide6/(?:Qt/)?plugins/([^/]+)/(?:lib)?(.+)\.(?:so|dll)", path):
        return plugin[2] in _QT_PLUGINS.get(plugin[1], ())
    if library := re.search(r"(?:^|/)(?:lib)?Qt6(\w+)\.(?:so|dll)", path):
        return library[1] in _QT_LIBRARIES
    if path.endswith(".qm"):
        return path.endswith("/qtbase_ru.qm")
    return not path.startswith(("reportlab/fonts/", "PySide6/opengl32sw"))
