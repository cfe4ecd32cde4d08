"""A pass that was signed for a whole with its parts, as a wagon's release is, holds only while they do."""

from collections.abc import Iterable, Iterator

from formular.rules.sheet import apply_known
from formular.text import Text, _, join
from formular.workshop.ledger.dossier import Dossier
from formular.workshop.ledger.entries import Event, Mounted, Removed
from formular.workshop.ledger.fitness import Fitness
from formular.workshop.ledger.record import Carried, Record


def carried(part: Dossier, fitness: Fitness, protocols: Iterable[str]) -> Carried:
    """A part as it stands now, with the ids of the records that it is judged by."""
    return Carried(
        code=part.code,
        name=join([part.form.title, part.number], " "),
        fit=fitness.state == "fit",
        move=_last_move(part),
        protocols=tuple(protocols),
    )


def objection(then: Carried, part: Dossier, fitness: Fitness) -> Text | None:
    """Why the part is no longer what was signed for."""
    if _last_move(part) != then.move:
        return _("It is no longer where it was at the release.")
    if any(each in part.annulments for each in then.protocols):
        return _("A protocol that the release rests on was annulled.")
    return fitness.explain() if not fitness.sound or (then.fit and fitness.state != "fit") else None


def postponed(whole: Dossier, record: Record) -> Iterator[Text]:
    """Its parts were judged to last until the terms that it had then."""
    now = {each.key: each.day for each in whole.terms}
    for then in filter(None, apply_known(whole.rules.deadlines, record.attributes)):
        if then.key not in now or now[then.key] > then.day:
            yield _("{term}: it was released to run until {day} only.", term=then.title, day=then.day)


def _last_move(part: Dossier) -> str:
    moves = [each.id for each in part.standing(Event) if isinstance(each.event, Mounted | Removed)]
    return moves[-1] if moves else ""
