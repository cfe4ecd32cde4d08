"""Second copies of the program. `python -m tests.support.children JOB DATABASE ...` runs one."""

import itertools
import os
import random
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from formular.errors import Refusal
from formular.store import components
from formular.workshop import people
from formular.workshop.inspections import inspection, signing
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.norms import instruments
from formular.workshop.parts import passports, servicing
from formular.workshop.progress import unwatched
from formular.workshop.safekeeping import backups
from formular.workshop.wagons import mounting
from tests.support.depot import WHEELSET, Clock, approval, filled, gauge, signed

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


def post(path, seed):
    """Follow the hub as the window does, and work at random on whatever parts have come."""
    from formular.exchange.hub.following import Follower

    def follow():
        with Depot(path, Clock()) as own:
            Follower().run(own, unwatched)

    threading.Thread(target=follow, daemon=True).start()
    with Depot(path, Clock()) as depot:
        people.sit_down(depot)
        dice, by = random.Random(seed), approval(depot)

        def attach(code):
            (photo := path.with_suffix(".photo")).write_bytes(dice.randbytes(200_000))
            servicing.attach(depot, code, photo)

        acts = [
            lambda code: signed(depot),
            lambda code: signed(depot, code),
            lambda code: signed(depot, code, back_to_back=["1450"] * 4),
            lambda code: filled(depot, code, back_to_back=["1450"] * 4),
            lambda code: passports.edit(depot, code, {"owner": dice.choice("АБВ")}),
            lambda code: passports.approve(depot, history.load(depot, code), by),
            lambda code: servicing.repair(depot, code, "turn", "Образец"),
            lambda code: mounting.mount(depot, code, str(dice.randrange(100))),
            lambda code: mounting.remove(depot, code, "Образец"),
            lambda code: instruments.save(depot, gauge(serial=str(dice.randrange(100))), by),
            attach,
        ]
        while True:
            with suppress(Refusal):
                dice.choice(acts)(dice.choice(components.every_code(depot.db)))
            say(depot.db.value("SELECT id FROM ledger ORDER BY seq DESC LIMIT 1"))
            time.sleep(dice.random() / 10)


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
    known, shape = schema.migrations(), schema.own_shape()
    schema.migrations, schema.own_shape = lambda: known, lambda: shape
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
