"""What a depot does with the installer and the installed program."""

import json
import shutil
import zipfile
import zlib
from pathlib import Path
from typing import Any

from wine import desktop
from wine.prefix import USER, Wine, expect

_KEY = r"HKLM\Software\Microsoft\Windows\CurrentVersion\Uninstall\Formular"
_SHEET = {"checklist": "wheelset-acceptance", "component": {"number": "0000-00000-00"}, "readings": {}}


class Trial:
    """Begins on a Windows that has no Formular, no data and no printer. `folder` holds the build."""

    def __init__(self, wine: Wine, folder: Path) -> None:
        self.wine, self.folder = wine, folder
        expect(any(folder.glob("*-setup.exe")), "There is no installer yet: run the stage `build`.")
        self.installer, self.archive = next(folder.glob("*-setup.exe")), next(folder.glob("*.zip"))
        self.version = self.installer.name.split("-")[1]
        self.program = wine.drive / "Программы депо" / "Формуляр"
        self.data = wine.drive / "users" / USER / "AppData/Local/Formular"
        self.shortcut = wine.drive / "ProgramData/Microsoft/Windows/Start Menu/Programs/Формуляр.lnk"
        for left in (self.program, self.data):
            shutil.rmtree(left, ignore_errors=True)
        self.shortcut.unlink(missing_ok=True)
        wine.start("reg", "delete", _KEY, "/f").wait(60)
        desktop.remove_printer(wine)

    def install(self) -> None:
        self._set_up(self.installer, choose_folder=True)
        self._check_installed()
        expect(self._ask("self-test")["verdict"] == "pass", "The self-test did not pass.")
        print("✓ the self-test")
        self._ask("demo")
        self._back_up_and_restore()
        self._look_at_the_screens()
        self._print()
        self._uninstall()

    def upgrade(self, release_1: Path) -> None:
        self._set_up(release_1, choose_folder=True)
        expect(self._formular("--version").split()[-1] == b"1.0.0", "That is not release 1.")
        self._ask("demo")
        backup, records = self._ask("backup")["backup"], self._records()
        expect(any(signed for _number, signed in records.values()), "Release 1 stored no signed protocol.")
        before = _sums(self.data)
        self._set_up(self.installer, choose_folder=False)
        self._check_installed()
        expect(_sums(self.data) == before, "The installer changed the data.")
        with desktop.window(self.wine, self.program / "formularw.exe", self.folder) as screen:
            screen.picture("after-upgrade")
        self._ask("verify")
        expect(self._records() == records, "The upgrade changed passports or protocols.")
        expect(any(self.data.glob("*.before-upgrade-1.db")), "No copy was kept before the migration.")
        self._ask("restore", backup)
        expect(self._records() == records, "Release 1's backup did not come back whole.")
        print(f"✓ the upgrade from release 1, with {len(records)} passports and its backup")
        self._uninstall()

    def _set_up(self, installer: Path, *, choose_folder: bool, code: int = 0) -> None:
        """/D takes no quotes, so its words go one by one."""
        folder = f"/D={self.wine.path(self.program)}".split() if choose_folder else []
        copy = Path(shutil.copy(installer, self.wine.drive / "setup.exe"))
        self.wine.run(copy, "/S", *folder, seconds=300, code=code)

    def _check_installed(self) -> None:
        with zipfile.ZipFile(self.archive) as archive:
            files = [each for each in archive.infolist() if not each.is_dir()]
        wanted = {each.filename.removeprefix("formular/"): each.CRC for each in files}
        odd = {name for name, _sum in _sums(self.program).items() ^ wanted.items()}
        expect(odd == {"uninstall.exe"}, f"The installed files are not the zip's: {sorted(odd)[:10]}")
        entry = self.wine.run("reg", "query", _KEY).decode("cp866").splitlines()
        for name, value in {"Publisher": "Formular", "DisplayVersion": self.version}.items():
            expect([name, "REG_SZ", value] in map(str.split, entry), f"The uninstall entry lacks {name}.")
        for file in (self.installer, self.program / "formular.exe", self.program / "formularw.exe"):
            stated = f"ProductVersion\0{self.version}\0".encode("utf-16-le")
            expect(stated in file.read_bytes(), f"{file.name} has no version resource.")
        expect(self.shortcut.exists(), "There is no entry in the Start menu.")
        print(f"✓ installed in {self.wine.path(self.program)}")

    def _back_up_and_restore(self) -> None:
        codes, sheet = self._codes(), self.wine.drive / "лист.json"
        self._ask("backup")
        sheet.write_text(json.dumps(_SHEET), encoding="utf-16")  # As PowerShell's > saves it.
        added = self._ask("record", sheet, code=1)["component"]
        expect(self._codes() == codes | {added}, "The sheet was not recorded.")
        self._ask("--db", self.data / "FORMULAR.db", "restore", "--latest")
        expect(self._codes() == codes, "The restore did not bring back the backup's state.")
        self._ask("verify")
        print("✓ a backup and a restore")

    def _look_at_the_screens(self) -> None:
        with desktop.window(self.wine, self.program / "formularw.exe", self.folder) as screen:
            for number in range(1, 10):
                screen.press(f"ctrl+{number}")
                screen.picture(f"screen-{number}")
            screen.press(desktop.TO_THE_TEST_PAGE)
            screen.wait_for("Пробная страница")
            screen.press("ctrl+p")
            screen.wait_for("Формуляр")  # The message that there is no printer.
            screen.picture("no-printer")
            screen.press("Escape Escape")
            self._set_up(self.installer, choose_folder=False, code=2)
        print("✓ the window; a word that there is no printer; no install while it is open")

    def _print(self) -> None:
        page = self.wine.drive / "пробная страница.pdf"
        self._ask("print", "test-page", "--out", page)
        with (
            desktop.printer(self.wine) as printed,
            desktop.window(self.wine, self.program / "formularw.exe", self.folder) as screen,
        ):
            screen.press(desktop.TO_THE_TEST_PAGE)
            screen.wait_for("Пробная страница")
            screen.press("ctrl+p")
            screen.wait_for("Печать")
            screen.picture("print")
            screen.press("Return")
            desktop.wait_until(
                lambda: printed.exists() and b"%%EOF" in printed.read_bytes()[-100:], "Nothing was printed."
            )
            screen.wait_for("Пробная страница")
            screen.press("Escape")
        meant, got = desktop.inked(page), desktop.inked(Path(shutil.copy(printed, self.folder)))
        off = max(abs(one - other) for one, other in zip(meant, got, strict=True))
        expect(off <= 0.5, f"The test page's frame is at {got} mm, not at {meant}.")
        print(f"✓ a test print, with its frame within {off:.1f} mm of the PDF's")

    def _uninstall(self) -> None:
        """The uninstaller returns at once, and goes on from a copy of itself."""
        before = _sums(self.data)
        self.wine.run(self.program / "uninstall.exe", "/S")
        desktop.wait_until(lambda: self.wine.start("reg", "query", _KEY).wait(60), "The entry stayed.")
        expect(not self.program.exists() and not self.shortcut.exists(), "The uninstaller left files.")
        expect(before and _sums(self.data) == before, "The uninstaller changed the data.")
        print("✓ uninstalled, with the data left as it was")

    def _codes(self) -> set[str]:
        return {each["code"] for each in self._ask("find", "")["components"]}

    def _records(self) -> dict[str, tuple[str, list[tuple[str, str]]]]:
        """Each passport's number, and its protocols with their verdicts."""
        return {
            each["code"]: (
                each["number"],
                sorted((one["protocol"], one["verdict"]) for one in each["inspections"] if one["protocol"]),
            )
            for each in (self._ask("show", code) for code in self._codes())
        }

    def _ask(self, *arguments: str | Path, code: int = 0) -> Any:
        return json.loads(self._formular(*arguments, "--json", code=code))

    def _formular(self, *arguments: str | Path, code: int = 0) -> bytes:
        return self.wine.run(self.program / "formular.exe", *arguments, seconds=300, code=code)


def _sums(folder: Path) -> dict[str, int]:
    files = filter(Path.is_file, folder.rglob("*"))
    return {file.relative_to(folder).as_posix(): zlib.crc32(file.read_bytes()) for file in files}
