"""What speaks against a part, in words. `fitness` decides which of it counts."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Literal, NamedTuple

from formular.rules.checklist import REMEDIES
from formular.rules.fields import describe_value
from formular.rules.outcome import Outcome
from formular.text import Text, _, join
from formular.workshop.ledger import governing
from formular.workshop.ledger.dossier import Dossier
from formular.workshop.ledger.entries import (
    Calculated,
    Entry,
    Event,
    Forwarded,
    Mounted,
    Removed,
    Repaired,
    Scrapped,
    Signed,
)
from formular.workshop.ledger.narration import HEADINGS, tell
from formular.workshop.ledger.record import Record
from formular.workshop.ledger.repairs import Repair

#: What nobody has signed for.
Doubt = Literal["unsigned", "analysis", "unapproved", "place", "disputed", "crossed", "parts", "instrument"]
Cause = Doubt | Literal["withdrawn", "scrapped", "failure", "life", "term", "repair", "work", "no-pass"]


class Reason(NamedTuple):
    cause: Cause
    text: Text


def unfinished(repair: Repair) -> Text:
    return _("{need}. Next: {names}.", need=repair.need.describe(), names=repair.describe_ready())


def barred(part: Dossier, grounds: Record) -> Iterator[Text]:
    """The terms that have ended since the pass."""
    for term in part.terms:
        if term.bars and grounds.signed and grounds.signed.date() < term.day <= part.day:
            yield join([term.title, term.day], ": ")


def mismeasured(part: Dossier, grounds: Record) -> Iterator[Text]:
    """Where the pass, or an operation under it, was read with an instrument since found faulty."""
    for record in part.records if part.faulty else ():
        for each in record.instruments if record.id in (grounds.id, *grounds.rests_on) else ():
            if (each.id, each.certificate) in part.faulty:
                yield _(
                    "Protocol No. {number} rests on {instrument}, since found faulty: inspect it again.",
                    number=record.number,
                    instrument=each.describe(),
                )


def called_for(failure: Outcome) -> Text:
    return join([failure.title, failure.remedy and REMEDIES[failure.remedy]], " — ")


def failure(record: Record) -> Text:
    checks = first_few(map(called_for, record.failures))
    return _("Protocol No. {number} failed: {checks}.", number=record.number, checks=checks)


def doubts(part: Dossier, analyses: list[Entry[Calculated]]) -> Iterator[Reason]:
    ids = {entry.id for entry in part.entries}
    for id, found in part.unsigned_failures.items():
        text = _(
            "The unsigned inspection “{title}” has found a failure: {findings}.",
            title=found[0].title,
            findings=first_few(text for each in found for text in each.findings),
        )
        unseen = _(
            "It was closed without that, on a restored or copied database. "
            "An inspector must review and annul the finding."
        )
        yield Reason("unsigned", join([text, unseen if id in ids else ""], " "))
    for run in analyses:
        text = _(
            "“{title}” of {day} failed, and no passed inspection rests on a new one.",
            title=run.event.report.title,
            day=day_of(run),
        )
        yield Reason("analysis", text)
    for key, rivals in part.rivals.items():
        field = part.form.by_key[key]
        text = _(
            "“{field}” was changed on two workstations: {values}. Approve the last or enter the right one.",
            field=field.title,
            values=join((describe_value(field, each.event.changes[key][1]) or "—" for each in rivals), " / "),
        )
        yield Reason("unapproved", text)
    yield from (Reason("disputed", text) for text in dict.fromkeys(each.reason for each in part.disputes))
    unpinned = (entry.event for entry in part.unapproved if entry.event.unapproved)
    if keys := {key for event in unpinned for key in event.changes} - part.rivals.keys():
        titles = join(
            (each.title for each in part.form.fields if each.key in keys and not each.composed), ", "
        )
        yield Reason("unapproved", _("A change of the passport awaits approval: {fields}.", fields=titles))


def outlived(part: Dossier) -> Iterator[Text]:
    end, most_km = governing.end_of_life(part.terms), part.attributes.get(governing.ASSIGNED_MILEAGE)
    if end and end <= part.day:
        yield _("Its assigned service life ended on {day}.", day=end)
    if most_km and (part.mileage_km or 0) >= int(str(most_km)):
        yield _("It has run its assigned {km} km.", km=int(str(most_km)))


def first_few(texts: Iterator[Text], most: int = 4) -> Text:
    listed = list(dict.fromkeys(texts))
    return join([*listed[:most], "…" * (len(listed) > most)])


def day_of(entry: Entry[Event]) -> date:
    days = entry.event.record.days if isinstance(entry.event, Signed) else []
    return max(days, default=entry.at.date())


def crossings(part: Dossier, passes: Iterable[Entry[Signed]]) -> Iterator[Reason]:
    """Where one workstation passed or mounted it while another did what speaks against that."""
    entries, knows = part.standing(Event), part.knows
    for claim in (*passes, *part.standing(Mounted)):
        answers = (Mounted, Removed) if isinstance(claim.event, Mounted) else (Mounted, Removed, Signed)
        for other in entries:
            if knows(other, claim) or knows(claim, other) or other is claim or not _is_adverse(other.event):
                continue
            if not any(
                isinstance(it.event, answers) and knows(it, claim) and knows(it, other) for it in entries
            ):
                text = _(
                    "Two workstations did not know of each other: {one}; {other}. "
                    "Annul the one that is wrong, if any.",
                    one=_named(claim),
                    other=_named(other),
                )
                yield Reason("crossed", text)
                break


def _is_adverse(event: Event) -> bool:
    if isinstance(event, Signed):
        return event.record.verdict != "pass" or event.record.purpose in ("intake", "operation")
    return isinstance(event, Repaired | Removed | Scrapped | Forwarded)


def _named(entry: Entry[Event]) -> Text:
    return join([HEADINGS[type(entry.event)], join(["(", tell(entry.event), ")"], "")], " ")
