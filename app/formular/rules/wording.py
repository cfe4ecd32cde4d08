"""A check's conditions and written limits in words, for people who read the checklist itself."""

from msgspec.structs import replace

from formular.rules.checklist import Check, Checklist, LimitRow
from formular.rules.conditions import Condition, Test
from formular.rules.fields import Quantity, describe_value
from formular.rules.limits import Bounds
from formular.rules.passport import PassportForm
from formular.text import Text, _, join, plain, unit_name


def describe_condition(condition: Condition, form: PassportForm, checklist: Checklist) -> Text:
    known: dict[str, Quantity] = {each.key: each for each in (*form.fields, *checklist.steps)}
    return join(
        (
            join(
                (_test(_fact(key, form, known.get(key)), test) for key, test in tests.items()),
                ", ",
            )
            for tests in ((condition,) if isinstance(condition, dict) else condition)
        ),
        " | ",
    )


def describe_row(row: LimitRow, check: Check, form: PassportForm) -> Text:
    if row.passport:
        return _("from the passport")
    if row.free:
        return _("to be recorded")
    if row.rule:
        return _("computed for the component")
    if row.times:
        return _("({range}) × {field}", range=row.describe(), field=form.titles[row.times])
    if row.around:
        return _("{field} + ({range})", range=row.describe(), field=form.titles[row.around])
    return join([row.describe(), unit_name(check.unit)], "\u00a0")


def _fact(key: str, form: PassportForm, known: Quantity | None) -> Quantity:
    """What a kind's rules derive need not be a number, and a step may offer only some of a fact's values."""
    quantity = known or Quantity(key=key, title=form.titles.get(key, plain(key)), kind="text")
    words = form.fact_choices.get(key)
    return replace(quantity, kind="choice", choices=words | quantity.choices) if words else quantity


def _test(quantity: Quantity, test: Test) -> Text:
    if isinstance(test, Bounds):
        return join([quantity.title, test.describe(), unit_name(quantity.unit)], " ")
    options = test if isinstance(test, tuple) else (test,)
    named = (describe_value(quantity, each if isinstance(each, bool) else str(each)) for each in options)
    return join([quantity.title, join(named, " / ")], ": ")
