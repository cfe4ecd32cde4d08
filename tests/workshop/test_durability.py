"""No acknowledged reading is lost. FORMULAR_KILLS=200 gives the long run."""

import os
import random
import shutil
import tempfile
import time
from decimal import Decimal
from pathlib import Path

import pytest

from formular.errors import Refusal
from formular.store import components
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger.depot import Depot
from formular.workshop.parts import passports
from formular.workshop.safekeeping import backups, verifying
from tests.support.children import STEP, child
from tests.support.damage import files_in
from tests.support.depot import WHEELSET, filled, signed

KILLS = int(os.environ.get("FORMULAR_KILLS", "4"))
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and modes")


def assert_kept(path, lines):
    """Every acknowledged reading and signature is there, and the database verifies."""
    with Depot(path) as depot:
        for what, id, *rest in map(str.split, lines):
            record = signing.protocol(depot, id).record
            if what == "signed":
                assert record.number == rest[0]
            else:
                taken = next(step.taken for step in record.steps if step.key == STEP)
                assert Decimal(taken[int(rest[0])].reading.value) == Decimal(rest[1])
        assert verifying.verify(depot).findings == ()


def test_kills_at_random_moments_lose_no_acknowledged_reading(depot):
    depot.close()
    chance, acknowledged = random.Random(8), []
    for _kill in range(KILLS):
        with child("work", depot.path) as process:
            lines = [process.stdout.readline() for _line in range(chance.randint(1, 6))]
            time.sleep(chance.uniform(0, 0.05))
            assert process.poll() is None
            process.kill()
            lines += process.stdout.readlines()
        acknowledged += lines
        if chance.random() < 0.2:  # Otherwise it is the next child that meets the log of the killed one.
            assert_kept(depot.path, lines)
    assert_kept(depot.path, acknowledged)
    print(f"{KILLS} kills, {len(acknowledged)} acknowledgements")


def test_two_writers_lose_nothing_and_share_no_number(depot):
    with child("work_on_cue", depot.path, 5) as first, child("work_on_cue", depot.path, 5) as second:
        cue(first, second)
        own = [signed(depot).number for _round in range(3)]
        copy = backups.back_up(depot)
        lines = first.stdout.readlines() + second.stdout.readlines()
    numbers = own + [line.split()[2] for line in lines if line.startswith("signed")]
    assert sorted(int(number.split("-")[1]) for number in numbers) == list(range(1, 14))
    assert_kept(depot.path, lines)
    assert verifying.verify_file(copy.path).findings == ()


def test_two_programs_can_create_one_database_at_once(tmp_path):
    with (
        child("create_on_cue", tmp_path / "a.db") as first,
        child("create_on_cue", tmp_path / "a.db") as second,
    ):
        cue(first, second)
        assert (first.wait(), second.wait()) == (0, 0)
    with Depot(tmp_path / "a.db") as depot:
        assert components.count(depot.db, components.Query()) == 2


def cue(*processes):
    assert all(process.stdout.readline() == "ready\n" for process in processes)
    for process in processes:
        print(file=process.stdin, flush=True)


def test_a_background_task_does_not_cost_the_window_its_lock(depot):
    """Else a command that ends beside the window deletes the log that the window goes on writing to."""
    depot.reopen().close()
    with child("work", depot.path, 1) as process:
        assert process.wait() == 0
    assert depot.path.with_name("formular.db-wal").exists()
    record = signed(depot)
    with child("work", depot.path, 1) as process:
        assert process.stdout.readlines()[-1].endswith("-000003\n")
    assert record.number.endswith("-000002")


@posix_only
def test_a_disk_that_fills_up_loses_nothing(depot):
    depot.close()
    with child("fill_the_disk", depot.path, 900_000) as process:
        *lines, last = process.stdout.readlines()
    assert "Nothing was saved" in last and "disk is full" in last
    assert lines
    assert_kept(depot.path, lines)


def test_work_goes_on_when_there_is_room_again(depot):
    opened = filled(depot)
    depot.db.value("PRAGMA max_page_count = 1")  # As large as it is now.
    with pytest.raises(Refusal, match="disk is full"):
        for _attempt in range(100):
            passports.register(depot, "wheelset", WHEELSET)
    depot.db.value("PRAGMA max_page_count = 1000000")
    assert inspection.Inspection(depot, opened.id).readings == opened.readings
    signed(depot)
    assert verifying.verify(depot).findings == ()


@posix_only
def test_a_backup_that_does_not_fit_leaves_the_others_and_no_litter(depot):
    folder = backups.back_up(depot).path.parent
    before = files_in(folder)
    with child("back_up_on_full_disk", depot.path) as process:
        assert "disk is full" in process.stdout.read()
    assert files_in(folder) == before
    assert "disk is full" in backups.reminders(depot)[1].text.en


@posix_only
def test_a_read_only_folder_is_refused_in_words_and_can_still_be_verified(depot):
    signed(depot)
    depot.close()
    with tempfile.TemporaryDirectory() as name:  # Others may not enter pytest's own folders.
        folder = Path(name)
        path = Path(shutil.copy(depot.path, folder))
        path.chmod(0o444)
        folder.chmod(0o555)
        before = files_in(folder)
        with child("without_rights", path) as process:
            opening, creating, verified = process.stdout.readlines()
        assert "cannot be written to" in opening and "cannot be written to" in creating
        assert verified == "verified True\n"
        assert files_in(folder) == before
