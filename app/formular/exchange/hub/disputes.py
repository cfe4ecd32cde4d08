"""An entry that could not be taken in may be a failure, so its part is put in doubt on every workstation."""

import platform
from collections.abc import Iterable

from formular.store import components
from formular.text import Text, _
from formular.workshop.language import system_language
from formular.workshop.ledger import history
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Annulled, Disputed, Signed
from formular.workshop.ledger.record import Author
from formular.workshop.link import Aside


def open_for(depot: Depot, asides: Iterable[Aside]) -> None:
    """Once for each. Call when caught up, so that one that was settled long ago is not opened again."""
    for aside in (each for each in asides if components.get(depot.db, each.subject)):
        with depot.transaction():
            part = history.load(depot, aside.subject)
            events = (each.event for each in part.entries)
            if not any(isinstance(each, Disputed) and each.entry == aside.id for each in events):
                event = Disputed(entry=aside.id, reason=_words(part, aside), twice=aside.twice)
                history.write(depot, part.code, event, by=Author())


def close_for(depot: Depot, asides: Iterable[Aside]) -> None:
    """These have come in after all."""
    for aside in (each for each in asides if components.get(depot.db, each.subject)):
        with depot.transaction():
            for dispute in history.load(depot, aside.subject).standing(Disputed):
                if dispute.event.entry == aside.id and not dispute.event.twice:
                    reason = _("The entry has been taken in")(system_language())
                    history.write(
                        depot, aside.subject, Annulled(entry=dispute.id, reason=reason), by=Author()
                    )


def _words(part: Component, aside: Aside) -> Text:
    if not aside.twice:
        return _(
            "{computer} could not take in an entry about it from the hub: {reason}",
            computer=platform.node(),
            reason=aside.reason,
        )
    signed = [each.event.record.number for each in part.standing(Signed) if each.id == aside.id]
    return _(
        "One inspection was closed on two workstations, in different ways. "
        "An inspector must annul its protocol ({number}) and have it done again.",
        number=signed[0] if signed else aside.id,
    )
