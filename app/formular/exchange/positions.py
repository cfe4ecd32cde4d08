"""Where each reading of an inspection stands: its step and its position in that step."""

from functools import lru_cache

import msgspec

from formular.rules.checklist import Checklist
from formular.rules.sheet import MAX_READINGS
from formular.store import blobs, drafts
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import Cancelled, Signed
from formular.workshop.ledger.record import Reading, Record

Placed = dict[tuple[str, int], Reading]


def readings_of(depot: Depot, inspection: str) -> Placed:
    """Of an open or a closed inspection."""
    entry = depot.entry(inspection)
    if entry and isinstance(entry.event, Signed | Cancelled):
        return readings_in(entry.event.record, blobs.get(depot.db, entry.event.record.definition))
    stored = drafts.readings(depot.db, inspection)
    return {(step, at): msgspec.json.decode(reading, type=Reading) for step, at, reading in stored}


def readings_in(record: Record, definition: bytes) -> Placed:
    """A record names its points in words and skips those not measured; its checklist gives their places."""
    steps = {step.key: step for step in checklist_in(definition).steps}
    placed = {}
    for recorded in (*record.steps, *record.set_aside):
        step, at = steps[recorded.key], -1
        for taken in recorded.taken:
            later = range(at + 1, MAX_READINGS)
            at = next((each for each in later if step.point(each).en == taken.point.en), at + 1)
            placed[step.key, at] = taken.reading
    return placed


@lru_cache(maxsize=16)
def checklist_in(definition: bytes) -> Checklist:
    return msgspec.json.decode(definition, type=Checklist)
