"""Putting a component under a wagon, and taking it out."""

from formular.errors import Refusal
from formular.rules.fields import parse_text, required_text
from formular.text import _, join
from formular.workshop import clock
from formular.workshop.inspections.inspection import rejudged
from formular.workshop.ledger import history
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Mounted, Removed


def mount(depot: Depot, code: str, place: str, position: str = "") -> None:
    """Put a fit component under a wagon or into an assembly."""
    with depot.transaction():
        clock.refuse_if_behind(depot)
        component = rejudged(depot, code)
        if (fitness := component.fitness).state != "fit":
            lead = _("Only a fit component can be mounted. This one is: {state}.", state=fitness.title)
            raise Refusal(join([lead, fitness.explain()], " "))
        if component.mounting:
            raise Refusal(
                _("It is still mounted on {place}. Remove it first.", place=component.mounting.place)
            )
        history.write(
            depot,
            code,
            Mounted(place=required_text(place, "place"), position=parse_text(position, "position")),
        )


def remove(depot: Depot, code: str, place: str, reason: str = "") -> None:
    """Record that a component came in from a wagon or another shop. It then awaits inspection."""
    history.write(
        depot, code, Removed(place=required_text(place, "place"), reason=parse_text(reason, "reason"))
    )
