"""The hub on a large depot: filling it, filling a new workstation, and the delay between ten workstations.

    python -m tests.benchmarks.hub FOLDER [PASSPORTS]

The server syncs its commits, and is reached over TLS on the loopback. It needs Linux and GNU `time`.
"""

import json
import random
import shutil
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from formular.exchange.hub import membership
from formular.exchange.hub.following import Follower
from formular.store import components
from formular.ui.hub.badge import TICK_MS
from formular.workshop import link, people
from formular.workshop.inspections import signing
from formular.workshop.ledger.depot import Depot
from formular.workshop.progress import unwatched
from tests.benchmarks import big_depot
from tests.support.depot import approval, filled
from tests.support.postgres import Server

POSTS, SECONDS = 10, 60
#: Each post signs about so often, which is many times a real one's pace.
SIGN_EVERY = 10


def sync(title, path, *options):
    command = [
        "time",
        "-f",
        "%e %M",
        sys.executable,
        "-m",
        "formular",
        "--db",
        path,
        "sync",
        "--json",
        *options,
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    (seconds, memory), said = done.stderr.split()[-2:], json.loads(done.stdout)
    assert not said["set_aside"], said["set_aside"][:3]
    print(
        f"{title}: {seconds} s, {int(memory) >> 10} MiB; sent {said['sent']}, received {said['received']}",
        flush=True,
    )


def post(path):
    """Signs new wheelsets, and says when it would show another post's as fit: it looks as the window does."""
    follower, dice, own = Follower(), random.Random(Path(path).name), set()
    threading.Thread(target=lambda: follower.run(Depot(Path(path)), unwatched), daemon=True).start()

    def watch():
        with Depot(Path(path)) as depot:
            while not time.sleep(TICK_MS / 1000):
                for code in follower.take_news() - own:
                    if (row := components.get(depot.db, code)) and row.state == "fit":
                        sys.stdout.write(f"seen {code} {time.time()}\n")

    with Depot(Path(path)) as depot:
        people.sit_down(depot, people.active(depot, "inspector")[0].person.id)
        filled(depot)
        while not follower.in_touch:
            time.sleep(0.1)
        threading.Thread(target=watch, daemon=True).start()
        print("ready", flush=True)
        input()
        end = time.time() + SECONDS
        while not time.sleep(dice.uniform(0, SIGN_EVERY)) and time.time() < end:
            own.add((opened := filled(depot)).component.code)
            time.sleep(dice.uniform(0, SIGN_EVERY))
            signing.sign(opened, "pass", approval(depot))
            sys.stdout.write(f"signed {opened.component.code} {time.time()}\n")
        time.sleep(max(0, end + 2 * SIGN_EVERY - time.time()))


def delays(filled_post):
    with ExitStack() as stack:
        posts = []
        for number in range(POSTS):
            path = Path(shutil.copy(filled_post, filled_post.with_stem(f"post{number}")))
            shutil.copy(link.secret_file(filled_post), link.secret_file(path))
            command = [sys.executable, "-m", __spec__.name, "--post", path]
            posts.append(stack.enter_context(subprocess.Popen(command, stdin=-1, stdout=-1, text=True)))
        subprocess.run(["sync"], check=True)
        assert all(each.stdout.readline() == "ready\n" for each in posts)
        for each in posts:
            print(file=each.stdin, flush=True)
        said = [line.split() for each in posts for line in each.stdout]
    signed = {code: float(at) for what, code, at in said if what == "signed"}
    found = [float(at) - signed[code] for what, code, at in said if what == "seen"]
    assert len(found) == len(signed) * (POSTS - 1), (len(found), len(signed))
    print(
        f"From a signature to fit at another post, {len(signed)} signatures at {POSTS} posts: median "
        f"{median(found):.2f} s, 95th percentile {quantiles(found, n=20)[-1]:.2f} s, worst {max(found):.2f} s"
    )


def main(folder, passports="10000"):
    source = Path(folder, f"depot-{passports}.db")
    if not source.exists():
        big_depot.build(source, int(passports))
    with TemporaryDirectory(dir=folder) as scratch, Server(durable=True) as server:
        hub, first, new = server.new_hub(), Path(scratch, "first.db"), Path(scratch, "new.db")
        with Depot(Path(shutil.copy(source, first))) as depot:
            people.sit_down(depot, people.active(depot, "inspector")[0].person.id)
            membership.join_hub(depot, hub.address(), approval(depot))
        sync("Filling the hub", first)
        print(f"The hub: {hub.sql('SELECT pg_database_size(current_database())')[0][0] >> 20} MB")
        sync("Filling a new workstation", new, "--hub", hub.url("post1"))
        sync("`sync` with nothing new, which checks the whole hub", new)
        delays(new)


if __name__ == "__main__":
    post(sys.argv[2]) if sys.argv[1] == "--post" else main(*sys.argv[1:])
