"""The sample's people, instruments and limits."""

from decimal import Decimal

from msgspec.structs import replace

from formular.rules.checklist import Check
from formular.rules.depot_limits import DepotLimit
from formular.rules.limits import Bounds
from formular.standards import catalog
from formular.text import _
from formular.workshop import people
from formular.workshop.ledger.record import Certificate, Instrument, Shop
from formular.workshop.lots import periodic
from formular.workshop.norms import blanks, checklists, instruments, limits
from formular.workshop.sample.bench import Bench, Story
from formular.workshop.sample.figures import LIMITS
from formular.workshop.sample.repair_figures import LOST

_DOCUMENT = _("SAMPLE figures, not a norm")
#: The days until a certificate ends, where that is soon.
_VALID_DAYS = {"torque-wrench": 12}


def set_up(bench: Bench, pin: str) -> None:
    depot, say = bench.depot, bench.say
    shop = Shop(
        name=say(_("Sample wagon depot (invented data)")),
        stamp_code="0000",
    )
    people.set_up(depot, shop, say(_("sample|Inspector")), "", pin)
    bench.inspector = people.approve(depot, depot.author.id, pin)
    metrologist = people.save_person(
        depot, say(_("sample|Metrologist")), "", ["metrologist"], bench.inspector, pin=pin
    )
    technician = people.save_person(
        depot, say(_("sample|Technician")), "", ["technician"], bench.inspector, pin=pin
    )
    certificate = Certificate(number=say(_("SAMPLE-{number}", number=2041)), valid_until=bench.day(420))
    tester = people.save_person(
        depot, say(_("sample|Tester")), "", ["technician"], bench.inspector, pin=pin, certificate=certificate
    )
    bench.metrologist, bench.fitter, bench.tester = (
        people.approve(depot, each.id, pin) for each in (metrologist, technician, tester)
    )
    people.sit_down(depot, technician.id)
    for kind in instruments.kinds():
        if kind != "other":
            _add_instrument(bench, kind, _VALID_DAYS.get(kind, bench.random.randint(300, 360)))
    for kind in LIMITS:
        enter_limits(bench, kind)
    _fill_the_repair_document(bench)
    periodic.set_interval(
        depot, catalog.sampling_plan("spring-periodic"), 12, say(_DOCUMENT), bench.metrologist
    )


def story(bench: Bench) -> Story:
    """Two spare instruments serve for a while. One runs out of date, and one is found faulty."""
    usual = dict(bench.instruments)
    yield 364
    _add_instrument(bench, "caliper", -20)
    yield 60
    bench.instruments |= usual
    spare = _add_instrument(bench, "rim-gauge", 200)
    yield 40
    bench.instruments |= usual
    instruments.put(bench.depot, replace(spare, state="faulty"), bench.metrologist.acting_as("metrologist"))


def _add_instrument(bench: Bench, kind: str, valid_days: int) -> Instrument:
    number = bench.random.randint(1000, 9999)
    given = {
        "kind": kind,
        "name": bench.say(instruments.kinds()[kind]),
        "serial": str(number),
        "certificate": bench.say(_("SAMPLE-{number}", number=number)),
        "verified_on": bench.day(-370),
        "valid_until": bench.day(valid_days),
    }
    added = instruments.save(bench.depot, given, bench.metrologist)
    bench.instruments[kind] = added.id
    return added


def enter_limits(bench: Bench, kind: str) -> None:
    """One entry serves every checklist, unless one of them does not leave the figure to the depot."""
    uses: dict[str, dict[str, Check]] = {}
    for checklist in checklists.of_kind(bench.depot, kind):
        for check in checklist.checks:
            uses.setdefault(check.family, {})[checklist.key] = check
    for family, checks in uses.items():
        left_open = [key for key, check in checks.items() if _is_left_open(check)]
        numeric = any(check.numeric for check in checks.values())
        if not left_open or (numeric and family not in LIMITS[kind]):
            continue
        least, most = (Decimal(edge) if edge else None for edge in LIMITS[kind].get(family, ("", "")))
        for scope in left_open if numeric and len(left_open) < len(checks) else [""]:
            limit = DepotLimit(
                check=family,
                document=bench.say(_DOCUMENT),
                clause="—",
                bounds=Bounds(min=least, max=most),
                checklist=scope,
            )
            limits.enter(bench.depot, kind, limit, bench.say(_("sample|Sample depot")), bench.metrologist)


def _fill_the_repair_document(bench: Bench) -> None:
    """All but the depth of cut, which no release needs: it is left to try the table of blanks on."""
    answers = [
        blanks.Answer(each, "filled", *LOST[each.check.family])
        for each in blanks.of(bench.depot, catalog.checklist("freight-wheelset-mounting"))
        if each.check.family != "cut_depth"
    ]
    blanks.fill(bench.depot, answers, bench.say(_DOCUMENT), bench.metrologist)


def _is_left_open(check: Check) -> bool:
    """To the depot, or to a passport that may not give it."""
    by_passport = any(row.passport for row in check.limits[:1])
    return check.reduce != "recorded" and (limits.is_open(check) or by_passport)
