"""The depot's limits as a table. A row is a whole limit: an empty bound is no bound."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import msgspec

from formular.errors import InputError, Refusal
from formular.exchange.lists.listing import Listing, Seen, Values, refuse_repeat, watched
from formular.exchange.lists.source import Source
from formular.exchange.plan import Item, change
from formular.exchange.tables.columns import Row
from formular.rules.checklist import Check, Checklist
from formular.rules.conditions import Condition, tests_of
from formular.rules.depot_limits import DepotLimit
from formular.rules.fields import Field, Quantity, parse_fields
from formular.rules.limits import Bounds
from formular.rules.search import fold
from formular.standards import catalog
from formular.text import LANGUAGES, Language, Text, _, join, unit_name
from formular.workshop.ledger.depot import Depot
from formular.workshop.ledger.entries import LimitSet
from formular.workshop.ledger.narration import describe_limit
from formular.workshop.ledger.record import Author
from formular.workshop.norms import checklists, limits, sharing
from formular.workshop.norms.limit_form import limit_from
from formular.workshop.progress import Cancelled, Progress

_BOUNDS = {
    "min": _("bound|At least"),
    "max": _("bound|At most"),
    "above": _("bound|Over"),
    "below": _("bound|Under"),
}
#: The columns that say which check a row is about. A row that has no other is a template's, left blank.
_NAMING = {"kind", "checklist", "check", "title", "unit"}


class Limits(Listing):
    title = _("Limits")
    role = "metrologist"

    def __init__(self) -> None:
        kinds = {kind: catalog.passport_form(kind).title for kind in catalog.kinds()}
        warning = _("column|Warning band")
        self.fields = (
            Field(
                key="kind", title=_("column|Kind of component"), kind="choice", choices=kinds, required=True
            ),
            Field(key="checklist", title=_("column|Checklist"), kind="text"),
            Field(key="check", title=_("column|Key of the check"), kind="text"),
            Field(key="title", title=_("column|Name of the check"), kind="text"),
            Field(key="unit", title=_("Unit"), kind="text"),
            *(Field(key=key, title=title) for key, title in _BOUNDS.items()),
            Field(key="document", title=_("column|Document"), kind="text", required=True),
            Field(key="clause", title=_("column|Clause"), kind="text", required=True),
            Field(key="reason", title=_("Reason"), kind="text"),
            *(
                Field(key=f"warning_{key}", title=join([warning, title], ": "))
                for key, title in _BOUNDS.items()
            ),
            Field(key="drawing", title=_("column|Only for the drawing"), kind="text"),
            Field(key="when", title=_("column|Only when"), kind="text"),
            Field(key="loosens", title=_("column|Replaces the standard's"), kind="flag"),
            Field(key="waived", title=_("column|Not required"), kind="flag"),
        )

    def stored(self, depot: Depot, progress: Progress) -> Iterator[Values]:
        for entry in sorted(depot.current(LimitSet), key=lambda each: each.tick):
            if not (event := entry.event).withdrawn:
                values = msgspec.to_builtins(event.limit)
                values |= values.pop("bounds", {})
                values |= {f"warning_{key}": edge for key, edge in values.pop("warning", {}).items()}
                if values.pop("when", None):
                    values["when"] = msgspec.json.encode(event.limit.when).decode()
                yield values | _naming(event.kind, event.title, event.unit) | {"reason": event.reason}

    def suggested(self, depot: Depot) -> Iterator[Values]:
        """Every figure that is still blank. One row serves all of a repair document's checklists."""
        for kind in catalog.kinds():
            rows = {
                (scope, check.family): _naming(kind, checklist.family_title(check), check.unit)
                for checklist in checklists.of_kind(depot, kind)
                for check in limits.blank(depot, checklist)
                for scope in sharing.reaches(depot, checklist, check)[0].scopes
            }
            for (scope, family), naming in rows.items():
                yield naming | {"check": family} | ({"checklist": scope} if scope else {})

    def name_of(self, row: Row) -> str:
        return row.values.get("title") or row.values.get("check", "")

    def survey(self, depot: Depot, rows: Sequence[Row], source: Source, progress: Progress) -> Iterator[Item]:
        held = {entry.subject: entry.event for entry in depot.current(LimitSet) if not entry.event.withdrawn}
        lines: Seen = {}
        for row in watched(rows, progress):
            if row.values.keys() <= _NAMING:
                yield Item("unchanged", self.name_of(row), _("Left blank."), line=row.line, sheet=row.sheet)
                continue
            try:
                values = parse_fields(self.fields, row.values)
                kind, limit = values["kind"], _limit(depot, values)
                slot = limits.slot(kind, limit)
                refuse_repeat(lines, slot, row)
                old = held.get(slot)
                if old and old.limit == limit:
                    yield Item("unchanged", name_of(depot, old), line=row.line, sheet=row.sheet)
                else:
                    yield _item(depot, row, old, _rehearsed(depot, limit, values))
            except Refusal as refusal:
                yield self.refused(row, refusal)


def name_of(depot: Depot, event: LimitSet) -> Text:
    """The check and the scope."""
    limit = event.limit
    scope = (
        checklists.title(depot, limit.checklist)
        if limit.checklist
        else catalog.passport_form(event.kind).title
    )
    return join(
        [event.title, scope, limit.drawing, msgspec.json.encode(limit.when).decode() if limit.when else ""],
        " · ",
    )


def figure_of(event: LimitSet) -> Text:
    if event.withdrawn:
        return _("withdrawn")
    loosens = _("in place of the standard's") if event.limit.loosens else ""
    inherited = _("entered under release 1; stands in place of the document's figure")
    source = join([event.limit.source.describe(), inherited if limits.inherited(event) else loosens])
    return _("{range} ({source})", range=describe_limit(event.limit, event.unit), source=source)


def _naming(kind: str, title: Text, unit: str) -> dict[str, object]:
    return {"kind": kind, "title": title} | ({"unit": unit_name(unit)} if unit else {})


def _item(depot: Depot, row: Row, old: LimitSet | None, new: LimitSet) -> Item:
    return Item(
        "changed" if old else "new",
        name_of(depot, new),
        change("", figure_of(old), figure_of(new)) if old else figure_of(new),
        line=row.line,
        sheet=row.sheet,
        write=lambda depot, by: limits.put(depot, new.kind, new.limit, new.reason, by),
    )


def _limit(depot: Depot, values: Mapping[str, Any]) -> DepotLimit:
    checklist = _checklist_key(depot, values)
    check = values.get("check") or _family_titled(depot, values, checklist)
    return limit_from(values, check, checklist, _condition(values.get("when", "{}")))


def _condition(text: str) -> Condition:
    with suppress(msgspec.DecodeError, ArithmeticError, RecursionError):
        condition: Condition = msgspec.json.decode(text, type=Condition)
        edges = [
            edge for _key, test in tests_of(condition) if isinstance(test, Bounds) for edge in test.edges
        ]
        if all(edge.is_finite() for edge in edges):
            return condition or {}
    raise InputError("when", _("write it as in {example}", example='{"design_speed_kmh": {"max": 120}}'))


def _checklist_key(depot: Depot, values: Mapping[str, Any]) -> str:
    """By its key or its title."""
    if not (name := values.get("checklist")):
        return ""
    for each in checklists.of_kind(depot, values["kind"]):
        if name == each.key or _is_titled(each.title, name):
            return each.key
    raise InputError("checklist", _("this kind has no checklist “{name}”", name=name[:80]))


def _checks(depot: Depot, kind: str, key: str) -> Iterator[tuple[Checklist, Check]]:
    for checklist in checklists.of_kind(depot, kind):
        if key in ("", checklist.key):
            yield from ((checklist, check) for check in limits.families(checklist).values())


def _family_titled(depot: Depot, values: Mapping[str, Any], key: str) -> str:
    found = {
        check.family
        for checklist, check in _checks(depot, values["kind"], key)
        if _is_titled(checklist.family_title(check), values.get("title", ""))
    }
    if len(found) != 1:
        raise InputError("title", _("it does not name one check; take the key from the template"))
    return found.pop()


def _is_titled(title: Text, name: str) -> bool:
    return fold(name) in (fold(title.en), fold(title.ru))


def _rehearsed(depot: Depot, limit: DepotLimit, values: Mapping[str, Any]) -> LimitSet:
    """Enter the limit and take it back, so that the preview refuses all that entering it would."""
    kind, unit = values["kind"], values.get("unit", "")
    reason = values.get("reason") or _("Imported from a table")(
        depot.setting("document-language", Language, "ru")
    )
    with suppress(Cancelled), depot.transaction():
        limits.put(depot, kind, limit, reason, Author())
        event = depot.entries(limits.slot(kind, limit))[-1].event
        raise Cancelled
    assert isinstance(event, LimitSet)
    if unit and unit not in (event.unit, *map(unit_name(event.unit), LANGUAGES)):
        reason = _("the check is in “{unit}”; units are never converted", unit=unit_name(event.unit) or "—")
        raise InputError("unit", reason)
    _check_condition(depot, kind, limit)
    return event


def _check_condition(depot: Depot, kind: str, limit: DepotLimit) -> None:
    """A misspelt condition never holds, and its limit would silently judge nothing."""
    form = catalog.passport_form(kind)
    steps = [step for each in checklists.of_kind(depot, kind) for step in each.steps]
    known = {each.key: each for each in (*steps, *form.fields)}
    for key, test in tests_of(limit.when):
        options = test if isinstance(test, tuple) else (test,)
        if key in form.facts or (key in known and all(_can_match(known[key], each) for each in options)):
            continue
        raise InputError("when", _("“{key}” is unknown, or never has this value", key=key[:40]))


def _can_match(quantity: Quantity, option: object) -> bool:
    if quantity.kind == "flag" or isinstance(option, bool):
        return quantity.kind == "flag" and isinstance(option, bool)
    if isinstance(option, Bounds):
        return quantity.numeric or bool(quantity.choices)
    return (
        str(option) in quantity.choices if quantity.choices else quantity.numeric == isinstance(option, int)
    )
