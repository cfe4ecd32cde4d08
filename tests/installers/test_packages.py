import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from PIL import Image

import contents
import deb
import notices
import package
from formular.ui.guide import GUIDES
from formular.ui.places import PLACES
from start import ROOT
from wine import checkouts


def needs(*programs):
    return pytest.mark.skipif(not all(map(shutil.which, programs)), reason=f"needs {', '.join(programs)}")


def test_every_screen_and_the_data_are_collected():
    screens = {f"formular.ui.{place.page.rpartition('.')[0]}" for place in PLACES.values()}
    assert screens <= set(contents.own_modules())
    assert (str(ROOT / "db"), "formular/_data/db") in contents.own_data()
    for page in (f"{name}.{language}.md" for name in GUIDES for language in ("en", "ru")):
        assert (str(ROOT / "docs" / page), "formular/_data/docs") in contents.own_data()


@pytest.mark.parametrize(
    ("target", "wanted"),
    [
        ("PySide6/Qt/plugins/printsupport/libcupsprintersupport.so", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6/Qt/translations/qtbase_ru.qm", True),
        ("libQt6Quick.so.6", False),
        (r"PySide6\plugins\platforms\qwindows.dll", True),
        (r"PySide6\plugins\tls\qopensslbackend.dll", False),
        (r"PySide6\translations\qtbase_ru.qm", True),
        (r"PySide6\translations\qtbase_de.qm", False),
        (r"PySide6\Qt6Svg.dll", True),
        (r"PySide6\Qt6Network.dll", False),
        (r"PySide6\QtWidgets.pyd", True),
    ],
)
def test_unused_parts_of_qt_stay_out(target, wanted):
    assert contents.is_wanted(target) is wanted


def test_licences_follow_the_modules_and_a_missing_one_stops_the_build(tmp_path, monkeypatch):
    notices.write(tmp_path, ["PySide6.QtCore", "serial.tools", "msgspec", "python_calamine"], [])
    assert "LESSER GENERAL" in (tmp_path / "PySide6_Essentials" / "LGPL-3.0.txt").read_text()
    assert (tmp_path / "msgspec" / "LICENSE").is_file()
    assert (tmp_path / "python-calamine" / "LICENSE").is_file()
    assert any((tmp_path / "python-calamine" / "sboms").iterdir())
    assert "numpy" not in (tmp_path / "README.txt").read_text()
    monkeypatch.setattr(notices, "_TEXTS", {})
    with pytest.raises(SystemExit, match="pyserial has no licence text"):
        notices.write(tmp_path, ["serial"], [])


def test_the_launcher_runs_without_standard_streams():
    code = (
        "import runpy, sys; sys.stdin = sys.stdout = sys.stderr = None; sys.argv[1:] = ['show', 'NOTHING'];"
        "runpy.run_path('installers/launch.py', run_name='__main__')"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 2


@needs("dpkg-shlibdeps", "desktop-file-validate")
def test_the_deb_has_derived_dependencies_a_menu_entry_and_no_scripts(tmp_path):
    bundle = tmp_path / "bundle"
    bundle.mkdir()
    shutil.copy("/bin/sh", bundle / "formular")
    made = deb.build(bundle, "1.2.3", tmp_path / "work", tmp_path)
    tree = tmp_path / "tree"
    subprocess.run(["dpkg-deb", "--raw-extract", made, tree], check=True)
    assert "\nDepends: libc6 (>= " in (tree / "DEBIAN/control").read_text()
    assert {file.name for file in (tree / "DEBIAN").iterdir()} == {"control", "md5sums"}
    subprocess.run(["desktop-file-validate", tree / "usr/share/applications/formular.desktop"], check=True)


@needs("makensis")
def test_the_windows_installer_compiles_without_warnings(tmp_path):
    bundle = tmp_path / "a stand-in"
    (bundle / "_internal").mkdir(parents=True)
    (bundle / "formularw.exe").write_bytes(b"stand-in")
    (bundle / "_internal" / "library").write_bytes(os.urandom(1_000_000))
    icon = package.draw_icon(tmp_path / "formular.ico")
    with Image.open(icon) as picture:
        assert picture.getpixel((128, 30)) == (0x1C, 0x5F, 0xB8, 255)
    installer = package.windows_installer(bundle, icon, "1.2.3", tmp_path).read_bytes()
    assert installer.startswith(b"MZ")
    assert len(installer) > 1_000_000


@pytest.mark.skipif(sys.platform == "linux" and not shutil.which("dpkg"), reason="takes texts from Debian")
def test_the_database_driver_comes_with_the_licences_of_its_libraries(tmp_path):
    notices.write(tmp_path, ["psycopg.pq", "psycopg_binary"], [])
    texts = b"".join(file.read_bytes() for file in (tmp_path / "psycopg-binary").rglob("*.txt"))
    holders = [b"LESSER GENERAL", b"PostgreSQL Global Development Group", b"Apache License"]
    holders += [b"Massachusetts Institute", b"OpenLDAP Foundation"] * (sys.platform == "linux")
    assert [each for each in holders if each not in texts] == []


def test_libraries_that_are_only_for_wine_are_found_in_a_zip(tmp_path):
    with zipfile.ZipFile(tmp_path / "bundle.zip", "w") as bundle:
        bundle.writestr("formular/_internal/python311.dll", b"MZ".ljust(64) + b"This program")
        bundle.writestr("formular/_internal/ucrtbase.dll", b"MZ".ljust(64) + b"Wine builtin DLL")
        bundle.writestr("formular/_internal/PySide6/ICUUC.dll", b"MZ")
    assert checkouts.strangers(tmp_path / "bundle.zip") == [
        "formular/_internal/ucrtbase.dll",
        "formular/_internal/PySide6/ICUUC.dll",
    ]
