"""What the drawing of a wagon shows, in words and tones."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from formular.rules.outcome import Outcome, Status
from formular.standards.wagon.choosing import Offer
from formular.standards.wagon.norms import Wheelset
from formular.text import BLANK, Text, _, join, plain
from formular.ui.common.theme import TONES, Tone
from formular.workshop.ledger.component import Component
from formular.workshop.wagons import standing
from formular.workshop.wagons.wagon import BRAKE, Wagon

_TONES: dict[Status, Tone] = {"pass": "pass", "fail": "fail", "missing": "warn", "no-limit": "warn"}
_SIZES = (("rim_thickness", _("Rim")), ("flange_thickness", _("Flange")), ("tread_wear", _("Wear")))


class Chip(NamedTuple):
    text: Text
    tone: Tone = ""


class Axle(NamedTuple):
    state: Chip
    number: str = ""
    #: The name of each size, and its figures.
    sizes: Sequence[tuple[Text, Chip]] = ()
    #: It is not there yet: the position is empty, or this wheelset is only offered.
    ghost: bool = False


class Picture(NamedTuple):
    number: str
    body: str
    axles: Sequence[Axle]
    #: The differences of diameters: in the first bogie, in the wagon, in the second bogie.
    differences: Sequence[Chip]
    beside: Sequence[Chip]


def picture_of(carrier: Wagon, offer: Offer | None = None) -> Picture:
    """With an offer, as the wagon would stand with it."""
    axles = [_axle(carrier, number) for number in range(1, carrier.norms.axles + 1)]
    for at, wanted in enumerate(offer.placed if offer else ()):
        if wanted is None and axles[at].number:
            axles[at] = axles[at]._replace(state=Chip(_("axle|Roll out"), "fail"))
        elif wanted and wanted != carrier.placed[at]:
            axles[at] = Axle(
                Chip(_("axle|From stock"), "info"), wanted.number, _sizes(wanted, ()), ghost=True
            )
    together = {each.key: each for each in carrier.norms.of_set(offer.placed if offer else carrier.placed)}
    keys = ("bogie_difference_1", "wagon_difference", "bogie_difference_2")
    return Picture(
        carrier.number,
        str(carrier.component.attributes.get("body_type", "")),
        axles,
        [_difference(together[key], judged=bool(carrier.repair)) for key in keys],
        list(_beside(carrier)),
    )


def _axle(carrier: Wagon, number: int) -> Axle:
    there = carrier.axles[number - 1]
    if not there:
        return Axle(Chip(_("axle|Empty"), "muted"), ghost=True)
    part, outcomes = there[0], standing.of_axle(carrier, number)
    if len(there) > 1:
        state = Chip(_("axle|Two wheelsets"), "fail")
    elif not carrier.repair:
        state, outcomes = _outside_a_repair(carrier, part), []
    else:
        status = standing.status_of(outcomes)
        passed = _("axle|Stays") if carrier.stays(part) else _("axle|Rolled in")
        unknown = _("axle|Measure") if outcomes[0].status == "missing" else _("axle|Data lacking")
        state = Chip({"pass": passed, "fail": _("axle|Does not fit")}.get(status, unknown), _TONES[status])
    return Axle(state, part.number, _sizes(carrier.known[part.code].wheelset, outcomes))


def _outside_a_repair(carrier: Wagon, part: Component) -> Chip:
    if part.state != "fit" and part.fitness.sound:
        return Chip(_("axle|In service"), "pass" if carrier.release else "info")
    return Chip(part.fitness.title, TONES[part.state])


def _sizes(wheelset: Wheelset, outcomes: Sequence[Outcome]) -> list[tuple[Text, Chip]]:
    failed = {each.key for each in outcomes if each.status == "fail"}
    shown = [(plain("Ø"), "diameter_difference", wheelset.diameters)]
    shown += ((name, key, wheelset.sizes.get(key, ())) for key, name in _SIZES)
    return [
        (name, Chip(join(values, " / ") or plain("—"), "fail" if key in failed else ""))
        for name, key, values in shown
    ]


def _difference(outcome: Outcome, judged: bool) -> Chip:
    if outcome.value is None:
        return Chip(BLANK)
    tone = TONES[outcome.status] if judged else "muted"
    sign = ">" if outcome.status == "fail" else "≤"
    limit = join([sign, outcome.bounds.high], " ") if judged and outcome.bounds.high is not None else ""
    return Chip(join(["ΔØ", outcome.value, limit], " "), tone)


def _beside(carrier: Wagon) -> Iterator[Chip]:
    sound = all(each.fitness.sound for each in carrier.of_kind(BRAKE))
    if carrier.repair:
        yield Chip(_("chip|Brake"), _TONES[standing.status_of([*standing.of_brakes(carrier)])])
    elif carrier.of_kind(BRAKE):
        yield Chip(_("chip|Brake"), "pass" if sound else "fail")
    for kind, group in groupby(carrier.beside, lambda each: each.kind):
        if kind != BRAKE:
            parts = list(group)
            tone: Tone = "pass" if all(each.fitness.sound for each in parts) else "fail"
            yield Chip(join([parts[0].form.title, len(parts)], " × "), tone)
