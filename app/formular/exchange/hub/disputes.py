"""What a bundle's preview would have shown to a person, and the hub must tell in other ways.

An entry that could not be taken in may be a failure, so its part is put in doubt on every workstation.
"""

import platform
from collections.abc import Iterable, Iterator, Sequence

from formular.store import components, inspections
from formular.text import Text, _, join
from formular.workshop.language import system_language
from formular.workshop.ledger import history, numbers
from formular.workshop.ledger.component import Component
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Annulled, Body, Disputed, Entry, Signed
from formular.workshop.ledger.record import Author
from formular.workshop.link import Aside, Notice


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


def repetitions(depot: Depot, part: Component, new: Sequence[Entry[Body]]) -> Iterator[Notice]:
    """The numbers that these entries bring, and that something here already has. Call before projecting."""
    name = join([part.form.title, part.number], " ")
    for entry in new:
        if entry is part.entries[0] and numbers.twins(depot.db, part.kind, part.number):
            text = _(
                "{name} got a second passport on another workstation. If it is one part, withdraw one.",
                name=name,
            )
            yield Notice(text, entry.at.date(), part.code, twin=True)
        if isinstance(entry.event, Signed) and inspections.by_number(depot.db, entry.event.record.number):
            text = _("Another protocol here has the number {number}.", number=entry.event.record.number)
            yield Notice(join([name, text], ": "), entry.at.date(), part.code)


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
