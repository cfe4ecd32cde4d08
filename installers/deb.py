"""Makes the .deb from the bundle."""

import hashlib
import shutil
import subprocess
from pathlib import Path
from string import Template

from contents import CARRIED_LIBRARIES
from start import ROOT

TOOLS = {"dpkg-shlibdeps": "dpkg-dev", "objdump": "binutils"}
#: Not needed to run, but dpkg-shlibdeps must see every library that a binary names, and the notices
#: take licence texts from the packages that come with libpq.
BUILD_LIBRARIES = {"libgtk-3.so.0": "libgtk-3-0", "libpq.so.5": "libpq5"}
#: Qt does without this plug-in if GTK is not there.
_OPTIONAL = "libqgtk3.so"
_SOURCES = ROOT / "installers" / "linux"


def build(bundle: Path, version: str, work: Path, folder: Path) -> Path:
    """The package owns nothing in a home folder and runs no script, so it cannot touch a user's data."""
    shutil.rmtree(work, ignore_errors=True)
    tree = work / "debian" / "formular"
    _lay_out(bundle, tree)
    files = sorted(file for file in tree.rglob("*") if file.is_file() and not file.is_symlink())
    (tree / "DEBIAN").mkdir()
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    control = Template((_SOURCES / "control").read_text(encoding="utf-8")).substitute(
        _dependencies(work, tree, files),
        version=version,
        architecture=architecture,
        size=sum(file.stat().st_size // 1024 + 1 for file in files),
    )
    (tree / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    sums = (f"{hashlib.md5(file.read_bytes()).hexdigest()}  {file.relative_to(tree)}\n" for file in files)
    (tree / "DEBIAN" / "md5sums").write_text("".join(sums), encoding="utf-8")
    subprocess.run(["chmod", "-R", "u=rwX,go=rX,a-s", tree], check=True)
    target = folder / f"formular_{version}_{architecture}.deb"
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Zxz", "-z3", "--build", tree, target], check=True)
    return target


def _lay_out(bundle: Path, tree: Path) -> None:
    shutil.copytree(bundle, tree / "opt/formular", symlinks=True)
    for source, target in {
        _SOURCES / "formular.desktop": "usr/share/applications/formular.desktop",
        _SOURCES / "copyright": "usr/share/doc/formular/copyright",
        ROOT / "resources/icon.svg": "usr/share/icons/hicolor/scalable/apps/formular.svg",
    }.items():
        (tree / target).parent.mkdir(parents=True)
        shutil.copyfile(source, tree / target)
    (tree / "usr/bin").mkdir()
    (tree / "usr/bin/formular").symlink_to("/opt/formular/formular")


def _dependencies(work: Path, tree: Path, files: list[Path]) -> dict[str, str]:
    """Depends and Recommends, from the libraries and symbols that the binaries use."""
    binaries = [file for file in files if _is_elf(file)]
    carried = {file.name for file in binaries}
    (work / "debian/control").write_text("Source: formular\n\nPackage: formular\nArchitecture: any\n")
    command: list[str | Path] = ["dpkg-shlibdeps", "-O", "--warnings=0", f"-l{tree}/opt/formular/_internal"]
    command += [f"-x{name}" for library, name in CARRIED_LIBRARIES.items() if library in carried]
    command += ["-dDepends", *(file for file in binaries if file.name != _OPTIONAL)]
    command += ["-dRecommends", *(file for file in binaries if file.name == _OPTIONAL)]
    lines = subprocess.check_output(command, cwd=work, text=True).splitlines()
    found = dict(line.removeprefix("shlibs:").split("=", 1) for line in lines)
    return {"depends": found["Depends"], "recommends": found.get("Recommends", "")}


def _is_elf(file: Path) -> bool:
    with file.open("rb") as stream:
        return stream.read(4) == b"\x7fELF"
