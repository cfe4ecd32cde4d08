"""Three programs at random work, which are killed while their lines are cut and the server crashes.

`FORMULAR_BLOWS=200 pytest tests/exchange/hub/test_three_posts.py` is the long run.
"""

import os
import random
from contextlib import ExitStack

import pytest

from formular.store import ledger, outbox
from formular.workshop.link import link_of
from formular.workshop.safekeeping import verifying
from tests.support.children import child
from tests.support.depot import signed
from tests.support.postgres import Line
from tests.support.posts import join, settle, state_of, today


class Program(ExitStack):
    def __init__(self, path, dice):
        super().__init__()
        self.path, self.dice, self.acknowledged = path, dice, set()
        self.process = self.enter_context(child("post", path, dice.random()))

    def await_work(self, acts):
        for _act in range(acts):
            id = self.process.stdout.readline().strip()
            assert id, "a program has died by itself"
            self.acknowledged.add(id)

    def kill(self):
        self.process.kill()
        self.acknowledged.update(self.process.stdout.read().split())
        self.close()

    def restart(self):
        self.kill()
        self.process = self.enter_context(child("post", self.path, self.dice.random()))


def await_catching_up(programs, depots):
    wanted = set().union(*(program.acknowledged for program in programs))
    for _wait in range(300):
        if all(ledger.get(depot.db, id) for depot in depots for id in wanted):
            return
        for program in programs:
            program.await_work(1)
    pytest.fail("the programs did not catch up by themselves")


def test_they_come_to_the_same_state_and_lose_nothing(posts, postgres, hub):
    dice = random.Random(19)
    with ExitStack() as stack:
        lines = [stack.enter_context(Line(postgres)) for _post in range(3)]
        signed(first := posts.first())
        join(first, hub.address(port=lines[0].port))
        depots = [first, posts.new("post2", lines[1].port), posts.new("post3", lines[2].port)]
        programs = [stack.enter_context(Program(each.path, dice)) for each in depots]

        def cut_a_line():
            dice.choice(lines).budget = dice.randrange(100_000)

        def mend():
            postgres.start()
            for line in lines:
                line.budget = float("inf")

        def lose_the_hub():
            mend()
            hub.drop()
            hub.create()

        def kill():
            dice.choice(programs).restart()

        blows = [
            kill,
            kill,
            kill,
            kill,
            cut_a_line,
            cut_a_line,
            postgres.crash,
            lose_the_hub,
            mend,
            mend,
            mend,
            mend,
        ]
        blows *= max(1, int(os.environ.get("FORMULAR_BLOWS", "0")) // len(blows))
        for blow in dice.sample(blows, len(blows)):
            for program in programs:
                program.await_work(dice.randint(3, 9))
            blow()
        mend()
        await_catching_up(programs, depots)
        for program in programs:
            program.kill()
        settle(*depots)
    assert state_of(depots[0]) == state_of(depots[1]) == state_of(depots[2])
    entries, _parts, closed, _fitness = state_of(first)
    assert all(program.acknowledged <= entries.keys() for program in programs)
    assert len({row.number for row in closed}) == len(closed) > 10
    for depot in depots:
        assert (link_of(depot).aside, today(depot, "hub"), outbox.count(depot.db)) == ((), [], 0)
        assert verifying.verify(depot).findings == ()
