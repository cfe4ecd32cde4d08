"""The checklist model. docs/adding-a-standard.md describes the file that it is read from."""

from typing import Literal

from formular.rules.conditions import Condition, Value
from formular.rules.fields import Definition, Quantity, describe_value, picked
from formular.rules.limits import Bounds, Governs
from formular.text import BLANK, Text, _

Remedy = Literal["turn", "re-form", "adjust", "repair", "replace", "scrap"]
REMEDIES: dict[Remedy, Text] = {
    "turn": _("remedy|turn"),
    "re-form": _("remedy|re-form"),
    "adjust": _("remedy|adjust"),
    "repair": _("remedy|repair"),
    "replace": _("remedy|replace"),
    "scrap": _("remedy|scrap"),
}
#: After this work, sizes are measured again.
CUTTING: tuple[Remedy, ...] = ("turn", "re-form")
Purpose = Literal[
    "acceptance", "arrival", "service", "intake", "operation", "release", "periodic", "type", "design", "test"
]
Reduction = Literal[
    "each", "mean", "min", "max", "sum", "spread", "difference", "absolute-difference", "recorded"
]


def without_side(title: Text) -> Text:
    """A twin's title less the side that ends it."""
    return Text(*(each.rpartition(", ")[0] or each for each in (title.en, title.ru)))


class LimitRow(Bounds, frozen=True, kw_only=True):
    """One way to get a check's limit. The first row whose condition holds is used."""

    when: Condition = {}
    #: Where it differs from the check's clause.
    clause: str = ""
    #: The bounds are multiplied by this attribute.
    times: str = ""
    #: The bounds are deviations from this attribute.
    around: str = ""
    #: A named rule computes the bounds.
    rule: str = ""
    #: This passport field holds the figure; the row is passed over while it is empty. `rule` may adjust it.
    passport: str = ""
    #: Any value will do.
    free: bool = False
    #: Where it is not the checklist's. Such a figure fills a blank, so it yields to the depot's own.
    document: Text = BLANK


class Suggestion(Bounds, frozen=True, kw_only=True):
    """A figure offered to the depot. Unconfirmed it passes nothing, but flags a reading outside it."""

    known: Text
    when: Condition = {}
    #: The one checklist that it is meant for, where a part is shared by several.
    checklist: str = ""


class Check(Definition, frozen=True, kw_only=True, rename={"limits": "limit", "suggestions": "suggestion"}):
    key: str
    title: Text
    #: The key that both twins share; the depot's limits are entered under it.
    family: str
    #: The steps whose readings are judged.
    of: tuple[str, ...]
    unit: str = ""
    #: Blank where the requirement is not the standard's but the depot's.
    clause: str = ""
    when: Condition = {}
    reduce: Reduction = "each"
    #: A named rule computes the values instead of `reduce`.
    rule: str = ""
    #: Whether the values are numbers, as opposed to answers.
    numeric: bool = True
    #: The choices that pass.
    accept: tuple[str, ...] = ()
    limits: tuple[LimitRow, ...] = ()
    suggestions: tuple[Suggestion, ...] = ()
    #: The clause that lets another document loosen the limit.
    may_loosen: str = ""
    #: The bounds that the depot's limit must state, where the check has none of its own.
    governs: Governs = ""
    #: The defect's code in the repair document.
    code: str = ""
    remedy: Remedy | None = None
    #: Where a value under its limit calls for another: turning cannot make a wheel larger.
    remedy_below: Remedy | None = None

    def accepts(self, answer: Value) -> bool:
        return answer if isinstance(answer, bool) else all(each in self.accept for each in picked(answer))

    def judges_readings_of(self, step: "Step") -> bool:
        """Whether each reading of the step is held against the limit as it is."""
        return self.reduce == "each" and not self.rule and step.key in self.of


class Step(Quantity, frozen=True, kw_only=True, rename={"checks": "check"}):
    how: Text = BLANK
    #: For a flag whose yes means sound: the defect's name. The window and the paper ask for it in the
    #: positive ("Crack: found / none"), while the title, the key and the stored reading keep their meaning.
    defect: Text = BLANK
    #: `optional` may be left empty. `never` is not asked, but a sheet's reading is judged.
    ask: Literal["always", "optional", "never"] = "always"
    #: The heaviest repair for which the answer still matters.
    up_to: str = ""
    #: The file in lists/ that its choices come from.
    list: str = ""
    #: The passport's field that takes the reading when the record is signed.
    updates: str = ""
    #: The repair's earlier records settle it. This is its value where none of them does.
    settled: Value | None = None
    #: It shows what is to be stamped.
    stamps: bool = False
    #: The clause that gives the method.
    method: str = ""
    #: How many readings, or the attribute that says so.
    count: int | str = 1
    #: Further readings are welcome, so the screen waits for them unless they are `rare`.
    more: bool | Literal["rare"] = False
    points: tuple[Text, ...] = ()
    instrument: str = ""
    #: The file in drawings/, and the mark in it to light.
    drawing: str = ""
    mark: str = ""
    timer: bool = False
    #: A named rule whose working is shown beside the step and kept in the record.
    report: str = ""
    #: A calculation that can answer the step from a recorder's file.
    analysis: str = ""
    side: str = ""
    checks: tuple[Check, ...] = ()

    @property
    def question(self) -> Text:
        return self.defect or self.title

    @property
    def family(self) -> str:
        """The key that its twins share."""
        return self.key.removesuffix(f"_{self.side}")

    def describe(self, value: Value) -> Text:
        """A reading as the answer to `question`."""
        if self.defect:
            return _("defect|none") if value is True else _("defect|found")
        return describe_value(self, value)

    def point(self, position: int) -> Text:
        """The name of a reading; `position` counts from 0."""
        if position < len(self.points):
            return self.points[position]
        return _("No. {number}", number=position + 1)


class Route(Definition, frozen=True, kw_only=True):
    """A checklist's place in a repair."""

    order: int
    #: Short, for the board.
    name: Text
    #: Tests `repair` and `work`, which are the need's, and the passport.
    needed: Condition = {}
    #: The checklists that must be signed first, where the repair has them.
    after: tuple[str, ...] = ()
    #: A kind of repair or a `Work`. A later finding that calls for as much makes it due again.
    cures: str = ""
    #: The checklist whose work it takes apart: when that is due again, so is this.
    undoes: str = ""
    #: Of an arrival: the passport's fields without which a new part cannot be judged.
    asks: tuple[str, ...] = ()
    #: After so many months without a release it is due again.
    lasts_months: int = 0
    #: The repair's terms run from its day.
    dates_repair: bool = False
    #: It takes the readings that the repair's records already hold.
    carries: bool = False
    #: Only a tester with a certificate in date signs it as passed, and every instrument is named.
    certified: bool = False


class Head(Definition, frozen=True, kw_only=True):
    """What a checklist's file says before its steps."""

    key: str
    kind: str
    title: Text
    purpose: Purpose
    document: Text
    #: The clause or table that lists these checks.
    clause: str = ""
    #: The parts that it is for.
    when: Condition = {}
    #: What is settled for every part that it judges. Shared steps and limits are cut to it on loading.
    given: dict[str, Value] = {}
    #: The released checklist that it replaces for those parts.
    succeeds: str = ""
    route: Route | None = None
    #: The work that it records, where that changes the part's sizes.
    remedy: Remedy | None = None
    #: Where the test has destroyed the part, whatever its verdict.
    destroys: Condition | None = None


class Checklist(Head, frozen=True, kw_only=True, rename={"steps": "step"}):
    steps: tuple[Step, ...]

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for step in self.steps for check in step.checks)

    def family_title(self, check: Check) -> Text:
        """A check's title without its twin's side."""
        if check.family == check.key:
            return check.title
        return without_side(check.title)

    def check(self, key: str) -> Check:
        return next(check for check in self.checks if check.key == key)

    def step(self, key: str) -> Step:
        return next(step for step in self.steps if step.key == key)
