"""The checks of section 22 in words."""

from collections.abc import Iterable
from functools import lru_cache

from msgspec.structs import replace

from formular.rules.limits import UNBOUNDED, Limit, Source, cite
from formular.rules.outcome import Outcome
from formular.standards import catalog
from formular.standards.wagon.passport import KIND
from formular.text import BLANK, Text, _, join


def at_axle(position: int, outcomes: Iterable[Outcome]) -> list[Outcome]:
    """A wheelset's outcomes as the wagon's; `position` counts from 1."""
    return [
        replace(
            each,
            key=f"{each.key}_{position}",
            title=_("Axle {number}: {title}", number=position, title=_lowered(each.title)),
        )
        for each in outcomes
    ]


def objections(outcomes: Iterable[Outcome]) -> list[Text]:
    """All but the passes, in words; the failures first."""
    unmet = sorted(
        (each for each in outcomes if each.status != "pass"), key=lambda each: each.status != "fail"
    )
    return [_objection(each) for each in unmet]


@lru_cache(maxsize=256)
def requirement(key: str, title: Text, clause: str, expected: Text = BLANK) -> Outcome:
    """A check that is not a size, as yet unjudged."""
    source = Source(catalog.passport_form(KIND).document if clause else BLANK, clause)
    limit = Limit(UNBOUNDED, source, expected=expected) if expected else None
    return Outcome(key=key, title=title, status="missing", source=source, limit=limit)


def _objection(outcome: Outcome) -> Text:
    if outcome.status != "fail":
        cause = outcome.note or (_("not known") if outcome.status == "missing" else _("status|no limit"))
        return join([outcome.title, cause], " — ")
    return _(
        "{title} — {result}, needed {norm} ({clause})",
        title=outcome.title,
        result=outcome.describe_result(),
        norm=outcome.describe_norm(),
        clause=cite((outcome.limit.source if outcome.limit else outcome.source).clause),
    )


def _lowered(title: Text) -> Text:
    return Text(*(words[:1].lower() + words[1:] for words in (title.en, title.ru)))
