"""The limits that a depot enters, and how they combine with a standard's."""

from collections.abc import Mapping, Sequence
from functools import reduce

from msgspec import Struct
from msgspec.structs import replace

from formular.rules.checklist import Check
from formular.rules.conditions import Condition, Unknown, holds, may_hold
from formular.rules.limits import UNBOUNDED, Bounds, Limit, Source
from formular.rules.search import fold
from formular.text import join, plain


class DepotLimit(Struct, frozen=True, kw_only=True, omit_defaults=True):
    #: The family of the check: one entry serves both twins.
    check: str
    document: str
    clause: str
    bounds: Bounds = UNBOUNDED
    warning: Bounds | None = None
    #: The scope; blank means any.
    checklist: str = ""
    drawing: str = ""
    when: Condition = {}
    #: Stands in place of the standard's figure. Honoured only where the standard allows that.
    loosens: bool = False
    #: The document sets no such requirement. Honoured only where the standard has no figure either.
    waived: bool = False

    @property
    def source(self) -> Source:
        return Source(plain(self.document), self.clause)


def select(
    limits: Sequence[DepotLimit], check: Check, checklist: str, facts: Mapping[str, object]
) -> DepotLimit | None:
    """What the entries that cover this component say together. Of two, the narrower scope stands.

    Raises Unknown where the passport does not say whether an entry covers it, and ValueError where the
    entries leave no value.
    """
    covering = {
        (bool(limit.drawing), bool(limit.checklist), bool(limit.when), repr(limit.when)): limit
        for limit in limits
        if limit.check == check.family and limit.checklist in ("", checklist) and _covers(limit, facts)
    }
    widest_first = [covering[scope] for scope in sorted(covering, key=lambda scope: scope[:3])]
    return reduce(_overlay, widest_first) if covering else None


def _covers(limit: DepotLimit, facts: Mapping[str, object]) -> bool:
    if limit.drawing and "drawing" not in facts and may_hold(limit.when, facts):
        raise Unknown("drawing")
    return (not limit.drawing or fold(limit.drawing) == fold(str(facts.get("drawing")))) and holds(
        limit.when, facts
    )


def _overlay(wide: DepotLimit, narrow: DepotLimit) -> DepotLimit:
    """A bound or a warning band that the narrower entry does not state stays the wider one's."""
    if wide.waived or narrow.waived:
        return narrow
    warning = narrow.warning or wide.warning
    if wide.bounds.edges and not narrow.bounds.edges:
        return replace(wide, warning=warning)
    bounds = narrow.bounds.over(wide.bounds)
    document = (
        narrow.document if bounds == narrow.bounds else f"{wide.document}, {wide.clause}; {narrow.document}"
    )
    return replace(narrow, bounds=bounds, warning=warning, document=document)


def combine(own: Limit | None, depot: DepotLimit, check: Check, yields: bool = False) -> Limit | None:
    """Apply a depot's entry. It can only tighten a figure, unless that `yields` or may be loosened.

    A bound that the entry does not state stays. Raises ValueError where the two leave no value.
    """
    if own is None:
        return Limit(depot.bounds, depot.source, "depot", depot.warning) if depot.bounds.edges else None
    replaces = depot.bounds.edges and (yields or (depot.loosens and check.may_loosen))
    bounds = depot.bounds.over(own.bounds) if replaces else own.bounds.narrowed(depot.bounds)
    if replaces and bounds == depot.bounds:
        return Limit(bounds, depot.source, "depot", depot.warning)
    if bounds == own.bounds:
        return replace(own, warning=depot.warning)
    both = Source(join([own.source.describe(), depot.document]), depot.clause)
    return Limit(bounds, both, "depot", depot.warning)
