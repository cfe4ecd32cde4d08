import json
import os
import shutil
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest

from formular.cli import main
from formular.errors import InputError, Refusal
from formular.store import components, ledger
from formular.store.database import Damaged, companion
from formular.workshop.files import GIGABYTE
from formular.workshop.inspections import signing
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Noted
from formular.workshop.parts import passports
from formular.workshop.progress import Cancelled
from formular.workshop.safekeeping import backup_folder, backups, restoring, rotation, shares, verifying
from formular.workshop.safekeeping.backup_folder import Backup
from tests.support.children import child
from tests.support.damage import edit, files_in, foreign_database, overwrite, reword
from tests.support.depot import new_depot, signed


def kinds(depot):
    return [each.kind for each in backups.backups_of(depot)]


def registered(path):
    with Depot(path) as depot:
        return components.count(depot.db, components.Query())


def test_a_backup_is_one_file_with_the_last_writes(depot):
    signed(depot)
    backup = backups.back_up(depot)
    assert list(depot.path.with_name("formular-backups").iterdir()) == [backup.path]
    before = files_in(backup.path.parent)
    assert verifying.verify_file(backup.path).fingerprint == verifying.verify(depot).fingerprint
    assert files_in(backup.path.parent) == before


def test_it_is_due_every_eight_hours_and_after_a_clock_that_ran_ahead(depot, tmp_path):
    assert backups.is_due(depot)
    backups.back_up(depot)
    depot.clock.move(hours=7, minutes=59)
    assert not backups.is_due(depot)
    depot.clock.move(minutes=1)
    assert backups.is_due(depot)
    depot.clock.move(days=-400)
    assert backups.is_due(depot)
    with Depot(tmp_path / "empty.db") as empty:
        assert not backups.is_due(empty)


def test_rotation_keeps_recent_daily_weekly_and_monthly_ones(tmp_path):
    kept = []
    for shift in range(2 * 500):
        made = datetime(2025, 1, 1, 8) + timedelta(hours=12 * shift)
        kept.append(Backup(tmp_path, made, "verified", 0, "mark"))
        gone = rotation.surplus(kept, kept[-1], 0)
        kept = [each for each in kept if each not in gone]
    days = [f"{each.made:%y%m%d}" for each in kept]
    assert days[:11] == [
        "250630",
        "250731",
        "250831",
        "250930",
        "251031",
        "251130",
        "251231",
        "260131",
        "260228",
        "260331",
        "260426",
    ]
    assert days[11:] == ["260430", "260503", *(f"2605{day:02}" for day in range(9, 16)), "260515"]


@pytest.mark.parametrize(
    ("budget", "days"),
    [
        (50, ["0430", "0510", "0514", "0515", "0515"]),
        (49, ["0510", "0514", "0515", "0515"]),
        (1, ["0515", "0515"]),
    ],
)
def test_a_budget_thins_them_out_and_spares_the_last_two(tmp_path, budget, days):
    kept = []
    for shift in range(2 * 135):
        kept.append(
            Backup(tmp_path, datetime(2026, 1, 1, 8) + timedelta(hours=12 * shift), "verified", 10, "mark")
        )
        gone = rotation.surplus(kept, kept[-1], budget)
        kept = [each for each in kept if each not in gone]
        assert len(kept) <= len(days)
    assert [f"{each.made:%m%d}" for each in kept] == days


def test_suspects_get_what_the_good_ones_leave_of_the_budget(tmp_path):
    kept = [
        Backup(tmp_path, datetime(2026, 1, day), "verified" if day < 3 else "suspect", 10, "mark")
        for day in range(1, 6)
    ]
    assert [len(rotation.surplus(kept, kept[-1], budget)) for budget in (50, 49, 1)] == [0, 1, 2]
    assert {each.kind for each in rotation.surplus(kept, kept[-1], 1)} == {"suspect"}


def test_the_budget_is_kept_and_acts_at_the_next_backup(depot, capsys):
    made = [backups.back_up(depot).path for _again in range(3)]
    os.truncate(made[1], GIGABYTE)
    for bad in ("0", "1.5", "much", ""):
        with pytest.raises(InputError, match="budget"):
            backups.set_budget(depot, bad)
    backups.set_budget(depot, 2)
    assert backups.back_up(depot) and len(kinds(depot)) == 3
    os.truncate(made[2], GIGABYTE)
    backups.set_budget(depot, 1)
    assert len(kinds(depot)) == 3
    assert backups.back_up(depot) and len(kinds(depot)) == 2
    command = ["--db", str(depot.path), "backup", "--json"]
    assert [
        main([*command, *more]) for more in (["--budget", "7"], ["--budget", "3", "--list"], ["--list"])
    ] == [0, 2, 0]
    assert '"budget_gb": 7' in capsys.readouterr().out


def test_no_copy_fills_the_databases_disk(depot, tmp_path, monkeypatch):
    def disk(free):
        def usage(path):
            return SimpleNamespace(total=1 if "stick" in path.name else 2, free=free)

        monkeypatch.setattr(shutil, "disk_usage", usage)

    size = backups.back_up(depot).size
    backups.back_up(depot)
    disk(rotation.HEADROOM + 2 * size)
    assert backups.back_up(depot) and len(kinds(depot)) == 3
    disk(rotation.HEADROOM + size)
    assert backups.back_up(depot) and len(kinds(depot)) == 3
    disk(rotation.HEADROOM + size - 1)
    before = files_in(backup_folder.folder_of(depot.path))
    with pytest.raises(Refusal, match="would fill the database's disk"):
        backups.back_up(depot)
    with pytest.raises(Refusal, match="would fill the database's disk"):
        backups.save_copy(depot, tmp_path)
    assert files_in(backup_folder.folder_of(depot.path)) == before
    assert "would fill" in backups.reminders(depot)[1].text.en
    backups.choose_folder(depot, tmp_path / "stick")
    for _again in range(3):
        backups.back_up(depot)
    assert len(kinds(depot)) == 2


def test_the_latest_backup_is_the_last_made_whatever_the_clock_said(depot):
    made = []
    for hours in (0, -30, -30, 40, -30):
        depot.clock.move(hours=hours)
        last = passports.register(depot, "wheelset", {"number": str(len(made))})
        made.append(backups.back_up(depot).path)
    assert [each.path for each in backups.backups_of(depot)] == made[::-1]
    depot.close()
    assert main(["--db", str(depot.path), "restore", "--latest"]) == 0
    with depot.reopen() as restored:
        assert restored.entries(last.code)


def test_rotation_touches_only_this_database(depot, tmp_path):
    folder = tmp_path / "shared"
    with new_depot(tmp_path / "second" / "formular.db") as second:
        backups.choose_folder(second, folder)
        backups.back_up(second)
    backups.choose_folder(depot, folder)
    backups.save_copy(depot, folder)
    shutil.copyfile(backups.save_copy(depot, tmp_path / "twin.db"), tmp_path / "formular.db")
    with Depot(tmp_path / "formular.db", depot.clock) as twin:
        backups.choose_folder(twin, folder)
        backups.back_up(twin)
    (folder / "formular-notes.db").write_text("mine")
    others = files_in(folder)
    made = [backups.back_up(depot) for _again in range(5)]
    assert files_in(folder).keys() == others.keys() | {each.path.name for each in made[2:]}


def test_a_failing_verification_never_rotates_good_ones_away(depot):
    record = signed(depot)
    good = [backups.back_up(depot) for _again in range(3)]
    reword(depot.path, record.id, b"1440.2", b"1440.3")
    for _month in range(14):
        depot.clock.move(days=31)
        with pytest.raises(backups.Unsound, match=record.number):
            backups.back_up(depot)
    assert kinds(depot) == ["suspect"] * 3 + ["verified"] * 3
    assert all(each.path.exists() for each in good)
    age, failure = backups.reminders(depot)
    assert age.overdue and record.number in failure.text.en
    assert not backups.is_due(depot)


def test_an_unplugged_disk_is_told_until_a_backup_succeeds(depot, tmp_path):
    assert [(each.text.en, each.opens) for each in backups.reminders(depot)] == [
        ("There is no backup yet.", ("keeping",))
    ]
    backups.choose_folder(depot, tmp_path / "stick")
    (tmp_path / "stick").rmdir()
    with pytest.raises(Refusal, match="out of reach"):
        backups.back_up(depot)
    assert "stick" in backups.reminders(depot)[1].text.en
    (tmp_path / "stick").mkdir()
    backups.back_up(depot)
    depot.clock.move(days=7)
    (age,) = backups.reminders(depot)
    assert "days ago: 7" in age.text.en and not age.overdue
    depot.clock.move(days=1)
    assert backups.reminders(depot)[0].overdue


def test_a_cancelled_or_killed_backup_leaves_nothing_for_long(depot):
    def give_up(_done, _total):
        raise Cancelled

    folder = backup_folder.folder_of(depot.path)
    folder.mkdir()
    (folder / ".formular-0.db.part").touch()
    os.utime(folder / ".formular-0.db.part", (0, 0))
    with pytest.raises(Cancelled):
        backups.back_up(depot, give_up)
    assert list(folder.iterdir()) == []


def test_restore_keeps_the_replaced_database_and_starts_a_new_series(depot):
    first = signed(depot)
    backup = backups.back_up(depot)
    lost = signed(depot)
    later = backups.back_up(depot)
    depot.close()
    before = files_in(backup.path.parent)
    done = restoring.restore(depot.path, backup.path, depot.clock)
    assert files_in(backup.path.parent) == before
    with depot.reopen() as restored:
        assert signing.protocol(restored, first.number).record == first
        assert restored.entry(lost.id) is None
        assert backup.path.name in restored.versions(Noted)[-1].event.text.en
        assert signed(restored).number.split("-")[0] != lost.number.split("-")[0]
        assert verifying.verify(restored).findings == ()
        for _again in range(4):
            backups.back_up(restored)
    assert later.path.exists()
    with Depot(done.kept) as replaced:
        assert signing.protocol(replaced, lost.number).record == lost


@pytest.mark.parametrize("damaged", [False, True])
def test_restore_refuses_while_another_program_has_it_open_and_keeps_its_log(depot, damaged):
    backup = backups.back_up(depot)
    with pytest.raises(Refusal, match="open in another"):
        restoring.restore(depot.path, backup.path)
    depot.close()
    header = depot.path.read_bytes()[:16]
    with child("hold", depot.path) as process:
        assert process.stdout.readline() == "open\n"
        if damaged:
            overwrite(depot.path, 0, bytes(16))
        with pytest.raises(Refusal, match="open in another"):
            restoring.restore(depot.path, backup.path)
        assert not [*depot.path.parent.glob("*replaced*"), *depot.path.parent.glob("*.part*")]
    log = companion(depot.path, "-wal").read_bytes()  # It was killed, with its passport in the log alone.
    kept = restoring.restore(depot.path, backup.path).kept
    assert companion(kept, "-wal").read_bytes() == log
    overwrite(kept, 0, header)
    assert (registered(depot.path), registered(kept)) == (0, 1)


@pytest.mark.parametrize("harm", ["altered", "cut", "foreign", "absent"])
def test_a_bad_backup_is_refused_and_nothing_changes(depot, harm):
    record = signed(depot)
    path = backups.back_up(depot).path
    depot.close()
    if harm == "altered":
        reword(path, record.id, b"1440.2", b"1440.3")
    elif harm == "cut":
        path.write_bytes(path.read_bytes()[:20_000])
    else:
        path.unlink()
        if harm == "foreign":
            foreign_database(path)
    before = files_in(depot.path.parent)
    with pytest.raises(Refusal, match=path.name) as refusal:
        restoring.restore(depot.path, path)
    assert not isinstance(refusal.value, Damaged)
    assert files_in(depot.path.parent) == before


def test_restore_leaves_another_programs_database_alone(depot, tmp_path):
    foreign_database(tmp_path / "stock.db")
    before = files_in(tmp_path)
    with pytest.raises(Refusal, match="another program's"):
        restoring.restore(tmp_path / "stock.db", backups.back_up(depot).path)
    assert files_in(tmp_path) == before


def test_restore_to_a_new_computer_rebuilds_lists_that_differ(depot, tmp_path):
    signed(depot)
    edit(depot.path, "UPDATE components SET state = 'scrapped'")
    assert restoring.restore(tmp_path / "new" / "formular.db", backups.back_up(depot).path).kept is None
    assert verifying.verify_file(tmp_path / "new" / "formular.db").findings == ()


def test_the_commands(depot, tmp_path, capsys):
    def run(*arguments, db=depot.path):
        code = main(["--db", str(db), *arguments, "--json"])
        return code, json.loads(capsys.readouterr().out or "{}")

    record = signed(depot)
    entries = ledger.head(depot.db)[0]
    depot.close()
    assert run("backup", db=tmp_path / "absent.db")[0] == run("restore", "--latest")[0] == 2
    code, made = run("backup", "--folder", str(tmp_path / "Копии"))
    assert code == 0 and "Копии" in made["backup"]
    assert [run("backup", str(tmp_path / "copy.db"))[0] for _twice in range(2)] == [0, 2]
    reword(depot.path, record.id, b"1440.2", b"1440.3")
    code, suspect = run("backup")
    assert (code, suspect["findings"][0]["protocol"]) == (1, record.number)
    depot.path.write_bytes(b"rubbish")
    assert [each["kind"] for each in run("backup", "--list")[1]["backups"]] == ["suspect", "verified"]
    code, restored = run("restore", "--latest")
    assert (code, restored["restored"]) == (0, made["backup"])
    assert b"rubbish" in files_in(depot.path.parent).values()
    assert run("verify")[1]["entries"] == entries + 1


LINUX = """/dev/sda1 / ext4 rw 0 0
//server/depot /mnt/shop\\040files cifs rw 0 0
/dev/sdb1 /mnt/shop\\040files/stick vfat rw 0 0
systemd-1 /home autofs rw 0 0
server:/home /home nfs4 rw 0 0
user@server: /mnt/ssh fuse.sshfs rw 0 0"""
MACOS = """/dev/disk3s1 on / (apfs, local, journaled)
//user@server/depot on /Volumes/shop files (smbfs, nodev, nosuid)"""


@pytest.mark.parametrize(
    ("path", "table", "remote"),
    [
        ("/var/a.db", LINUX, False),
        ("/mnt/shop files/a.db", LINUX, True),
        ("/mnt/shop files/stick/a.db", LINUX, False),
        ("/home/user/a.db", LINUX, True),
        ("/homework/a.db", LINUX, False),
        ("/mnt/ssh/a.db", LINUX, True),
        ("/Volumes/shop files/a.db", MACOS, True),
        ("/Users/a.db", MACOS, False),
    ],
)
def test_posix_shares(path, table, remote):
    assert shares.posix_share(path, table) is remote


@pytest.mark.parametrize(
    ("path", "remote"),
    [
        (r"C:\depot\a.db", False),
        (r"\\?\C:\depot\a.db", False),
        (r"Z:\a.db", True),
        (r"\\?\Z:\a.db", True),
        (r"\\server\depot\a.db", True),
        (r"\\?\UNC\server\depot\a.db", True),
    ],
)
def test_windows_shares(path, remote):
    assert shares.windows_share(path, {"C:\\": 3, "Z:\\": 4}.get) is remote


def test_a_share_is_warned_of(depot, monkeypatch):
    assert backups.share_warning(depot.path) is None
    monkeypatch.setattr(shares, "is_on_share", lambda _path: True)
    assert "network share" in backups.reminders(depot)[-1].text.en


def test_backups_are_found_under_any_name_that_opens_the_database(depot):
    backups.choose_folder(depot, depot.path.parent / "shelf")
    made = backups.back_up(depot).path
    other = depot.path.with_name("Formular.db")
    if not other.exists():  # This disk tells the two names apart, until links make it forget.
        shutil.copy(companion(depot.path, ".backups.json"), companion(other, ".backups.json"))
        assert not backup_folder.list_backups(other)
        made.with_name(made.name.capitalize()).hardlink_to(made)
    assert (made, "verified") in [(each.path, each.kind) for each in backup_folder.list_backups(other)]


@pytest.mark.parametrize(
    "sql",
    [
        *(f"DROP TABLE {name}" for name in ("heats", "results", "waiting", "summaries", "pins", "outbox")),
        "ALTER TABLE components RENAME COLUMN drawing TO plan",
        "ALTER TABLE deadlines ADD COLUMN remark TEXT",
    ],
)
def test_a_copy_with_an_altered_table_displaces_no_good_backup(depot, sql):
    signed(depot)
    good = backups.back_up(depot)
    depot.db.run(sql)
    assert f"Tables were removed or altered: {sql.split()[2]}." in verifying.verify(depot).findings[0].text.en
    for _ in range(3):
        with pytest.raises(backups.Unsound):
            backups.back_up(depot)
    assert backup_folder.newest_backup(depot.db) == good
    depot.close()
    restoring.restore(depot.path, good.path, depot.clock)
    assert registered(depot.path) == 1


@pytest.mark.parametrize("value", [b'"20.12.2026"', b'"2026-03-01T10:00:00"', b"12345", b"[", b"\xff"])
def test_garbled_settings_count_as_not_set_and_their_backup_is_restored(depot, value):
    signed(depot)
    for key in ("clock-mark", "lists-outdated", "numbers-outdated", "hub"):
        depot.db.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", key, value)
    assert verifying.verify(depot).findings == ()
    backup = backups.back_up(depot)
    depot.close()
    restoring.restore(depot.path, backup.path, depot.clock)
    assert registered(depot.path) == 1


def test_a_new_folder_does_not_hide_that_an_older_copy_took_the_databases_place(depot, tmp_path):
    older = backups.save_copy(depot, tmp_path / "older.db")
    signed(depot)
    backups.back_up(depot)
    depot.close()
    shutil.copy(older, depot.path)
    with Depot(depot.path, depot.clock) as swapped:
        backups.choose_folder(swapped, tmp_path / "new")
        with pytest.raises(backups.Unsound, match="does not continue"):
            backups.back_up(swapped)
        assert not verifying.verify(swapped).sound


def test_an_unplugged_disk_is_named_as_the_cause(depot, tmp_path, capsys):
    backups.choose_folder(depot, tmp_path / "stick")
    backups.back_up(depot)
    (tmp_path / "stick").rename(tmp_path / "away")
    for arguments in (["backup"], ["backup", "--list"], ["restore", "--latest"]):
        main(["--db", str(depot.path), "--lang", "en", *arguments])
        assert "Connect its disk" in "".join(capsys.readouterr()), arguments


def test_a_copy_for_a_folder_that_is_not_there_does_not_become_a_file(depot, tmp_path, capsys):
    assert main(["--db", str(depot.path), "--lang", "en", "backup", f"{tmp_path / 'new'}/"]) == 2
    assert "There is no folder" in capsys.readouterr().err and not (tmp_path / "new").exists()
