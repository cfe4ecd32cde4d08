"""What Linux must have beside Python: Qt's libraries, and the tools for the tests and the packages."""

import ctypes
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

#: Qt does not load without these. Each is given with its Debian package.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
#: For a screen and a printer. The tests and the commands do without them.
DESKTOP_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libcups.so.2": "libcups2",
    "libwayland-client.so.0": "libwayland-client0",
    "libwayland-cursor.so.0": "libwayland-cursor0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_POSTGRESQL = Path("/usr/lib/postgresql")


def missing_libraries(libraries: Mapping[str, str]) -> dict[str, str]:
    if sys.platform == "linux":
        return {name: package for name, package in libraries.items() if not _loads(name)}
    return {}


def missing_programs(programs: Mapping[str, str]) -> dict[str, str]:
    return {name: package for name, package in programs.items() if not shutil.which(name)}


def missing_venv() -> dict[str, str]:
    return {} if importlib.util.find_spec("ensurepip") else {"venv": f"python3.{sys.version_info.minor}-venv"}


def missing_database_server() -> dict[str, str]:
    """The hub's tests start a PostgreSQL of their own. Debian keeps its programs off the PATH."""
    if sys.platform != "linux" or any(_POSTGRESQL.glob("*/bin/initdb")):
        return {}
    return missing_programs({"initdb": "postgresql"})


def provide(missing: Mapping[str, str]) -> bool:
    """Install what is missing if that takes no password. Otherwise say how, and return False."""
    if not missing:
        return True
    commands = _install_commands(missing)
    prefix = _as_root() if commands else None
    if prefix is not None:
        say(f"Installing from the system's packages: {', '.join(missing)}")
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        # Only the last command counts: one unreachable source fails an update, yet need not stop an install.
        codes = [subprocess.call([*prefix, *each], env=environment, stdout=sys.stderr) for each in commands]
        if codes[-1] == 0:
            return True
    say(f"This system lacks {', '.join(missing)}.")
    if commands:
        say("To install, run:\n\n    " + " && ".join(f"sudo {shlex.join(each)}" for each in commands) + "\n")
    else:
        say(f"Install with your package manager. Debian's names: {' '.join(missing.values())}")
    return False


def say(words: str) -> None:
    """Standard output is left to the program, whose JSON may be piped."""
    print(words, file=sys.stderr, flush=True)


def _install_commands(missing: Mapping[str, str]) -> list[list[str]]:
    if shutil.which("apt-get") and shutil.which("dpkg"):
        install = ["apt-get", "install", "-y", "--no-install-recommends", *missing.values()]
        return [["apt-get", "update"], install]
    manager = next(filter(shutil.which, ("dnf", "zypper")), None)
    if manager and all(".so." in name for name in missing):
        return [[manager, "install", "-y", *(f"{name}()(64bit)" for name in missing)]]
    return []


def _as_root() -> list[str] | None:
    """What to put before a command to run it as root, or None if that is not allowed."""
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    if shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0:
        return ["sudo", "-n"]
    return None


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
