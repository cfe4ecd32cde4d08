"""Second copies of the program. `python -m tests.support.children JOB DATABASE ...` runs one."""

import itertools
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from formular.errors import Refusal
from formular.workshop import people
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger.depot import Depot
from formular.workshop.parts import passports
from formular.workshop.safekeeping import backups
from tests.support.depot import WHEELSET, Clock, approval

STEP = "back_to_back"
NOBODY = 65534


@contextmanager
def child(job, *arguments):
    command = [sys.executable, "-m", __name__, job, *map(str, arguments)]
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, cwd=Path(__file__).parents[2], stdin=pipe, stdout=pipe, text=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def say(*words):
    """In one write, so that a kill cannot cut a line."""
    os.write(1, (" ".join(map(str, words)) + "\n").encode())


def work(path, rounds="0"):
    """Register, measure and sign. Each line is said after the call that it acknowledges has returned."""
    with Depot(path, Clock()) as depot:
        people.sit_down(depot)
        for _round in range(int(rounds)) or itertools.count():
            code = passports.register(depot, "wheelset", WHEELSET).code
            opened = inspection.start(depot, code, "wheelset-acceptance")
            for position in range(4):
                value = f"145{position}.{int(code) % 9 + 1}"
                opened.enter(opened.checklist.step(STEP), position, value)
                say("reading", opened.id, position, value)
            say("signed", opened.id, signing.sign(opened, "fail", approval(depot)).number)


def work_on_cue(path, rounds):
    say("ready")
    input()
    work(path, rounds)


def create_on_cue(path):
    say("ready")
    input()
    with Depot(path) as depot:
        passports.register(depot, "wheelset", WHEELSET)


def hold(path):
    with Depot(path, Clock()) as depot:
        passports.register(depot, "wheelset", WHEELSET)
        say("open")
        input()


def fill_the_disk(path, limit):
    """The system refuses to let any file grow past the limit."""
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (int(limit), int(limit)))
    _told(lambda: work(path))


def back_up_on_full_disk(path):
    import resource

    with Depot(path) as depot:
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))
        _told(lambda: backups.back_up(depot))


def without_rights(path):
    """Root may write anywhere, so it becomes nobody, once all that it needs is loaded."""
    from formular.store import schema
    from formular.workshop.safekeeping import verifying

    verifying.verify_file(path)
    path.with_name(f"{path.name}.verified").unlink(missing_ok=True)
    known, triggers = schema.migrations(), schema.own_triggers()
    schema.migrations, schema.own_triggers = lambda: known, lambda: triggers
    if os.geteuid() == 0:
        os.setgid(NOBODY)
        os.setuid(NOBODY)
    _told(lambda: work(path, "1"))
    _told(lambda: Depot(path.with_name("new.db")))
    say("verified", verifying.verify_file(path).sound)


def _told(action):
    try:
        action()
    except Refusal as refusal:
        say("refused", refusal.message.en)


if __name__ == "__main__":
    globals()[sys.argv[1]](Path(sys.argv[2]), *sys.argv[3:])
