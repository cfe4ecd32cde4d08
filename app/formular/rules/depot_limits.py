"""The limits that a depot enters, and how they combine with a standard's."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from msgspec import Struct
from msgspec.structs import replace

from formular.rules.checklist import Check
from formular.rules.conditions import Condition, Unknown, holds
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
    """The entry of the narrowest scope that covers this component; of equals, the latest."""
    drawing = fold(str(facts.get("drawing", "")))
    covering = []
    for limit in limits:
        if limit.check == check.family and limit.checklist in ("", checklist):
            with suppress(Unknown):
                if (not limit.drawing or fold(limit.drawing) == drawing) and holds(limit.when, facts):
                    covering.append(limit)
    return max(
        reversed(covering),
        key=lambda limit: (bool(limit.drawing), bool(limit.checklist), bool(limit.when)),
        default=None,
    )


def combine(own: Limit | None, depot: DepotLimit, check: Check) -> Limit | None:
    """Apply a depot's entry. It can only tighten a figure, unless the check says that it may loosen.

    Raises ValueError where the two leave no value.
    """
    if own is None or (depot.loosens and check.may_loosen and depot.bounds.edges):
        judges = depot.bounds.edges or not check.numeric
        return Limit(depot.bounds, depot.source, "depot", depot.warning) if judges else None
    bounds = own.bounds.narrowed(depot.bounds)
    if bounds == own.bounds:
        return replace(own, warning=depot.warning)
    both = Source(join([own.source.describe(), depot.document]), depot.clause)
    return Limit(bounds, both, "depot", depot.warning)
