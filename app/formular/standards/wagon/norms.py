"""Section 22 for one wagon in one repair. The calculation, the chooser, mounting and the release ask here."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from formular.rules.basis import Basis
from formular.rules.conditions import Attribute, Attributes
from formular.rules.depot_limits import DepotLimit
from formular.rules.evidence import Rules
from formular.rules.judging import judge
from formular.rules.outcome import Outcome, Status
from formular.rules.quantities import add_months
from formular.standards import catalog
from formular.standards.wagon.passport import KIND, running_gear
from formular.standards.wagon.wording import requirement
from formular.standards.wheelset.rd.periods import axle_type
from formular.text import BLANK, Text, _, join, plain

CHECKLIST = "wagon-release"
Repair = Literal["current", "depot", "capital"]
REPAIRS: dict[Repair, Text] = {
    "current": _("wagon|Current repair"),
    "depot": _("wagon|Depot repair"),
    "capital": _("wagon|Capital repair"),
}
#: Note 3 of table 22.1.
SHORT_RUN_KM = 80_000
#: Row 2.1 of table 22.1 knows no shorter time between planned repairs.
_SHORTEST_INTERVAL_MONTHS = 12
#: Every wheelset has these measured. A defect or a size of the axle is judged where it was.
MEASURED = (
    "back_to_back",
    "back_to_back_spread",
    "diameter_difference",
    "rim_thickness",
    "flange_thickness",
    "tread_wear",
    "uneven_wear",
)
#: 30.3 counts twin bearings as cylindrical.
_FAMILIES = {"cylindrical": "cylindrical", "twin": "cylindrical", "tapered": "cassette"}
_FAMILY_NAMES = {"cylindrical": _("bearings|cylindrical"), "cassette": _("bearings|cassette")}


class Wheelset(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """What section 22 asks about a wheelset. Blank or None is unknown."""

    number: str
    code: str = ""
    axle_type: str = ""
    conical_middle: bool = False
    bearing_type: str = ""
    #: Of both wheels, right first; empty unless both are known. So are the sizes of a wheel.
    diameters: tuple[Decimal, ...] = ()
    #: By the key of a check of `wagon-release`.
    sizes: dict[str, tuple[Decimal, ...]] = {}
    medium_repair_due: date | None = None
    #: The run left to it, which is judged only where it is known.
    medium_repair_km: int | None = None
    #: It has not run since its medium repair.
    after_medium_repair: bool | None = None
    #: It came with the wagon and has not been rolled out.
    stays: bool = False

    @property
    def bearing_family(self) -> str:
        return _FAMILIES.get(self.bearing_type, "")


#: By axle, from the first; None is an empty position.
Placed = Sequence[Wheelset | None]


class _Found(NamedTuple):
    """An outcome before it is put into words."""

    check: Outcome
    status: Status
    values: tuple[Decimal, ...] = ()
    answer: object = None

    @property
    def outcome(self) -> Outcome:
        answers = () if self.answer is None else (plain(self.answer),)
        return replace(self.check, status=self.status, values=self.values, answers=answers)


@dataclass(frozen=True)
class Norms:
    passport: Mapping[str, Attribute]
    repair: Repair
    day: date
    #: The run left to the next planned repair.
    remaining_km: int | None = None
    depot_limits: Sequence[DepotLimit] = ()
    #: The checks that are passed over, not `missing`, where nothing is known.
    optional: Collection[str] = ()
    _limits: dict[tuple[object, ...], dict[str, Outcome]] = field(default_factory=dict, init=False)

    @cached_property
    def axles(self) -> int:
        return running_gear(self.passport).axles

    @property
    def bogies(self) -> tuple[range, range]:
        """Each one's positions, counted from 0."""
        return range(self.axles // 2), range(self.axles // 2, self.axles)

    @property
    def inward_pairs(self) -> tuple[tuple[int, int], ...]:
        """22.1.4.3: an inner position, and the outer one whose wheels must not be smaller."""
        return ((1, 0), (2, 3), (5, 4), (6, 7)) if self.axles == 8 else ()

    @property
    def mixes_bearings(self) -> bool:
        return "mixed_bearings" in self.passport

    @property
    def unsettled(self) -> list[Outcome]:
        """The checks that no wheelset rolled in could pass, for what the wagon's passport does not say."""
        checks = [
            self.limit(key) for key in ("bogie_difference", "wagon_difference", "rim_thickness", "tread_wear")
        ]
        if not self._load and "axle_load" not in self.optional:
            checks.append(requirement("axle_load", _("Axle load"), "6.2"))
        return [each for each in (*checks, self._term_checks["outlasts"]) if each.limit is None]

    def limit(self, key: str) -> Outcome:
        """A check of the wagon with its limit, as yet unjudged. For a size, of a wheelset rolled in."""
        return self._limits_for(Wheelset(number=""))[key]

    def fits(self, wheelset: Wheelset) -> bool:
        """Whether `of_wheelset` would hold only passes. A whole stock is sifted by it, so it builds none."""
        sizes, limits = wheelset.sizes, self._limits_for(wheelset)
        for key, values in sizes.items():
            if (check := limits.get(key)) and not (
                check.limit and all(map(check.limit.bounds.holds, values))
            ):
                return False
        if any(key in limits for key in self._required - sizes.keys()):
            return False
        return all(found.status == "pass" for found in self._beyond_sizes(wheelset, limits))

    def of_wheelset(self, wheelset: Wheelset) -> list[Outcome]:
        sizes, limits = wheelset.sizes, self._limits_for(wheelset)
        asked = self._required | sizes.keys()
        measured = (_measured(check, sizes.get(key, ())) for key, check in limits.items() if key in asked)
        return [found.outcome for found in (*measured, *self._beyond_sizes(wheelset, limits))]

    def of_set(self, placed: Placed) -> list[Outcome]:
        """What is asked of them together. With a position empty a check can fail, but cannot pass."""
        outcomes = []
        for number, bogie in enumerate(self.bogies, 1):
            found = self._difference("bogie_difference", [placed[at] for at in bogie])
            title = _("Difference of diameters in bogie {number}", number=number)
            outcomes.append(replace(found, key=f"{found.key}_{number}", title=title))
        outcomes.append(self._difference("wagon_difference", placed))
        if self.inward_pairs:
            outcomes.append(self._smaller_inward(placed))
        if "bearings" not in self.optional or any(each and each.bearing_family for each in placed):
            outcomes.append(self._bearings_alike(placed))
        return outcomes

    @cached_property
    def next_repair_on(self) -> date | None:
        written = self.passport.get("next_repair_on")
        return date.fromisoformat(str(written)) if written else None

    @cached_property
    def _run_km(self) -> int | None:
        """How far the wagon may go before its next planned repair. A planned repair begins the whole run."""
        if self.repair == "current" and self.remaining_km is not None:
            return self.remaining_km
        return int(str(self.passport["interval_km"])) if "interval_km" in self.passport else None

    @cached_property
    def _load(self) -> tuple[Decimal, ...]:
        return (Decimal(str(self.passport["axle_load_kn"])),) if "axle_load_kn" in self.passport else ()

    def _limits_for(self, wheelset: Wheelset) -> dict[str, Outcome]:
        """The numeric checks that apply to wheelsets like this one."""
        like = wheelset.stays, wheelset.axle_type, wheelset.bearing_type, wheelset.conical_middle
        if like not in self._limits:
            checklist = catalog.checklist(CHECKLIST)
            facts = {**self.passport, **self._facts(wheelset)}
            basis = Basis(checklist, catalog.passport_form(KIND), Rules(), facts, self.depot_limits)
            outcomes = judge(basis, {}).outcomes
            self._limits[like] = {
                check.key: outcomes[check.key]
                for check in checklist.checks
                if check.numeric and outcomes[check.key].status != "not-applicable"
            }
        return self._limits[like]

    def _facts(self, wheelset: Wheelset) -> Attributes:
        soon = self.next_repair_on is not None and self.next_repair_on < add_months(self.day, 12)
        facts: Attributes = {
            "wagon_repair": self.repair,
            "short_run": soon or (self.remaining_km is not None and self.remaining_km < SHORT_RUN_KM),
            "bogie_class": running_gear(self.passport).group,
            "rolled_in": not wheelset.stays,
            "axle_type": axle_type(wheelset.axle_type) or wheelset.axle_type,
            "cassette": wheelset.bearing_family != "cylindrical",  # Unknown bearings get the stricter figure.
            "conical_middle": wheelset.conical_middle,
        }
        return {key: fact for key, fact in facts.items() if fact != ""}

    @cached_property
    def _required(self) -> set[str]:
        return set(MEASURED).difference(self.optional)

    def _beyond_sizes(self, wheelset: Wheelset, limits: Mapping[str, Outcome]) -> Iterator[_Found]:
        if not wheelset.diameters:
            yield _Found(requirement("diameters", _("Wheel diameters"), "22.1.4"), "missing")
        if self._load or "axle_load" not in self.optional:
            yield _measured(limits["axle_load"], self._load)
        for found in self._terms(wheelset):
            if found.answer is not None or found.check.key not in self.optional:
                yield found

    def _terms(self, wheelset: Wheelset) -> Iterator[_Found]:
        """The medium repair must outlast the wagon's interval or, for one that stays, not be overdue."""
        checks, due, left = self._term_checks, wheelset.medium_repair_due, wheelset.medium_repair_km
        if wheelset.stays and self.repair == "current":
            yield _answered(checks["not_overdue"], due, due is not None and due > self.day)
            if left is not None:
                yield _answered(checks["not_overrun"], left, left > 0)
        else:
            until, run = self.next_repair_on, self._run_km
            lasts = due is not None and due > self.day and due >= (until or due)
            yield _answered(checks["outlasts"], due, lasts, until is not None)
            if left is not None:
                yield _answered(checks["outruns"], left, left >= (run or 1), run is not None)
        if self.repair == "capital":
            yield _answered(
                checks["medium"], wheelset.after_medium_repair, bool(wheelset.after_medium_repair)
            )
        if not (wheelset.bearing_family or self.mixes_bearings):
            yield _Found(checks["bearings"], "missing")

    @cached_property
    def _term_checks(self) -> dict[str, Outcome]:
        due = "medium_repair_due", _("Next medium repair")
        left = "medium_repair_km", _("Run left to medium repair, km")
        until, run = self.next_repair_on, self._run_km
        return {
            "not_overdue": requirement(*due, "22.1.3", _("after {day}", day=self.day)),
            "not_overrun": requirement(*left, "22.1.3", plain("> 0")),
            "outlasts": requirement(*due, "22.5", _("not before {day}", day=until))
            if until
            else replace(requirement(*due, "22.5"), note=_("the wagon's next planned repair is not known")),
            "outruns": requirement(*left, "22.5", BLANK if run is None else join(["≥", run], "\u00a0")),
            "medium": requirement("after_medium_repair", _("Unused since medium repair"), "22.4", _("yes")),
            "bearings": requirement("bearings", _("Type of bearings"), "30.3"),
        }

    def _difference(self, key: str, placed: Placed) -> Outcome:
        """The greatest wheel less the least."""
        wheels = [diameter for each in placed if each for diameter in each.diameters]
        found = _measured(self.limit(key), (max(wheels) - min(wheels),) if wheels else ())
        whole = all(each and each.diameters for each in placed)
        return (found if whole or found.status != "pass" else found._replace(status="missing")).outcome

    def _smaller_inward(self, placed: Placed) -> Outcome:
        sums = [sum(each.diameters) if each and each.diameters else None for each in placed]
        pairs = [(sums[inner], sums[outer]) for inner, outer in self.inward_pairs]
        right = all(inner <= outer for inner, outer in pairs if inner and outer)
        title = _("The smaller wheelsets face the middle of their bogie")
        check = requirement("smaller_inward", title, "22.1.4.3", _("yes"))
        return _answered(check, None if right and None in sums else right, right).outcome

    def _bearings_alike(self, placed: Placed) -> Outcome:
        families = sorted({each.bearing_family for each in placed if each} - {""})
        known = all(each and (each.bearing_family or "bearings" in self.optional) for each in placed)
        agreed = _("any, as agreed: {document}", document=self.passport.get("mixed_bearings"))
        check = requirement(
            "bearings_alike", _("Type of bearings"), "30.3", agreed if self.mixes_bearings else _("all alike")
        )
        status: Status = "fail" if len(families) > 1 else "pass" if known else "missing"
        names = join(_FAMILY_NAMES[each] for each in families)
        return _Found(check, "pass" if self.mixes_bearings else status, (), names or None).outcome


def earliest_next_repair(repair: Repair, taken_in: date, day: date) -> date:
    """A planned repair begins a new interval, so the day on which it fell due itself will not do for 22.5."""
    tomorrow = day + timedelta(days=1)
    return tomorrow if repair == "current" else max(tomorrow, add_months(taken_in, _SHORTEST_INTERVAL_MONTHS))


def sizes_of(
    readings: Mapping[str, Sequence[Decimal]], diameters: Sequence[Decimal]
) -> dict[str, tuple[Decimal, ...]]:
    """The sizes that were read, and the differences that follow from them."""
    sizes = {key: tuple(values) for key, values in readings.items() if values}
    if diameters:
        sizes["diameter_difference"] = (max(diameters) - min(diameters),)
    if len(points := sizes.get("back_to_back", ())) > 1:
        sizes["back_to_back_spread"] = (max(points) - min(points),)
    return sizes


def _measured(check: Outcome, values: tuple[Decimal, ...]) -> _Found:
    if check.limit is None or not values:
        return _Found(check, check.status, values)
    return _Found(check, "pass" if all(map(check.limit.bounds.holds, values)) else "fail", values)


def _answered(check: Outcome, answer: object, right: bool, limited: bool = True) -> _Found:
    status: Status = "fail" if not right else "pass" if limited else "no-limit"
    return _Found(check, "missing" if answer is None else status, (), answer)
