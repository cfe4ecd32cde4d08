"""The one rule that says whether a part is fit, and why not. docs/fitness.md puts it in words.

It reads only a dossier: a component's entries, the day and the depot's limits.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, get_args

from formular.rules.checklist import REMEDIES, Purpose
from formular.rules.conditions import may_hold
from formular.standards import catalog
from formular.store.components import State
from formular.text import Text, _, join
from formular.workshop.ledger import governing, reasons
from formular.workshop.ledger.dossier import Dossier
from formular.workshop.ledger.entries import (
    Calculated,
    Entry,
    Event,
    Forwarded,
    Mounted,
    PassportChanged,
    Removed,
    Repaired,
    Scrapped,
    Signed,
    Withdrawn,
)
from formular.workshop.ledger.narration import HEADINGS
from formular.workshop.ledger.reasons import Cause, Reason, day_of, first_few
from formular.workshop.ledger.record import Record
from formular.workshop.ledger.repairs import Repair


class Power(NamedTuple):
    """What a pass of some purpose can do. Any pass can answer a failure of its own checklist."""

    grants_fitness: bool = False
    covers_repairs: bool = False
    #: The purposes of other checklists whose failures it can answer.
    answers: tuple[Purpose, ...] = ()


_POWERS: dict[Purpose, Power] = {
    "acceptance": Power(grants_fitness=True, covers_repairs=True),
    "arrival": Power(grants_fitness=True),
    "release": Power(
        grants_fitness=True,
        covers_repairs=True,
        answers=("arrival", "service", "intake", "operation", "release"),
    ),
}
STATES: dict[State, Text] = {
    "awaiting": _("state|Awaiting inspection"),
    "fit": _("state|Fit"),
    "in-repair": _("state|In repair"),
    "scrapped": _("state|Scrapped"),
}
_NEVER_PASSED = _("No signed inspection has found it fit.")
_Signed = Entry[Signed]


@dataclass(frozen=True)
class Fitness:
    state: State
    #: Why it is not fit, the gravest first.
    reasons: tuple[Reason, ...] = ()
    #: The pass that makes it fit.
    grounds: Record | None = None
    #: The signed failures and the failed analyses that no pass has answered.
    failures: tuple[Record, ...] = ()
    analyses: tuple[Entry[Calculated], ...] = ()

    def has(self, *causes: Cause) -> bool:
        return any(reason.cause in causes for reason in self.reasons)

    @property
    def sound(self) -> bool:
        """Nothing speaks against it, though nothing may have found it fit."""
        return all(reason.cause == "no-pass" for reason in self.reasons)

    @property
    def in_doubt(self) -> bool:
        """Something that nobody has signed for speaks against the part."""
        return self.has(*get_args(reasons.Doubt))

    @property
    def title(self) -> Text:
        if self.has("withdrawn"):
            return _("state|Withdrawn")
        if self.state == "awaiting" and self.has("life"):
            return _("state|Life ended")
        return _("state|In doubt") if self.state == "awaiting" and self.in_doubt else STATES[self.state]

    def explain(self, separator: str = " ") -> Text:
        return join((reason.text for reason in self.reasons), separator)


def power(purpose: Purpose) -> Power:
    return _POWERS.get(purpose, Power())


def may_answer(checklist: str, purpose: Purpose, failed: Record) -> bool:
    return checklist == failed.checklist or failed.purpose in power(purpose).answers


def fitness_of(part: Dossier, repairs: Sequence[Repair]) -> Fitness:
    if len(part.entries) == 1 and not any(reasons.outlived(part)):  # An import registers thousands.
        return Fitness("awaiting", (Reason("no-pass", _NEVER_PASSED),))
    for entry in part.standing(Withdrawn):  # Like a scrapped part, it takes no more work.
        mistake = _("The passport was withdrawn as a mistake: {reason}", reason=entry.event.reason)
        return Fitness("scrapped", (Reason("withdrawn", mistake),))
    rule = _Rule(part, repairs)
    if scrapped := next(rule.scrappings(), None):
        return Fitness("scrapped", (Reason("scrapped", scrapped), *reasons.crossings(part, ())))
    failures = [each for each in rule.failed if not any(rule.answers(it, each) for it in rule.passes)]
    analyses = [
        run
        for run in part.standing(Calculated)
        if run.event.report.verdict == "fail" and not any(rule.clears(it, run) for it in rule.passes)
    ]
    granting = [each for each in rule.passes if power(each.event.record.purpose).grants_fitness]
    grounds = next((each.event.record for each in reversed(granting) if not rule.flaw(each)), None)
    routed = [each for each in repairs[-1:] if not each.end]
    in_route = {entry.id for each in routed for entry in each.entries}
    against = [
        *(Reason("repair", reasons.unfinished(each)) for each in routed),
        *(
            Reason("failure", reasons.failure(each.event.record))
            for each in failures
            if each.id not in in_route
        ),
        *reasons.doubts(part, analyses),
        *(Reason("place", text) for text in rule.rival_places()),
        *(Reason("life", text) for text in reasons.outlived(part)),
        *(Reason("work", text) for repair in rule.repairs if (text := rule.uncovered(repair))),
    ]
    if grounds:
        against += (Reason("instrument", text) for text in reasons.mismeasured(part, grounds))
    if grounds and not part.mounting:
        against += (Reason("term", text) for text in reasons.barred(part, grounds))
    if not (grounds or failures or routed or any(each.cause == "work" for each in against)):
        against.append(Reason("no-pass", (granting and rule.flaw(granting[-1])) or _NEVER_PASSED))
    if not against:
        return Fitness("fit", grounds=grounds)
    against += reasons.crossings(part, granting)
    mending = [*rule.repairs, *part.standing(Forwarded)]
    unrepaired = routed or any(not any(rule.mends(it, each) for it in mending) for each in failures)
    records = tuple(each.event.record for each in failures)
    return Fitness("in-repair" if unrepaired else "awaiting", tuple(against), None, records, tuple(analyses))


def overtaken(part: Dossier, passed: _Signed) -> Text | None:
    """Says so if a repair, a removal or a failure that it should answer came after its readings."""
    rule, record = _Rule(part), passed.event.record
    failures = [
        each for each in rule.failed if may_answer(record.checklist, record.purpose, each.event.record)
    ]
    return rule.missed(passed, [*rule.repairs, *part.standing(Removed), *failures])


class _Rule:
    def __init__(self, part: Dossier, routed: Sequence[Repair] = ()) -> None:
        self.part, self.knows, self.routed = part, part.knows, routed
        self.signed = part.standing(Signed)
        self.passes = [
            each
            for each in self.signed
            if each.event.record.verdict == "pass"
            and not any(it.run in part.annulments and not it.reason for it in each.event.record.readings)
        ]
        self.failed = [each for each in self.signed if each.event.record.verdict != "pass"]
        self.repairs = part.standing(Repaired)

    def follows(self, passed: _Signed, earlier: Entry[Event]) -> bool:
        """Whether it was begun in knowledge of the entry, and measured no earlier than its day."""
        stated = passed.event.record.stated_day
        return self.knows(self.part.start_of(passed.id), earlier) and not (
            stated and stated < day_of(earlier)
        )

    def missed(self, passed: _Signed, events: list[Entry[Event]]) -> Text | None:
        last = next((each for each in reversed(events) if not self.follows(passed, each)), None)
        if last is None:
            return None
        return _(
            "It was measured before “{event}” of {day}, or without knowing of it.",
            event=HEADINGS[type(last.event)],
            day=day_of(last),
        )

    def flaw(self, passed: _Signed) -> Text | None:
        """Why a pass no longer speaks for the part."""
        part, record = self.part, passed.event.record
        failures = [each for each in self.failed if power(each.event.record.purpose).grants_fitness]
        begun = [each.entries[0] for each in self.routed]
        moves = [*part.standing(Removed), *part.standing(Forwarded)]
        flaw = self.missed(passed, [*failures, *self.repairs, *begun, *moves])
        if record.rests_on and not any(each.release is record for each in self.routed):
            flaw = flaw or _("An operation that it rests on was annulled, or it did not know of one.")
        if fields := governing.differing(part.form, record.attributes, part.attributes):
            titles = join((field.title for field in fields), ", ")
            flaw = _("The passport has changed since: {fields}.", fields=titles)
        elif any(
            entry.event.resets and not self.knows(passed, entry)
            for entry in part.standing(Event)
            if isinstance(entry.event, PassportChanged | Calculated)
        ):
            flaw = flaw or _("What it was judged by has changed since.")
        own = [each.limit for each in part.limits if each.kind == part.kind]
        if tightened := first_few(governing.outside(record, () if part.mounting else own)):
            flaw = flaw or _("It fails the depot's present limits: {checks}.", checks=tightened)
        if not (flaw or record.need) and (
            checks := first_few(governing.contradicted(record, part.facts, own))
        ):
            flaw = _("Its passport or its history now speaks against: {checks}.", checks=checks)
        lead = _("Protocol No. {number} no longer counts: inspect it again.", number=record.number)
        return flaw and join([lead, flaw], " ")

    def mends(self, repair: Entry[Event], failure: _Signed) -> bool:
        return self.knows(repair, self.part.start_of(failure.id))

    def answers(self, passed: _Signed, failure: _Signed) -> bool:
        """It passed what had failed or, after a repair, the whole of a standard's checklist."""
        record, failed = passed.event.record, failure.event.record
        if not (may_answer(record.checklist, record.purpose, failed) and self.follows(passed, failure)):
            return False
        if not self.part.start_of(passed.id).after and not any(
            each.id == record.follows and each.tick >= failure.tick for each in self.part.entries
        ):
            return False  # Of what an inspection knew, release 1 kept only the failure that it repeated.
        if any(each.release is record for each in self.routed):
            return self._repaired(record, failure)
        return {each.key for each in failed.failures} <= {each.key for each in record.outcomes} or (
            _is_standard(record)
            and any(self.mends(each, failure) and self.follows(passed, each) for each in self.repairs)
        )

    def _repaired(self, release: Record, failure: _Signed) -> bool:
        """A route answers what it was laid by or was sent away for, and all else that it did enough for."""
        if any(failure in each.entries for each in self.routed if each.end):
            return True
        pressed = release.need is not None and release.need.kind == "capital"
        return pressed or all(each.remedy != "re-form" for each in failure.event.record.failures)

    def clears(self, passed: _Signed, failed: Entry[Calculated]) -> bool:
        """An analysis that answers a step must answer it anew. Any other must pass, and the part too."""
        record, side = passed.event.record, failed.event.side
        repeats = [
            run
            for run in self.part.standing(Calculated)
            if run.event.name == failed.event.name
            and side in ("", run.event.side)
            and self.knows(run, failed)
        ]
        if failed.event.name in self.part.rules.analyses:
            before = {run.event.blobs for run in self.part.standing(Calculated) if self.knows(failed, run)}
            stale = before - {failed.event.blobs}  # The file of an earlier, good attempt proves nothing now.
            ids = {run.id for run in repeats if run.event.blobs not in stale}
            return any(each.run in ids or (each.run == failed.id and each.reason) for each in record.readings)
        return (
            power(record.purpose).grants_fitness
            and self.follows(passed, failed)
            and any(run.event.report.verdict == "pass" and self.knows(passed, run) for run in repeats)
        )

    def uncovered(self, repair: Entry[Repaired]) -> Text | None:
        """What the passes since a repair have not shown."""
        since = [each.event.record for each in self.passes if self.follows(each, repair)]
        work = _("The repair of {day} ({remedy})", day=day_of(repair), remedy=REMEDIES[repair.event.remedy])
        proof = self.part.rules.proofs.get(repair.event.remedy)
        shown = {record.family(each.key) for record in since for each in record.outcomes}
        if proof and may_hold(proof.when, self.part.facts) and not shown.issuperset(proof.checks):
            return _("{work} needs a passed inspection with {proof}.", work=work, proof=proof.title)
        if not any(power(record.purpose).covers_repairs and _is_standard(record) for record in since):
            return _("{work} needs a passed release or acceptance by a standard's checklist.", work=work)
        return None

    def rival_places(self) -> Iterator[Text]:
        """Two workstations mounted it, neither knowing of the other, and it has not been moved since."""
        mounts, removals = self.part.standing(Mounted), self.part.standing(Removed)
        last = [each for each in mounts if not any(self.knows(it, each) for it in (*mounts, *removals))]
        if len(places := {join([each.event.place, each.event.position], ", ") for each in last}) > 1:
            yield _(
                "It is recorded in two places at once: {places}. Annul the wrong entry in its history.",
                places=join(sorted(places, key=lambda each: each.en)),
            )

    def scrappings(self) -> Iterator[Text]:
        for entry in self.part.standing(Scrapped):
            yield _("Scrapped on {day}: {reason}", day=day_of(entry), reason=entry.event.reason)
        for record in (each.event.record for each in self.signed):
            condemned = record.verdict == "fail" and any(each.remedy == "scrap" for each in record.failures)
            if condemned or record.destroyed or (record.need and record.need.kind == "scrap"):
                yield _("Scrapped by protocol No. {number}.", number=record.number)
        for repair in self.routed[-1:]:
            if repair.need.kind == "scrap":  # By its findings together.
                yield repair.need.reasons[0].describe()


def _is_standard(record: Record) -> bool:
    """Nothing says how much a depot's own checklist looks at."""
    return record.checklist in catalog.checklist_keys(record.kind)
