"""The sample depot: an invented year of work, made through the same functions as real work."""

import heapq

from formular.errors import Refusal
from formular.store import ledger
from formular.text import Language, _
from formular.workshop.ledger.depot import SAMPLE, Depot
from formular.workshop.lots import draws
from formular.workshop.progress import Progress, unwatched

#: Of every person in it.
PIN = "0000"
DAYS = 365


def fill(depot: Depot, progress: Progress = unwatched, language: Language = "ru") -> None:
    """Fill an empty depot, all or nothing. The year ends yesterday by the depot's clock."""
    from formular.workshop.sample import forming, other_parts, shop, wagons, wheel_shop
    from formular.workshop.sample.bench import Bench

    clock, author = depot.clock, depot.author
    try:
        with depot.transaction():
            if ledger.head(depot.db)[0]:
                raise Refusal(
                    _("The sample needs an empty database, and {path} is not empty.", path=depot.path)
                )
            bench = Bench(depot, language)
            bench.go_back(DAYS)
            shop.set_up(bench, PIN)
            stories = [
                shop.story(bench),
                *wheel_shop.stories(bench),
                forming.story(bench),
                *other_parts.stories(bench),
                wagons.story(bench),
            ]
            agenda = [(-next(story), place) for place, story in enumerate(stories)]
            heapq.heapify(agenda)
            while agenda:
                day, place = heapq.heappop(agenda)
                progress(DAYS + day, DAYS)
                bench.go_back(-day)
                if (days_ago := next(stories[place], None)) is not None:
                    heapq.heappush(agenda, (-days_ago, place))
            draws.settle(depot)
            depot.set_setting(SAMPLE, True)
    except BaseException:
        depot.author = author
        raise
    finally:
        depot.clock = clock
